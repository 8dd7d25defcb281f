"""Reproduction numbers and the growth rate, by the day of the report."""

from dataclasses import dataclass

import numpy as np

from analysis.indicators import Banded
from analysis.parameter_kinds import Number, Query, Whole
from analysis.series import Dated, Series
from models import cori, rt
from models.arrays import trailing_sum

DURATION = Whole[int](
    name="duration",
    symbol="T",
    label="Infectious period",
    help="Days for which a case counts as active.",
    default=10,
    low=1,
    high=30,
)
SERIAL_MEAN = Number[float](
    name="serial_mean",
    label="Serial interval",
    help="Mean days from one case to the cases that it causes.",
    default=4.8,
    low=1.1,
    high=30,
    step=0.1,
)
SERIAL_SD = Number[float](
    name="serial_sd",
    label="Its standard deviation",
    help="How much the serial interval varies, in days.",
    default=2.3,
    low=0.1,
    high=20,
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
    where it would only repeat its prior. On raw counts both are exactly as published.
    """
    new, from_zero = series.daily(raw), bool(series.counts.from_zero)
    pooled = new if raw else trailing_sum(new, 7)
    estimate = cori.estimate_rt(
        new, 7, SERIAL_MEAN.read(query), SERIAL_SD.read(query), from_zero=from_zero
    )
    ends = (estimate.mean, estimate.low, estimate.high)
    return Reproduction(
        activity=series.dated(rt.activity_ratio(pooled, DURATION.read(query), from_zero=from_zero)),
        cori=Banded(*(series.dated(np.where(raw | estimate.reliable, v, np.nan)) for v in ends)),
        growth_rate=series.dated(rt.growth_rate(new)),
    )
