"""What was counted and when, in the nouns, units and periods of its subject."""

from datetime import date

from analysis.status import Standing, Status
from analysis.subject import Subject, words
from analysis.wording.formats import UNKNOWN, count, day, day_and_month, decimal, percent, rough

_FEWEST_FOR_A_PERCENTAGE = 10
_GROUP_NOUNS = {
    "country": ("country", "countries"),
    "province": ("province", "provinces"),
    "simulated": ("simulated region", "simulated regions"),
    "aggregate": ("total", "totals"),
    "other": ("ship or event", "ships and events"),
}


def period_word(subject: Subject) -> str:
    """The period that a series is judged in. Daily counts are judged by the week."""
    return "week" if subject.cadence == "daily" else words(subject).period


def period_name(subject: Subject, end: date, *, with_year: bool = True) -> str:
    """Such as "the week to 17 Jan 2026", "January 2026" or "2025"."""
    if subject.cadence == "yearly":
        return str(end.year)
    if subject.cadence == "monthly":
        return f"{end:%B %Y}"
    return f"the week to {day(end) if with_year else day_and_month(end)}"


def topic(subject: Subject) -> str:
    """Such as "influenza admissions"; for a rate, "influenza rates"."""
    said = words(subject)
    return f"{said.disease} rates".strip() if subject.is_rate else said.topic


def source_line(title: str, subject: Subject) -> str:
    """What is counted and by whom, such as "Weekly COVID-19 deaths · JHU CSSE"."""
    if topic(subject).casefold() in title.casefold() and subject.disease:
        return f"{title}, reported {subject.cadence}"
    unit = f" ({subject.unit})" if subject.is_rate else ""
    return f"{subject.cadence.capitalize()} {topic(subject)}{unit} · {title}"


def regions_of(group: str, number: int) -> str:
    """So many of a watchboard's group, such as "52 regions"."""
    one, many = _GROUP_NOUNS.get(group, ("region", "regions"))
    return f"{number:,} {one if number == 1 else many}"


def count_label(subject: Subject) -> str:
    """A title for the count of one period, such as "Weekly admissions"."""
    noun = "rate" if subject.is_rate else words(subject).noun
    return f"{period_word(subject).capitalize()}ly {noun}"


def period_label(subject: Subject, end: date | None, what: str = "") -> str:
    """A title for one period's figure, such as "Admissions, week to 17 Jan"."""
    what = what or ("Rate" if subject.is_rate else subject.measure.capitalize())
    if end is None:
        return what
    return f"{what}, {period_name(subject, end, with_year=False).removeprefix('the ')}"


def quantity(value: float | None, subject: Subject, *, estimated: bool = False) -> str:
    """A count in full, or to three figures if it is `estimated`. A rate keeps its decimals."""
    if value is not None and subject.is_rate and 0 < abs(value) < 100:
        return f"{value:.3g}" if abs(value) >= 0.001 else f"{value:.1e}"
    return rough(value) if estimated and value is not None and value >= 100 else count(value)


def is_estimate(count: float) -> bool:
    """Whether a count cannot be a reported one, as it is not whole."""
    return abs(count - round(count)) >= 0.01


def amount(value: float, subject: Subject, *, named: bool = True) -> str:
    """Such as "1,810 admissions". An estimate says "about"."""
    figure, said = quantity(value, subject), words(subject)
    if subject.is_rate:
        follows = said.unit.startswith(("per ", "%"))
        return f"{figure} {said.unit}".replace(" %", "%") if follows else f"{figure} ({said.unit})"
    hedge = "about " if is_estimate(value) else ""
    return f"{hedge}{figure} {said.noun_for(value)}" if named else f"{hedge}{figure}"


def per_100k(standing: Standing) -> float | None:
    """The newest period's count for every 100,000 people, unless that would mislead."""
    subject, people = standing.subject, standing.region.population
    if standing.period_count is None or not people or not has_per_head(subject):
        return None
    return standing.period_count * 100_000 / people


def has_per_head(subject: Subject) -> bool:
    """Whether figures per head mean anything: not for rates, nor where testing differs."""
    return subject.per_head and not subject.is_rate


def incidence(value: float | None) -> str:
    """A figure per 100,000, with enough places to tell a rare disease from none."""
    if value is None:
        return UNKNOWN
    if 0 < value < 0.005:
        return "<0.01"
    return decimal(value, 2 if 0 < value < 0.995 else 1 if value < 99.95 else 0)


def telling_change(standing: Standing) -> float | None:
    """The newest period's change; None where the counts are too few for a percentage."""
    share, now = standing.period_change, standing.period_count
    if share is None or now is None or standing.total_rate is not None or standing.subject.is_rate:
        return share
    return share if share > -1 and min(now, now / (1 + share)) >= _FEWEST_FOR_A_PERCENTAGE else None


def change(standing: Standing) -> str:
    """The newest period against the one before, such as "+35%"."""
    share = telling_change(standing)
    return "0%" if share is not None and abs(share) < 0.005 else percent(share, signed=True)


def total_rate(standing: Standing) -> str:
    """Γ to two places, or to more where an alert would seem to stand at its threshold."""
    rate, places = standing.total_rate, 2
    if rate is not None and standing.status in (Status.GROWING, Status.DECLINING):
        while places < 5 and round(rate, places) in (1, standing.threshold):
            places += 1
    return decimal(rate, places)


def newest_count(standing: Standing, *, in_summary: bool = False) -> str:
    """Such as "4,210 cases in the last week, up 35%"; empty where the count is not known.

    A summary has named the noun already, and needs the full date.
    """
    if standing.period_count is None or standing.last_report is None:
        return ""
    subject, share = standing.subject, telling_change(standing)
    when = f"the last {period_word(subject)}"
    if in_summary or subject.cadence != "daily" or standing.last_report < standing.known_on:
        when = period_name(subject, standing.last_report, with_year=in_summary)
    said = f"{amount(standing.period_count, subject, named=not in_summary)} in {when}"
    if share is None:
        return said
    if abs(share) < 0.005:
        return f"{said}, unchanged"
    moved = f"{'up' if share > 0 else 'down'} {percent(abs(share))}"
    if standing.holiday_dip and share < 0:
        return f"{said}, {moved} in a holiday dip"
    if standing.after_holiday and share > 0:
        return f"{said}, {moved} from a holiday dip"
    return f"{said}, {'though ' if side(standing) * share < 0 else ''}{moved}"


def side(standing: Standing) -> int:
    """1 for a status that says growing, −1 for one that says declining, and otherwise 0."""
    if standing.status in (Status.GROWING, Status.LIKELY_GROWING):
        return 1
    return -1 if standing.status in (Status.DECLINING, Status.LIKELY_DECLINING) else 0
