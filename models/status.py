"""A region's status on each day, from what was known on that day.

An alert starts when Γ is above the threshold and the shape of the last weeks confirms a wave. It
ends when Γ is back at the threshold, or when that shape says that the rise is over.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from models.arrays import Bools, Floats, Ints, last_true, shift, take, trailing_sum
from models.artefacts import Adjusted
from models.periods import bridged
from models.rates import WEEK, chance_above, estimate, interval
from models.seasons import levels
from models.surge.features import PAST_DAYS
from models.surge.network import LEARNED, Network
from models.surge.prospect import END_LEVEL, START_LEVEL, prospect
from models.unusual import find_unusual

STABLE_WITHIN = 0.05
# Of a week, or of a month or year where those are reported.
FEWEST_WEEKLY_CASES = 50
# A steep start shows in fewer cases, and so does a rise that is confirmed.
STEEP_TOTAL_RATE = 1.5
FEWEST_STEEP_CASES = 15
FEWEST_CONFIRMED_CASES = 10
# The chance that Γ > 1 which a rate needs for an alert, since no test for counts applies to it.
RATE_CHANCE = 0.9
STALE_AFTER_DAYS = 14
# By the days in a period. A report comes some time after its period, and one may be missed.
_STALE_AFTER_DAYS = {1: STALE_AFTER_DAYS, WEEK: 3 * WEEK, 31: 92, 366: 2 * 366}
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
    `level` is the `Level` among earlier seasons. `period_days` and `is_rate` never change.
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
        }
        for name in left_out:
            object.__setattr__(self, name, np.full(self.age.shape, defaults.get(name, np.nan)))


def stale_after(period_days: int) -> int:
    """The days after a report until a series with such periods has no recent data."""
    return _STALE_AFTER_DAYS[period_days]


def gather(counts: Adjusted, delay: int, first: int = 0, network: Network = LEARNED) -> Evidence:
    """The evidence of each day from day `first` on. Each row is judged from itself alone."""
    days, period = np.arange(counts.new.shape[-1])[first:], counts.period_days
    age = np.where(counts.last_report[..., first:] < 0, -1, days - counts.last_report[..., first:])
    published = np.maximum(counts.last_report, last_true(counts.left_out))[..., first:]
    stale = (age < 0) | (days - published > stale_after(period))
    found = find_unusual(replace(counts, new=bridged(replace(counts, shortfall=np.zeros(())))))
    unusual = (take(found.unusual, counts.last_report[..., first:], fill=0) > 0) & ~stale

    def when_unusual(values: NDArray[Any], fill: float) -> Floats:
        return take(values, np.where(unusual, counts.last_report[..., first:], -1), fill)

    # The rest needs only the days before the oldest report that is asked for.
    reports = counts.last_report[..., first:]
    oldest = reports[reports >= 0].min(initial=days[-1]) if first else 0
    start = max(0, oldest - max(PAST_DAYS, 2 * delay + _NOISE_PERIODS * period))
    recent = _from_day(counts, start)
    newest = recent.last_report[..., first - start :]
    rates = estimate(recent, delay)
    rate, error = (
        take(shift(values, delay), newest) for values in (rates.total_rate, rates.total_rate_error)
    )
    weekly = trailing_sum(recent.new, WEEK)
    count, previous = _last_two_periods(recent, weekly, newest)
    surge_chance, risen, faded = _judge_rise(recent, newest, rate, error, network)
    return Evidence(
        total_rate=rate,
        error=error,
        weekly_cases=take(weekly, newest),
        risen=risen,
        age=age.astype(np.int32),
        surge_chance=np.where(stale, np.nan, surge_chance).astype(np.float32),
        period_count=count.astype(np.float32),
        previous_count=previous.astype(np.float32),
        holiday_dip=(take(recent.shortfall, newest) > 0) & ~stale,
        unusual=unusual,
        observed=when_unusual(found.observed, np.nan).astype(np.float32),
        expected=when_unusual(found.expected, np.nan).astype(np.float32),
        observed_days=when_unusual(found.days, 0).astype(np.int16),
        faded=faded,
        stale=stale,
        period_days=np.full(age.shape, period, np.int16),
        is_rate=np.full(age.shape, counts.is_rate),
        level=levels(counts, first) * ~stale,
    )


def classify(evidence: Evidence, threshold: float = 1.0) -> NDArray[np.int8]:
    """Each day's `Status`. The threshold moves the alert alone; the other words refer to Γ = 1."""
    rate, count = evidence.total_rate, evidence.period_count + 1e-4
    known = ~evidence.stale & ~np.isnan(rate)
    # Rounding must not decide the side on which a perfectly flat series lies.
    rising = known & (rate > 1 + 1e-9) & ~evidence.faded
    rising &= evidence.is_rate | (count >= FEWEST_CONFIRMED_CASES)
    confirmed = _latched(evidence.risen, rising)
    fewest = np.where(rate > STEEP_TOTAL_RATE, FEWEST_STEEP_CASES, FEWEST_WEEKLY_CASES)
    judged = known & (evidence.is_rate | (count >= fewest) | confirmed)
    # Γ is a rate for each generation, so a large change between long periods moves it little.
    within = STABLE_WITHIN * np.minimum(1, 2 * WEEK / evidence.period_days)
    falling = rate < 1 - within
    declines = falling & ~evidence.holiday_dip & (interval(rate, evidence.error)[1] < 1)
    verdicts = {
        Status.NO_RECENT_DATA: evidence.stale,
        Status.TOO_FEW_CASES: ~judged,
        Status.GROWING: _latched(evidence.risen, rising & (rate > threshold + 1e-9)),
        Status.DECLINING: _latched(declines, judged & (rate < 1 - 1e-9)),
        Status.LIKELY_GROWING: rate > 1 + within,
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


def _from_day(counts: Adjusted, start: int) -> Adjusted:
    """`counts` without the days before `start`."""
    if start == 0:
        return counts
    daily = {
        name: values[..., start:]
        for name, values in vars(counts).items()
        if np.shape(values) == counts.new.shape
    }
    daily["last_report"] = np.maximum(daily["last_report"] - start, -1)
    return replace(counts, from_zero=np.zeros_like(counts.from_zero), **daily)


def _last_two_periods(counts: Adjusted, weekly: Floats, newest: Ints) -> tuple[Floats, Floats]:
    """The count of the week, month or year up to the `newest` reports, and of the one before."""
    if counts.period_days == 1:
        level = weekly / WEEK if counts.is_rate else weekly
        return take(level, newest), take(level, newest - WEEK)
    before = take(shift(last_true(~np.isnan(counts.period_total)), 1), newest, fill=-1)
    before = np.where(newest - before <= counts.period_days, before, -1).astype(np.intp)
    return take(counts.period_total, newest), take(counts.period_total, before)


def _judge_rise(
    counts: Adjusted, newest: Ints, rate: Floats, error: Floats, network: Network
) -> tuple[Floats, Bools, Bools]:
    """For the `newest` reports: the chance of a surge, and whether a rise is confirmed or over."""
    if counts.period_days > WEEK:
        # The network knows weeks alone. Between longer periods, Γ's own interval decides.
        certain = interval(rate, error)[0] > 1
        return np.full(rate.shape, np.nan), certain, np.zeros(rate.shape, bool)
    counts = replace(counts, new=bridged(counts))
    ahead = prospect(counts, judgeable(counts, since=newest[..., :1]), network)
    wave = take(ahead.wave, newest)
    if counts.is_rate:
        real = chance_above(rate, error, 1) > RATE_CHANCE
    else:
        real = take(ahead.beyond_chance, newest) > 0
    return take(ahead.surge_chance, newest), real & (wave >= START_LEVEL), wave < END_LEVEL


def judgeable(counts: Adjusted, since: Ints | int = 0) -> Bools:
    """The report days from `since` on with two weeks of counts, and enough in the second."""
    days, weekly = np.arange(counts.new.shape[-1]), trailing_sum(counts.new, WEEK)
    enough = weekly > (0 if counts.is_rate else FEWEST_CONFIRMED_CASES - 1e-4)
    return (counts.last_report == days) & (days >= since) & enough & ~np.isnan(shift(weekly, WEEK))
