"""What each day's newest report says of a series, apart from Γ: all that does not depend on Δ."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.arrays import Bools, Floats, Ints, divide, last_true, shift, take, trailing_sum
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.periods import bridged
from models.seasons import levels
from models.surge.features import PAST_DAYS
from models.surge.network import LEARNED, Network
from models.surge.prospect import judgeable, prospect
from models.unusual import find_unusual

STALE_AFTER_DAYS = 14
# By the days in a period. A report comes some time after its period, and one may be missed.
_STALE_AFTER_DAYS = {1: STALE_AFTER_DAYS, WEEK: 3 * WEEK, 31: 92, 366: 2 * 366}
# An alert can start from this score for starting one, and ends under this score for a wave.
START_LEVEL = 0.8
END_LEVEL = 0.15
# A rise is sustained if each of the last periods is so many times the one before, and the last has
# this count. Of weeks there must be three such steps, and of longer periods two.
SUSTAINED_STEP = 1.25
SUSTAINED_COUNT = 30


@dataclass(frozen=True)
class Signs:
    """A column for each day from the first one asked for. `Evidence` describes the fields."""

    weekly_cases: Floats
    risen: Bools
    age: NDArray[np.int32]
    surge_chance: NDArray[np.float32]
    period_count: NDArray[np.float32]
    previous_count: NDArray[np.float32]
    holiday_dip: Bools
    unusual: Bools
    observed: NDArray[np.float32]
    expected: NDArray[np.float32]
    observed_days: NDArray[np.int16]
    faded: Bools
    stale: Bools
    period_days: NDArray[np.int16]
    is_rate: Bools
    level: NDArray[np.int8]
    weekly_reported: NDArray[np.float32]


def stale_after(period_days: int) -> int:
    """The days after a report until a series with such periods has no recent data."""
    return _STALE_AFTER_DAYS[period_days]


def read_signs(counts: Adjusted, first: int = 0, network: Network = LEARNED) -> Signs:
    """The signs of each day from day `first` on. Each row is judged from itself alone."""
    days, period = np.arange(first, counts.new.shape[-1]), counts.period_days
    reports = counts.last_report[..., first:]
    age = np.where(reports < 0, -1, days - reports)
    # Days that are left out as incomplete were published all the same.
    published = np.maximum(reports, last_true(counts.left_out)[..., first:])
    stale = (age < 0) | (days - published > stale_after(period))

    found = find_unusual(counts, first)
    unusual = (take(found.unusual.astype(float), reports, fill=0) > 0) & ~stale
    unusual_reports = np.where(unusual, reports, -1)

    def when_unusual(values: NDArray[Any]) -> NDArray[np.float32]:
        return take(values, unusual_reports).astype(np.float32)

    recent, newest = latest(counts, first, max(PAST_DAYS, 4 * period))
    weekly = trailing_sum(recent.new, WEEK)
    periods = _last_periods(recent, weekly, newest)
    surge_chance, wave, faded = _look_ahead(recent, newest, network)
    return Signs(
        weekly_cases=take(weekly, newest),
        risen=wave | _sustained(periods, recent, newest),
        age=age.astype(np.int32),
        surge_chance=np.where(stale, np.nan, surge_chance).astype(np.float32),
        period_count=periods[0].astype(np.float32),
        previous_count=periods[1].astype(np.float32),
        holiday_dip=(take(recent.shortfall, newest) > 0) & ~stale,
        unusual=unusual,
        observed=when_unusual(found.observed),
        expected=when_unusual(found.expected),
        observed_days=take(found.days.astype(float), unusual_reports, fill=0).astype(np.int16),
        faded=faded,
        stale=stale,
        period_days=np.full(age.shape, period, np.int16),
        is_rate=np.full(age.shape, counts.is_rate),
        level=levels(counts, first) * ~stale,
        weekly_reported=(take(weekly, newest) - _late_in_week(recent, newest)).astype(np.float32),
    )


def latest(counts: Adjusted, first: int, past_days: int) -> tuple[Adjusted, Ints]:
    """As much of `counts` as the days from `first` on need, and their newest reports within it."""
    reports = counts.last_report[..., first:]
    start = reports[reports >= 0].min(initial=first) - past_days
    if start <= 0:
        return counts, reports
    recent = counts.since(start)
    return recent, recent.last_report[..., first - start :]


def _last_periods(counts: Adjusted, weekly: Floats, newest: Ints) -> list[Floats]:
    """The count of the week, month or year up to the `newest` reports, and of those before it."""
    if counts.period_days == 1:
        level = weekly / WEEK if counts.is_rate else weekly
        return [take(level, newest - weeks * WEEK) for weeks in range(4)]
    known_before = shift(last_true(~np.isnan(counts.period_total)).astype(float), 1, fill=-1)
    ends = [newest]
    for _ in range(3 if counts.period_days == WEEK else 2):
        before = take(known_before, ends[-1], fill=-1).astype(np.intp)
        ends.append(np.where(ends[-1] - before <= counts.period_days, before, -1))
    return [take(counts.period_total, end) for end in ends]


def _late_in_week(counts: Adjusted, newest: Ints) -> Floats | float:
    """What the nowcast added to the seven days up to the `newest` reports."""
    if not counts.late.any():
        return 0.0
    if counts.period_days == 1:
        return take(trailing_sum(counts.late, WEEK), newest)
    return take(WEEK * counts.new * divide(counts.late, counts.period_total, otherwise=0), newest)


def _sustained(periods: list[Floats], counts: Adjusted, newest: Ints) -> Bools:
    """A plain, steady rise, which needs no learning to be seen and no size to matter."""
    last = periods[0] * np.exp(-take(counts.log_error, newest))
    steps = zip([last, *periods[1:]], periods[1:], strict=False)
    rising = np.all([later >= SUSTAINED_STEP * earlier for later, earlier in steps], axis=0)
    if counts.is_rate:
        return np.asarray(rising & (last > 0))
    beyond_chance = last - periods[-1] > 3 * np.sqrt(last + periods[-1])
    return np.asarray(rising & beyond_chance & (last >= SUSTAINED_COUNT))


def _look_ahead(counts: Adjusted, newest: Ints, network: Network) -> tuple[Floats, Bools, Bools]:
    """For the `newest` reports: the chance of a surge, and whether a wave is on or is over."""
    if counts.period_days > WEEK:
        never = np.zeros(newest.shape, bool)
        return np.full(newest.shape, np.nan), never, never
    counts = replace(counts, new=bridged(counts))
    ahead = prospect(counts, judgeable(counts, since=newest[..., :1]), network)
    start, wave = take(ahead.start, newest), take(ahead.wave, newest)
    over = wave < END_LEVEL
    real = counts.is_rate or take(ahead.beyond_chance.astype(float), newest) > 0
    return take(ahead.surge_chance, newest), real & (start >= START_LEVEL) & ~over, over
