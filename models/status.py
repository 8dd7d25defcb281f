"""A region's status on each day, from what was known on that day.

An alert starts when Γ is above the threshold and either its whole interval is too, or the last
three days' cases clearly exceed the same weekdays of the three weeks before. It ends when Γ is back
at the threshold.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from models.arrays import Bools, Floats, last_true, shift, take, trailing_sum
from models.artefacts import Adjusted
from models.rates import WEEK, estimate, interval

STABLE_WITHIN = 0.05
# "Clearly" is by LEAST_RISE, and by CHANCE_MARGIN over the root of the week's cases, which is 1.7
# standard deviations of the comparison if counts vary by chance alone.
LEAST_RISE = 0.08
CHANCE_MARGIN = 3.0
FEWEST_WEEKLY_CASES = 50
# A steep start shows in fewer cases.
STEEP_TOTAL_RATE = 1.5
FEWEST_STEEP_CASES = 15
STALE_AFTER_DAYS = 14
# No day's evidence looks further back than this. Only `unusual` needs more than 280 days.
MEMORY_DAYS = 6 * 365

_LEFT_OUT: Any = None
_WHEN_LEFT_OUT = {"holiday_dip": False, "unusual": False, "observed_days": np.int16(0)}


class Status(IntEnum):
    """In order of concern."""

    GROWING = 0
    LIKELY_GROWING = 1
    STABLE = 2
    LIKELY_DECLINING = 3
    DECLINING = 4
    TOO_FEW_CASES = 5
    NO_RECENT_DATA = 6

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Evidence:
    """The newest figures known on each day.

    `error` is the standard error of log Γ, `risen` says that the last three days are clearly
    up, and `age` counts the days since the last report (−1 before the first).

    `period_count` is the count of the newest week, or month or year where those are reported, and
    `previous_count` that of the one before. On a day that is `unusual`, `observed` is the count of
    the last `observed_days` days, and `expected` what the region's past would give in as many.
    """

    total_rate: Floats
    error: Floats
    weekly_cases: Floats
    risen: Bools
    age: NDArray[np.int32]
    surge_chance: NDArray[np.float32] = _LEFT_OUT
    period_count: NDArray[np.float32] = _LEFT_OUT
    previous_count: NDArray[np.float32] = _LEFT_OUT
    holiday_dip: Bools = _LEFT_OUT
    unusual: Bools = _LEFT_OUT
    observed: NDArray[np.float32] = _LEFT_OUT
    expected: NDArray[np.float32] = _LEFT_OUT
    observed_days: NDArray[np.int16] = _LEFT_OUT

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            if values is None:
                fill = _WHEN_LEFT_OUT.get(name, np.float32(np.nan))
                object.__setattr__(self, name, np.full(self.age.shape, fill))


def gather(counts: Adjusted, delay: int) -> Evidence:
    rates = estimate(counts, delay)
    weekly, latest = trailing_sum(counts.new, WEEK), trailing_sum(counts.new, 3)
    usual = sum(shift(latest, weeks * WEEK) for weeks in (1, 2, 3)) / 3
    needed = np.maximum(LEAST_RISE, CHANCE_MARGIN / np.sqrt(weekly + 1))
    margin = np.log((latest + 1) / (usual + 1)) - needed
    newest = counts.last_report
    age = np.where(newest < 0, -1, np.arange(newest.shape[-1]) - newest).astype(np.int32)
    count, before = take(weekly, newest), take(weekly, newest - WEEK)
    growth = np.log((count + 1) / (before + 1))
    chance = np.where((age <= STALE_AFTER_DAYS) & (count >= 15), expit(3 * growth - 1.4), np.nan)
    expected = take(trailing_sum(counts.new, 12 * WEEK), newest - 2 * WEEK) / 12
    unusual = (age <= STALE_AFTER_DAYS) & (count >= 5) & (count > 4 * expected + 4)
    return Evidence(
        total_rate=take(shift(rates.total_rate, delay), newest),
        error=take(shift(rates.total_rate_error, delay), newest),
        weekly_cases=take(weekly, newest),
        risen=take(margin, newest) > 0,
        age=age,
        surge_chance=chance.astype(np.float32),
        period_count=count.astype(np.float32),
        previous_count=before.astype(np.float32),
        unusual=unusual,
        observed=np.where(unusual, count, np.nan).astype(np.float32),
        expected=np.where(unusual, expected, np.nan).astype(np.float32),
        observed_days=np.where(unusual, WEEK, 0).astype(np.int16),
    )


def classify(evidence: Evidence, threshold: float = 1.0) -> NDArray[np.int8]:
    """Each day's `Status`. The threshold moves the alert alone; the other words refer to Γ = 1."""
    rate = evidence.total_rate
    stale = (evidence.age < 0) | (evidence.age > STALE_AFTER_DAYS)
    fewest = np.where(rate > STEEP_TOTAL_RATE, FEWEST_STEEP_CASES, FEWEST_WEEKLY_CASES)
    thin = ~(evidence.weekly_cases >= fewest - 1e-9) | np.isnan(rate)
    judged = ~stale & ~thin
    # Rounding must not decide the side on which a perfectly flat series lies.
    above, below = judged & (rate > threshold + 1e-9), judged & (rate < 1 - 1e-9)
    falling = rate < 1 - STABLE_WITHIN
    low, high = interval(rate, evidence.error)
    verdicts = {
        Status.NO_RECENT_DATA: stale,
        Status.TOO_FEW_CASES: thin,
        Status.GROWING: _latched(evidence.risen | (low > threshold), above),
        Status.DECLINING: _latched(falling & (high < 1), below),
        Status.LIKELY_GROWING: rate > 1 + STABLE_WITHIN,
        Status.LIKELY_DECLINING: falling,
    }
    return np.select(list(verdicts.values()), list(verdicts), Status.STABLE).astype(np.int8)


def crossings(status: NDArray[np.int8]) -> tuple[Bools, Bools]:
    """Days on which an alert starts, and on which Γ ends one. Data that lapses is no crossing."""
    alert = status == Status.GROWING
    before = shift(alert.astype(float), 1, fill=0) > 0
    return alert & ~before, before & ~alert & (status < Status.TOO_FEW_CASES)


def _latched(starts: Bools, holds: Bools) -> Bools:
    """On from a day with both, for as long as `holds` does."""
    return last_true(starts & holds) > last_true(~holds)
