"""Figures and verdicts in plain words, the same on pages and in feeds."""

import math
from datetime import date

from analysis.status import Crossing, Standing, Status
from models.dynamics import growth_root
from models.status import FEWEST_WEEKLY_CASES

UNKNOWN = "–"

_HEADLINES = {
    Status.GROWING: "The epidemic is growing",
    Status.LIKELY_GROWING: "The epidemic is likely growing",
    Status.STABLE: "The epidemic is stable",
    Status.LIKELY_DECLINING: "The epidemic is likely declining",
    Status.DECLINING: "The epidemic is declining",
    Status.TOO_FEW_CASES: "There are too few cases to judge",
    Status.NO_RECENT_DATA: "There is no recent data",
}


def day(when: date) -> str:
    return f"{when.day} {when:%b %Y}"


def day_and_month(when: date) -> str:
    return f"{when.day} {when:%b}"


def count(value: float | None) -> str:
    return UNKNOWN if value is None or not math.isfinite(value) else f"{value:,.0f}"


def rough(value: float | None) -> str:
    """An estimate, to three figures, so that it does not look exact."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    short = float(f"{value:.3g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(short) >= size:
            return f"{short / size:,g} {word}"
    return f"{short:,.0f}" if abs(short) >= 10 else f"{round(short, 1):g}"


def decimal(value: float | None, places: int = 2) -> str:
    return UNKNOWN if value is None or not math.isfinite(value) else f"{value:,.{places}f}"


def percent(share: float | None, places: int = 0, *, signed: bool = False) -> str:
    if share is None or not math.isfinite(share):
        return UNKNOWN
    return f"{share:{'+' if signed else ''},.{places}%}".replace("-", "−")


def duration(days: float) -> str:
    for size, least, unit in ((365.25, 2, "year"), (30.44, 3, "month"), (1, 0, "day")):
        if days >= size * least:
            number = int(days / size + (0.5 if unit == "day" else 0))
            return f"{number} {unit}{'' if number == 1 else 's'}"
    return "0 days"


def chance(probability: float | None) -> str:
    """No count is good enough to call anything certain."""
    if probability is None:
        return UNKNOWN
    return (
        "over 99%"
        if probability > 0.99
        else "under 1%"
        if probability < 0.01
        else percent(probability)
    )


def total_rate(standing: Standing) -> str:
    """Γ to two places, or to more where an alert would seem to stand at its threshold."""
    rate, places = standing.total_rate, 2
    if rate is not None and standing.status in (Status.GROWING, Status.DECLINING):
        while places < 5 and round(rate, places) in (1, standing.threshold):
            places += 1
    return decimal(rate, places)


def headline(standing: Standing) -> str:
    """An alert can stand on weak evidence, and its headline must not sound surer than that."""
    in_doubt = standing.chance_growing is not None and 0.1 < standing.chance_growing < 0.9
    if in_doubt and standing.status in (Status.GROWING, Status.DECLINING):
        return f"The epidemic appears to be {standing.status.label}"
    return _HEADLINES[standing.status]


def explanation(standing: Standing) -> str:
    """What the status rests on, and how sure it is."""
    if standing.status is Status.NO_RECENT_DATA:
        if standing.last_report is None:
            return "Nothing had been reported by this date."
        return (
            f"The last full report is from {day(standing.last_report)}. "
            "The days since are unknown, not zero."
        )
    if standing.total_rate is None:
        if standing.weekly_cases is None or standing.weekly_cases >= FEWEST_WEEKLY_CASES:
            return f"A series needs {2 * standing.delay + 7} days of reports before Γ is known."
        return (
            f"The last week had {count(standing.weekly_cases)} cases. Below "
            f"{FEWEST_WEEKLY_CASES}, chance hides all but the steepest trend."
        )
    said = (
        f"Every 100 infected people pass it on to about {100 * standing.total_rate:,.0f}. "
        f"The chance that this is really more than 100 is {chance(standing.chance_growing)}."
    )
    if standing.status is Status.GROWING:
        return f"{said} The alert stands until Γ is back at {standing.threshold:g}."
    return said


def pace(standing: Standing) -> tuple[str, str]:
    """A label and a value for the time in which cases double or halve at the present Γ."""
    if not standing.total_rate:
        return "Doubling time", UNKNOWN
    if standing.low is not None and standing.high is not None and standing.low < 1 < standing.high:
        return "Doubling time", "No clear trend"
    growth = math.log(growth_root(standing.total_rate / standing.delay, standing.delay))
    days = math.log(2) / max(abs(growth), 1e-4)
    return "Doubling time" if growth > 0 else "Halving time", duration(days)


def crossing_title(crossing: Crossing) -> str:
    return f"{crossing.region.name}: alert {'started' if crossing.direction == 'up' else 'ended'}"


def crossing_detail(crossing: Crossing) -> str:
    return (
        f"Γ was {crossing.total_rate:.2f} for infections up to {day(crossing.infection_day)}, "
        f"which became known on {day(crossing.known_on)}."
    )
