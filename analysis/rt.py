"""Reproduction numbers and the growth rate, by the day of the report."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from analysis.indicators import Banded
from analysis.parameter_kinds import Number, Query, Whole
from analysis.series import Dated, Series, known
from models import cori, rt
from models.arrays import Floats, trailing_sum
from models.curve import smooth
from models.growth import doubling_time
from models.rates import WEEK

DURATION = Whole[int](
    name="duration",
    symbol="T",
    label="Infectious period",
    help="Days for which a case counts as active.",
    default=10,
    low=1,
    high=60,
)
SERIAL_MEAN = Number[float](
    name="serial_mean",
    label="Serial interval",
    help="Mean days from one infection to those that it causes.",
    default=4.8,
    low=1.1,
    high=60,
    step=0.1,
)
SERIAL_SD = Number[float](
    name="serial_sd",
    label="Its standard deviation",
    help="How much the serial interval varies, in days.",
    default=2.3,
    low=0.1,
    high=30,
    step=0.1,
)
PARAMETERS = (DURATION, SERIAL_MEAN, SERIAL_SD)


@dataclass(frozen=True)
class Reproduction:
    activity: Dated
    cori: Banded
    growth_rate: Dated


def reproduction(series: Series, raw: bool, query: Query) -> Reproduction:
    """On adjusted counts the activity ratio is of 7-day sums, and Cori's estimate is left out
    where it would only repeat its prior. On raw counts both are exactly as published. Rates and
    yearly counts have no estimate of Cori's, which needs the counts of a week.
    """
    new, from_zero = series.curve(raw), bool(series.counts.from_zero)
    if series.subject.is_rate and not raw:
        new = smooth(series.counts)
    pooled = new if raw else trailing_sum(new, 7)
    estimate = cori.estimate_rt(
        new, 7, SERIAL_MEAN.read(query), SERIAL_SD.read(query), from_zero=from_zero
    )
    ends = (estimate.mean, estimate.low, estimate.high)
    shown = (raw | estimate.reliable) & (
        not series.subject.is_rate and (raw or series.subject.cadence != "yearly")
    )
    return Reproduction(
        activity=series.dated(rt.activity_ratio(pooled, DURATION.read(query), from_zero=from_zero)),
        cori=Banded(*(series.dated(np.where(shown, v, np.nan)) for v in ends)),
        growth_rate=series.dated(rt.growth_rate(new)),
    )


def beside_total_rate(
    estimate: Banded, delay: int, raw: bool, period_days: int = 1
) -> tuple[Banded, int]:
    """Cori's Rt moved back onto the days of Γ, and by how many days.

    Adjusted Γ pools the week or month up to each day, so it is already half of that later than
    the paper's.
    """
    days = cori.days_after_total_rate(delay, WEEK) - (0 if raw else max(WEEK, period_days) // 2)
    ends = (estimate.value, estimate.low, estimate.high)
    return Banded(*(replace(end, start=end.start - timedelta(days=days)) for end in ends)), days


def implied_by_growth(growth_rate: Dated, duration: int) -> Dated:
    """R = λT / (1 − exp(−λT)) on each day."""
    return replace(growth_rate, values=rt.reproduction_from_growth(growth_rate.values, duration))


@dataclass(frozen=True)
class Growth:
    """The growth rate λ on one day, and what follows from it. A halving time is negative."""

    day: date
    rate: float
    doubling_days: float | None
    reproduction: float


def newest_growth(growth_rate: Dated, duration: int) -> Growth | None:
    if (newest := growth_rate.newest()) is None:
        return None
    day, rate = newest
    reproduction = float(rt.reproduction_from_growth(rate, duration))
    return Growth(day, rate, known(float(doubling_time(rate))), reproduction)


def lambert_curve(duration: int, through: float = 1) -> tuple[Floats, Floats]:
    """Reproduction numbers that reach past `through` on both sides, and the λ of each."""
    numbers = np.linspace(max(0.01, min(0.3, 0.8 * through)), max(3, 1.2 * through), 136)
    return numbers, rt.growth_from_reproduction(numbers, duration)
