"""Why a region needs a look: the reasons on pages, and the entries of feeds and messages."""

from analysis.status import Crossing, Excess, Standing, Status
from analysis.subject import Subject, words
from analysis.wording.amounts import amount, newest_count, period_word, quantity
from analysis.wording.formats import capitalised, chance, day, day_and_month, duration

_WEEK = 7


def reason(standing: Standing) -> str:
    """One sentence on why this region needs a look, or else on where it stands."""
    if standing.concern == "unusual":
        return unusual_detail(standing)
    counted = capitalised(newest_count(standing))
    if not counted:
        return "There is no recent data."
    if standing.concern == "surge":
        usual = ", which is unusual here" if standing.unusual else ""
        return f"{counted}{usual}; {chance(standing.surge_chance)} chance of a surge."
    if standing.status is Status.GROWING:
        return f"{counted}; under alert since {day(standing.since)}."
    return f"{counted}."


def surge_meaning(subject: Subject) -> str:
    """What counts as a surge."""
    noun = "the rate" if subject.is_rate else f"weekly {words(subject).noun}"
    return f"A surge is a rise in {noun} by half or more, two weeks from now."


def unusual_title(found: Standing | Excess) -> str:
    """The title of an entry on counts that the region's own past makes implausible."""
    return f"{found.region.name}: unusually many {words(found.subject).noun}"


def unusual_detail(found: Standing | Excess) -> str:
    """The unusual count beside the usual one; empty for a standing that is not unusual."""
    excess = found.excess if isinstance(found, Standing) else found
    if excess is None:
        return ""
    usual = "hardly any"
    if excess.expected > 0.5:
        usual = f"about {quantity(excess.expected, found.subject, estimated=True)}"
    when = f"the last {_window(excess.days, found.subject)}"
    end = found.last_report if isinstance(found, Standing) else None
    if end and (end < found.known_on or found.subject.cadence != "daily"):
        when = f"the {_window(excess.days, found.subject)} to {day_and_month(end)}"
    observed = capitalised(amount(excess.observed, found.subject))
    return f"{observed} in {when}, where {usual} would be usual here."


def crossing_title(crossing: Crossing) -> str:
    return f"{crossing.region.name}: alert {'started' if crossing.direction == 'up' else 'ended'}"


def crossing_detail(crossing: Crossing) -> str:
    subject = crossing.subject
    basis = "" if subject.is_rate or subject.measure == "cases" else f", from {subject.measure},"
    said = (
        f"Γ{basis} was {crossing.total_rate:.2f} for infections up to "
        f"{day(crossing.infection_day)}, which became known on {day(crossing.known_on)}."
    )
    if crossing.direction == "down" and round(crossing.total_rate, 2) > 1:
        return f"{said} The newest figures no longer confirm a rise."
    return said


def _window(days: int, subject: Subject) -> str:
    """Such as "week", "4 weeks" or "2 months"."""
    if subject.cadence in ("monthly", "yearly"):
        number, unit = max(1, round(days / subject.period_days)), period_word(subject)
    elif days % _WEEK == 0:
        number, unit = days // _WEEK, "week"
    else:
        return duration(days).removeprefix("1 ")
    return unit if number == 1 else f"{number} {unit}s"
