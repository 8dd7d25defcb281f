"""One story from three views of growth: the lagging Γ, the newest period and the forecast.

The doubling time restates the newest period's change, so those two cannot disagree. Where Γ or the
forecast really says something else, a clause says so. Growth is here the logarithm of the factor
by which counts change in one period.
"""

import math
from datetime import timedelta

import numpy as np

from analysis.forecast import Forecast, median
from analysis.status import Standing
from analysis.subject import Subject
from analysis.wording.amounts import period_word, side
from analysis.wording.formats import UNKNOWN, day_and_month, duration
from models.dynamics import growth_root
from models.growth import doubling_time
from models.surge.network import SURGE_FACTOR

# Less change than this in a period is none; a larger gap between two views needs a clause.
_FLAT = math.log(1.05)
_GAP = math.log(1.2)
# The same, between the forecast's last period and the present pace carried on to it.
_FORECAST_GAP = math.log(1.5)
_CHANCE_GAP = 0.2
_PERIOD_DAYS = {"week": 7, "month": 30.44, "year": 365.25}


def pace(standing: Standing) -> tuple[str, str]:
    """A label and a value for the time in which counts double or halve at their newest pace."""
    growth = _newest_growth(standing)
    if growth is None:
        return "Doubling time", UNKNOWN
    if abs(growth) < _FLAT:
        return "Doubling time", "Little change"
    if standing.holiday_dip or _is_rebound(standing, growth):
        return "Doubling time", "Holiday effect"
    if not _is_believed(standing, growth):
        return "Doubling time", "No clear trend"
    days = float(doubling_time(growth / _days(standing.subject)))
    return "Doubling time" if days > 0 else "Halving time", duration(max(1, abs(days)))


def lag_clause(standing: Standing) -> str:
    """How the newest period differs from Γ; empty where they agree."""
    period = period_word(standing.subject)
    if standing.holiday_dip:
        return f"Reports dip over holidays, so the newest {period} is not taken for a decline."
    growth = _newest_growth(standing)
    if growth is None or standing.total_rate is None or standing.last_report is None:
        return ""
    if _is_rebound(standing, growth):
        return f"The {period} before was a holiday dip, so some of the newest rise is a rebound."
    sign, implied = side(standing), _implied(standing, standing.total_rate)
    # Against a status with a direction, a fall counts, and so does a standstill if Γ is steep.
    against = sign * growth <= -_FLAT or (sign * growth < _FLAT and sign * implied > 2 * _FLAT)
    if not against and abs(growth - implied) < _GAP and (sign or abs(growth) < _GAP):
        return ""
    moved = "rose" if growth > 0 else "fell"
    if abs(growth) >= _FLAT and not _is_believed(standing, growth):
        return f"The newest {period} {moved}, but no more than reports here often jump about."
    if abs(growth) < _FLAT:
        course = f"the newest {period} was level"
    elif sign * growth <= 0:
        course = f"it does not show yet that the newest {period} {moved}"
    else:
        speed = "faster" if abs(growth) > abs(implied) else "more slowly"
        course = f"the newest {period} {moved} {speed} than it implies"
    until = standing.last_report - timedelta(days=standing.delay)
    return f"Γ lags, as it describes infections up to {day_and_month(until)}: {course}."


def forecast_clause(standing: Standing, forecast: Forecast | None) -> str:
    """How the forecast departs from the present pace; empty where it carries it on."""
    growth = _newest_growth(standing)
    if forecast is None or growth is None or not standing.period_count or not standing.last_report:
        return ""
    if abs(growth) < _FLAT or not _is_believed(standing, growth):
        growth = 0
    expected = [max(float(value), 1e-9) for value in median(forecast.periods)]
    near, far = (math.log(expected[index] / standing.period_count) for index in (1, -1))
    periods = (forecast.period_ends[-1] - standing.last_report).days / _days(standing.subject)
    course = _departure(growth * periods, near, far, period_word(standing.subject))
    return course and f"The forecast, which learns from earlier waves, expects {course}."


def surge_clause(standing: Standing, forecast: Forecast | None) -> str:
    """How the forecast's band differs from the chance of a surge; empty where they agree."""
    if forecast is None or standing.surge_chance is None or not standing.period_count:
        return ""
    below = np.interp(SURGE_FACTOR * standing.period_count, forecast.periods[1], forecast.levels)
    gap = 1 - float(below) - standing.surge_chance
    # A reader sees a clash as soon as the median is a surge and the chance says less than even.
    clash = (below < 0.5) != (round(standing.surge_chance, 2) >= 0.5)
    if abs(gap) < _CHANCE_GAP and not clash:
        return ""
    return (
        "The chance of a surge goes by the shape of the last weeks alone. The forecast's "
        f"band makes one {'more' if gap > 0 else 'less'} likely."
    )


def _departure(carried_on: float, near: float, far: float, period: str) -> str:
    """From the growth up to the forecast's second and last periods, and at the present pace."""
    if carried_on == 0:
        return "" if abs(near) < _GAP else "a rise" if near > 0 else "a fall"
    sign = math.copysign(1, carried_on)
    move, reverse = ("rise", "fall") if sign > 0 else ("fall", "rise")
    if sign * near < -_FLAT:
        return f"the {move} to turn into a {reverse}"
    if sign * near < _FLAT:
        return f"the {move} to end within two {period}s"
    if sign * (far - near) < -_FLAT:
        return f"the {move} to {'peak' if sign > 0 else 'bottom out'} within four {period}s"
    if abs(far - carried_on) < _FORECAST_GAP:
        return ""
    return f"the {move} to {'slow' if sign * (far - carried_on) < 0 else 'quicken'}"


def _days(subject: Subject) -> float:
    return _PERIOD_DAYS[period_word(subject)]


def _newest_growth(standing: Standing) -> float | None:
    """None where the status says that no trend can be judged."""
    share = standing.period_change
    if standing.total_rate is None or share is None or share <= -1:
        return None
    return math.log1p(share)


def _implied(standing: Standing, total_rate: float) -> float:
    """The growth that a steady Γ of this size would give."""
    root = growth_root(max(total_rate, 1e-3) / standing.delay, standing.delay)
    return math.log(root) * _days(standing.subject)


def _is_rebound(standing: Standing, growth: float) -> bool:
    return standing.after_holiday and growth >= _FLAT


def _is_believed(standing: Standing, growth: float) -> bool:
    """Whether the status backs the newest change, or it is beyond the noise in Γ's interval."""
    if standing.holiday_dip or _is_rebound(standing, growth):
        return False
    if side(standing) * growth > 0 or not (standing.low and standing.high):
        return True
    return abs(growth) > (_implied(standing, standing.high) - _implied(standing, standing.low)) / 2
