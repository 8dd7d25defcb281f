"""Dates, numbers and lengths of time as a reader sees them."""

import math
from datetime import date

UNKNOWN = "–"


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


def age(days: int) -> str:
    """How long ago something was."""
    return "today" if days < 1 else "yesterday" if days == 1 else f"{duration(days)} ago"


def capitalised(text: str) -> str:
    """With a capital first letter. Unlike `str.capitalize`, it leaves "RSV" alone."""
    return text[:1].upper() + text[1:]
