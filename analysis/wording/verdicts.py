"""Where a region stands: its direction, its level, and what they rest on."""

from analysis.seasons import SeasonLevel, Seasons
from analysis.status import Standing, Status
from analysis.subject import words
from analysis.wording.amounts import amount, newest_count, period_word, topic
from analysis.wording.formats import capitalised, chance, count, day, percent

# The verb of a status, and its form where the evidence is weak.
_SINGULAR, _PLURAL = ("is", "appears to be"), ("are", "appear to be")
_PAST = ("were", "appeared to be")


def headline(standing: Standing) -> str:
    """The direction, and the level beside it where earlier seasons give one."""
    subject = standing.subject
    if standing.status is Status.NO_RECENT_DATA:
        return "There is no recent data"
    if standing.status is Status.TOO_FEW_CASES:
        noun = words(subject).noun
        if subject.is_rate or not _too_few(standing):
            return "There are too few reports to judge"
        if standing.unusual:
            return f"{noun.capitalize()} are few, but more than usual"
        return f"There are too few {noun} to judge"
    if subject.measure == "cases" and subject.cadence == "daily" and not subject.is_rate:
        return f"The epidemic {_course(standing, _SINGULAR)}"
    return f"{capitalised(topic(subject))} {_course(standing, _PLURAL)}"


def summary(standing: Standing, *, past: bool = False) -> str:
    """One dated sentence that can stand alone: direction, level and the newest count."""
    verbs = _PAST if past else _PLURAL
    what, counted = topic(standing.subject), newest_count(standing, in_summary=True)
    if standing.status is Status.NO_RECENT_DATA or not counted:
        if standing.last_report is None:
            return f"No {what} had been reported by {day(standing.known_on)}."
        return f"The last full report of {what} is from {day(standing.last_report)}."
    if standing.status is not Status.TOO_FEW_CASES:
        return f"{capitalised(what)} {_course(standing, verbs)}: {counted}."
    if standing.unusual:
        return f"{capitalised(what)} {verbs[0]} more than usual: {counted}."
    return f"{capitalised(what)} {verbs[0]} too few to show a trend: {counted}."


def explanation(standing: Standing) -> str:
    """What the status rests on, and how sure it is."""
    subject = standing.subject
    if standing.status is Status.NO_RECENT_DATA:
        if standing.last_report is None:
            return "Nothing had been reported by this date."
        return (
            f"The last full report is from {day(standing.last_report)}. "
            f"The {words(subject).period}s since are unknown, not zero."
        )
    if standing.total_rate is None:
        return _why_unjudged(standing)
    said = (
        f"every 100 infected people pass it on to about {100 * standing.total_rate:,.0f}. "
        f"The chance that this is really more than 100 is {chance(standing.chance_growing)}."
    )
    if subject.is_rate or subject.measure != "cases":
        said = f"Judging by {'this rate' if subject.is_rate else subject.measure}, {said}"
    if standing.status is Status.GROWING:
        said += f" The alert stands until the rise stops or Γ is back at {standing.threshold:g}."
    return capitalised(said)


def level_name(standing: Standing) -> str:
    """Such as "very high"; empty where earlier seasons give no level."""
    return standing.level.label


def level_basis(seasons: Seasons | None) -> str:
    """What a level is measured against, in a few words."""
    if seasons is None or (share := seasons.share_of_typical_peak) is None:
        return "against earlier seasons"
    part = "under 1%" if share < 0.01 else percent(share)
    size = f"{part} of" if share < 2 else f"{share:.1f} times"
    return f"{size} the usual peak ({seasons.seasons_counted}\xa0seasons)"


def _course(standing: Standing, verbs: tuple[str, str]) -> str:
    """An alert can stand on weak evidence, and its words must not sound surer than that."""
    in_doubt = standing.chance_growing is not None and 0.1 < standing.chance_growing < 0.9
    verb = verbs[in_doubt and standing.status in (Status.GROWING, Status.DECLINING)]
    said, level = f"{verb} {standing.status.label}", level_name(standing)
    article = "" if standing.level is SeasonLevel.BASELINE else "a "
    return f"{said}, at {article}{level} level" if level else said


def _too_few(standing: Standing) -> bool:
    """Whether the count is what stands in the way, and not the length of the series."""
    return standing.period_count is not None and standing.period_count < standing.fewest_count


def _why_unjudged(standing: Standing) -> str:
    subject = standing.subject
    if standing.period_count is not None and _too_few(standing) and not subject.is_rate:
        return (
            f"The newest {period_word(subject)} had {amount(standing.period_count, subject)}. "
            f"Below {count(standing.fewest_count)}, chance hides all but the steepest trend."
        )
    if subject.cadence == "daily":
        return f"A series needs {2 * standing.delay + 7} days of reports before Γ is known."
    return f"Γ is known only after several {period_word(subject)}s in a row have been reported."
