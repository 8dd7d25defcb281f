"""A region's status on each day, from what was known on that day.

An alert starts when Γ is above the threshold and the shape of the last weeks confirms a wave. It
ends when Γ is back at the threshold, or when that shape says that the rise is over.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from models.arrays import Bools, Floats, last_true, shift, take
from models.artefacts import Adjusted
from models.rates import WEEK, chance_above, estimate, interval
from models.signs import STALE_AFTER_DAYS as STALE_AFTER_DAYS
from models.signs import Signs, latest, read_signs
from models.signs import stale_after as stale_after
from models.surge.prospect import FEWEST_JUDGED_CASES

STABLE_WITHIN = 0.05
# Of a week, or of a month or year where those are reported.
FEWEST_WEEKLY_CASES = 50
# A steep start shows in fewer cases, and so does a rise that is confirmed.
STEEP_TOTAL_RATE = 1.5
FEWEST_STEEP_CASES = 15
# Γ's interval alone confirms a rise by this factor in a week, to at least this many cases.
PLAIN_RISE = 1.15
PLAIN_RISE_CASES = 500
# The chance that Γ > 1 which a rate needs for an alert, since no test for counts applies to it.
RATE_CHANCE = 0.9
# Where counts are a nowcast, the start of an alert and a decline must survive so many of its
# standard errors.
LATE_MARGIN = 1.0
# The noise of Γ is estimated from fewer periods than this.
_NOISE_PERIODS = 24

_LEFT_OUT: Any = None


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

    `error` is the standard error of log Γ, and `age` counts the days since the last report (−1
    before the first). `risen` says that the last weeks confirm a rise, and `faded` that they show
    it to be over. `stale` says that the last report is too old for its cadence.

    `period_count` is the count of the newest week, or month or year where those are reported, and
    `previous_count` that of the one before. On a day that is `unusual`, `observed` is the count of
    the last `observed_days` days, and `expected` what the region's past would give in as many.
    `level` is the `SeasonLevel` among earlier seasons. `period_days` and `is_rate` never change.

    `late_error` is the nowcast's part of `error`, and `weekly_reported` is `weekly_cases` without
    what the nowcast added.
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
    faded: Bools = _LEFT_OUT
    stale: Bools = _LEFT_OUT
    period_days: NDArray[np.int16] = _LEFT_OUT
    is_rate: Bools = _LEFT_OUT
    level: NDArray[np.int8] = _LEFT_OUT
    late_error: NDArray[np.float32] = _LEFT_OUT
    weekly_reported: NDArray[np.float32] = _LEFT_OUT

    def __post_init__(self) -> None:
        """Fill what was left out, as for daily counts of which nothing more is known."""
        if not (left_out := [name for name, values in vars(self).items() if values is None]):
            return
        defaults: dict[str, ArrayLike] = {
            **dict.fromkeys(("holiday_dip", "unusual", "faded", "is_rate"), False),
            "period_count": self.weekly_cases,
            **dict.fromkeys(("observed_days", "level"), 0),
            "stale": (self.age < 0) | (self.age > STALE_AFTER_DAYS),
            "period_days": 1,
            "late_error": 0.0,
            "weekly_reported": self.weekly_cases,
        }
        for name in left_out:
            object.__setattr__(self, name, np.full(self.age.shape, defaults.get(name, np.nan)))


@dataclass(frozen=True)
class NewestRate:
    """The part of `Evidence` that depends on Δ. `Signs` is the rest."""

    total_rate: Floats
    error: Floats
    late_error: Floats


def gather(counts: Adjusted, delay: int, first: int = 0) -> Evidence:
    """The evidence of each day from day `first` on."""
    return weigh(read_signs(counts, first), newest_rate(counts, delay, first))


def newest_rate(counts: Adjusted, delay: int, first: int = 0) -> NewestRate:
    """The newest Γ that is known on each day from day `first` on."""
    recent, newest = latest(
        counts, first, 2 * delay + _NOISE_PERIODS * max(counts.period_days, WEEK)
    )
    rates = estimate(recent, delay)
    parts = rates.total_rate, rates.total_rate_error, rates.late_error
    return NewestRate(*(take(shift(values, delay), newest) for values in parts))


def weigh(signs: Signs, newest: NewestRate) -> Evidence:
    """Both as one, with a rise confirmed only where they bear it out together."""
    rate, error, late_error = newest.total_rate, newest.error, newest.late_error
    risen, certain = signs.risen, interval(rate, error)[0] > 1
    if (signs.period_days > WEEK).any():
        # The network knows weeks alone. Between longer periods, Γ's own interval can confirm.
        risen = risen | certain
    elif signs.is_rate.any():
        risen = risen & (chance_above(rate, error, 1) > RATE_CHANCE)
    else:
        least = np.maximum(PLAIN_RISE * signs.previous_count, PLAIN_RISE_CASES)
        risen = risen | certain & (signs.period_count >= least) & ~signs.faded
    late_error = np.nan_to_num(late_error)
    risen = risen & (rate * np.exp(-LATE_MARGIN * late_error) > 1)
    return Evidence(
        total_rate=rate,
        error=error,
        late_error=late_error.astype(np.float32),
        **vars(replace(signs, risen=risen)),
    )


def classify(
    evidence: Evidence, threshold: float = 1.0, *, latched: bool = False
) -> NDArray[np.int8]:
    """Each day's `Status`. The threshold moves the alert alone; the other words refer to Γ = 1.

    `latched` supposes that an alert or a decline may have begun before the first day.
    """
    rate, count = evidence.total_rate, evidence.period_count + 1e-4
    known = ~evidence.stale & ~np.isnan(rate)
    # Rounding must not decide the side on which a perfectly flat series lies.
    rising = known & (rate > 1 + 1e-9) & (evidence.risen | ~evidence.faded)
    rising &= evidence.is_rate | (count >= FEWEST_JUDGED_CASES)
    confirmed = _latched(evidence.risen, rising, latched)
    fewest = np.where(rate > STEEP_TOTAL_RATE, FEWEST_STEEP_CASES, FEWEST_WEEKLY_CASES)
    judged = known & (evidence.is_rate | (count >= fewest) | confirmed)
    # Γ is a rate for each generation, so a large change between long periods moves it little.
    within = STABLE_WITHIN * np.minimum(1, 2 * WEEK / evidence.period_days)
    at_most = rate * np.exp(LATE_MARGIN * evidence.late_error)
    falling = (at_most < 1 - within) & ~evidence.holiday_dip
    declines = falling & (interval(rate, evidence.error)[1] < 1)
    verdicts = {
        Status.NO_RECENT_DATA: evidence.stale,
        Status.TOO_FEW_CASES: ~judged,
        Status.GROWING: _latched(evidence.risen, rising & (rate > threshold + 1e-9), latched),
        Status.DECLINING: _latched(declines, judged & (at_most < 1 - 1e-9), latched),
        Status.LIKELY_GROWING: rate > 1 + within,
        Status.LIKELY_DECLINING: falling,
    }
    return np.select(list(verdicts.values()), list(verdicts), Status.STABLE).astype(np.int8)


def crossings(status: NDArray[np.int8]) -> tuple[Bools, Bools]:
    """Days on which an alert starts, and on which one ends. Data that lapses is no crossing."""
    alert = status == Status.GROWING
    before = shift(alert.astype(float), 1, fill=0) > 0
    return alert & ~before, before & ~alert & (status < Status.TOO_FEW_CASES)


def _latched(starts: Bools, holds: Bools, from_before: bool) -> Bools:
    """On from a day with both, for as long as `holds` does."""
    broken = last_true(~holds)
    return (last_true(starts & holds) > broken) | (from_before & (broken < 0))
