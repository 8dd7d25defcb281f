"""Counts that are higher than a region's own past makes plausible.

The count of the last one, two and four weeks (or the last month or year) is set against a negative
binomial with the mean and scatter of reference periods: those of the last two years, and those at
the same time of earlier years. It follows Farrington et al. (1996) in that, but takes moments
where they fit a regression, so that every day of every region can be judged at once.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from models.arrays import (
    Bools,
    Floats,
    Ints,
    divide,
    last_true,
    shift,
    take,
    trailing_max,
    trailing_sum,
)
from models.artefacts import Adjusted
from models.calendar import WEEK

# A count is unusual if it is at least FEWEST_CASES, and as high a one has a chance under RARITY.
FEWEST_CASES = 5
RARITY = 0.001
# The newest weeks are no reference, since an outbreak may have begun in them.
RECENT_WEEKS = 8
# For up to a quarter of a year after a rare count, a spell goes on while counts stay this many
# standard deviations above what was then expected.
LASTING_DEVIATIONS = 3.0
FEWEST_REFERENCE_PERIODS = 3
REFERENCE_QUARTERS = 8
SEASON_YEARS = 5
WEEKS_AROUND_SEASON = 6
# Where cases are sporadic, at up to so many a period, a quarter or a season with this many times
# the others' counts was an outbreak, and is no reference. Where they are common, waves are usual.
SPORADIC_CASES = 10
OUTBREAK_FACTOR = 4.0
# Where they are common, a count under this share of the quarter's highest is not unusual.
SUBSIDING_SHARE = 0.7
# With this correlation between its last two years, a series is judged by its season alone.
SEASONAL_CORRELATION = 0.6
# The least scatter of a level, as a share of it: always, and where no earlier year is known yet.
LEAST_SCATTER = 0.1
SCATTER_WITHOUT_PAST = 0.4
# A batch of reports may hold the cases of a silence this long before it.
LONGEST_SILENCE_DAYS = 91

_PERIODS_A_YEAR = {1: 365.25 / WEEK, WEEK: 365.25 / WEEK, 31: 12.0, 366: 1.0}


@dataclass(frozen=True)
class Aberrations:
    """On each `unusual` report: the count `observed` in the last `days`, and that `expected`."""

    unusual: Bools
    observed: Floats
    expected: Floats
    days: Ints


@dataclass(frozen=True)
class _Reference:
    """What some `periods` of the past say of one more.

    Of a period's variance, `passing` is independent between periods, as chance and batches are,
    and `lasting` is that of the level.
    """

    periods: Floats
    mean: Floats
    passing: Floats
    lasting: Floats

    def at(self, cells: tuple[Ints, ...]) -> "_Reference":
        return _Reference(*(values[cells] for values in vars(self).values()))

    def variance(self, length: int) -> Floats:
        """Of the count of `length` periods, with the error of the reference itself."""
        own = length * self.passing + length**2 * self.lasting
        return own * (1 + length / self.periods) * (1 + 4 / self.periods)


def find_unusual(counts: Adjusted, first: int = 0) -> Aberrations:
    """Judge each report from those before it. A rate is never unusual: it has no chance scatter.

    Reports that no day from `first` on depends on may be left unjudged.
    """
    shape = counts.new.shape
    found = Aberrations(
        np.zeros(shape, bool), np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape, int)
    )
    yearly = _PERIODS_A_YEAR[counts.period_days]
    length, recent = 365.25 / yearly, max(1, round(RECENT_WEEKS * yearly / 52))
    quarter = max(1, round(yearly / 4))
    if counts.is_rate or shape[-1] <= FEWEST_REFERENCE_PERIODS * length:
        return found
    values, period = _by_period(counts, length)
    usual, season, gap = _references(values, yearly, recent)
    # What the nowcast adds counts only as far as it is sure.
    sure = np.exp(-counts.log_error) if counts.log_error.any() else 1.0
    is_report = counts.last_report == np.arange(shape[-1])
    is_report &= period >= period[counts.last_report[..., first, None].clip(0)] - quarter
    is_report &= ~_subsiding(counts, values, period, round(yearly))
    last_case = last_true(counts.new > 0)

    widths = (1, 2, 4) if counts.period_days <= WEEK else (1,)
    for width in widths:
        days = round(width * length)
        observed = trailing_sum(counts.new, days) if len(widths) > 1 else counts.period_total
        least = observed * sure + 1e-6
        # No count within three standard deviations is rare enough.
        level = width * usual.mean + 3 * np.sqrt(usual.variance(width))
        level = np.where(gap >= width, np.maximum(level, FEWEST_CASES), np.inf)
        cells = np.nonzero(is_report & (least >= level[..., period]) & ~found.unusual)
        *series, day = cells
        periods = (*series, period[day])
        silence = np.clip(day - days - last_case[(*series, np.maximum(day - days, 0))], 0, None)
        silence = np.minimum(silence, LONGEST_SILENCE_DAYS) / length
        rare = np.ones(len(day), bool)
        for reference in (usual.at(periods), season.at(periods)):
            # As far as the past came in batches too, its variance already allows for this one.
            owed = silence * reference.mean**2 / reference.passing
            mean, variance = width * reference.mean + owed, reference.variance(width) + owed
            rare &= ~_plausible(least[cells], mean, variance)
        cells = tuple(index[rare] for index in cells)
        expected = width * np.fmax(usual.mean[periods], season.mean[periods])[rare]
        _mark(found, cells, observed[cells], expected, days)

    # The loop has left the longest window, by which a spell goes on.
    mean = width * np.fmax(usual.mean, season.mean)
    level = mean + LASTING_DEVIATIONS * np.sqrt(usual.variance(width))
    began = np.zeros(mean.shape, bool)
    *series, day = np.nonzero(found.unusual)
    began[(*series, period[day])] = True
    level, mean = (_least_before(np.where(began, v, np.nan), quarter) for v in (level, mean))
    level = np.maximum(level, np.fmax(2 * width * season.mean, FEWEST_CASES))
    cells = np.nonzero(is_report & (least >= level[..., period]) & ~found.unusual)
    periods = (*cells[:-1], period[cells[-1]])
    _mark(found, cells, observed[cells], np.fmax(mean, width * season.mean)[periods], days)
    return found


def _mark(
    found: Aberrations, cells: tuple[Ints, ...], observed: Floats, expected: Floats, days: int
) -> None:
    found.unusual[cells], found.days[cells] = True, days
    found.observed[cells], found.expected[cells] = observed, expected


def _by_period(counts: Adjusted, length: float) -> tuple[Floats, Ints]:
    """A count for each `length` days from the first day on, and each day's place among them."""
    days = np.arange(counts.new.shape[-1])
    # Months and years differ in length, and are met without fail in their middle.
    offset = length / 2 if counts.period_days > WEEK else 0
    marks = np.arange(offset, len(days), length).astype(np.intp)
    if counts.period_days == 1:
        values = shift(trailing_sum(counts.new, WEEK), 1 - WEEK)[..., marks]
    else:
        values = counts.new[..., marks] * length
    return values, np.maximum(np.searchsorted(marks, days, side="right") - 1, 0)


def _subsiding(counts: Adjusted, values: Floats, period: Ints, year: int) -> Bools:
    """The days on which a wave is past its peak, where cases are common and so that is no news."""
    quarter, running = max(1, year // 4), _running([values])[0]
    common = shift(running - shift(running, year, fill=0), quarter // 2) > SPORADIC_CASES * year
    peak = np.where(common, shift(trailing_max(values, quarter), 1), 0)
    newest = trailing_sum(counts.new, WEEK) if counts.period_days == 1 else counts.period_total
    return np.asarray(newest < SUBSIDING_SHARE * peak[..., period])


def _references(values: Floats, yearly: float, recent: int) -> tuple[_Reference, _Reference, Ints]:
    """For each period: its usual reference, that of its season, and the periods left out."""
    known, year = ~np.isnan(values), round(yearly)
    step = values - shift(values, 1)
    moments = _running([known, values, values**2, ~np.isnan(step), step**2 / 2])

    quarter = max(1, year // 4)
    quarters = _stretches(moments, quarter, range(0, REFERENCE_QUARTERS * quarter, quarter))
    # One outbreak can lie across two quarters.
    usual = _pooled(quarters, _without_outbreak(quarters, outbreaks=2), yearly)
    # A short series gives up no more than half of itself.
    spare = np.minimum(moments[0] // 2, moments[0] - FEWEST_REFERENCE_PERIODS)
    gap = np.clip(spare.astype(np.intp), 1, recent)
    end = np.arange(values.shape[-1]) - gap
    usual = _Reference(*(take(part, end) for part in vars(usual).values()))

    around = round(WEEKS_AROUND_SEASON * yearly / 52)
    lags = [round(years * yearly) - around - 1 for years in range(1, SEASON_YEARS + 1)]
    if year == 1 or values.shape[-1] <= lags[0]:
        return usual, _Reference(*np.full((4, *values.shape), np.nan)), gap
    seasons = _stretches(moments, 2 * around + 1, lags)
    season = _pooled(seasons, _without_outbreak(seasons, outbreaks=1), 0)
    seasonal = (shift(_yearly_correlation(values, year), recent) > SEASONAL_CORRELATION) & (
        season.mean > 0
    )
    # A season that is not clearly above the rest of the year is only a smaller sample of it.
    high = season.mean > usual.mean + 3 * np.sqrt(usual.passing / season.periods)
    both = list(zip(vars(usual).values(), vars(season).values(), strict=True))
    return (
        _Reference(*(np.where(seasonal, own, whole) for whole, own in both)),
        _Reference(*(np.where(seasonal | high, own, np.nan) for _, own in both)),
        gap,
    )


def _yearly_correlation(values: Floats, year: int) -> Floats:
    """Of the roots of the counts in the year before each period with those of the year before."""
    earlier = shift(values, year)
    paired = ~np.isnan(earlier + values)
    now, then = (np.sqrt(np.where(paired, each, 0)) for each in (values, earlier))
    running = _running([paired, now, then, now**2, then**2, now * then])
    n, a, b, aa, bb, ab = running - shift(running, year, fill=0)
    scatter = np.sqrt(np.maximum(n * aa - a * a, 0) * np.maximum(n * bb - b * b, 0))
    return np.where(n >= 0.75 * year, (n * ab - a * b) / (scatter + 1), 0)


def _running(parts: list[Floats | Bools]) -> Floats:
    """For each part, the sum of its known values before each period."""
    values = np.stack(parts).astype(float, copy=False)[..., :-1]
    running = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(np.where(np.isnan(values), 0, values), axis=-1, out=running[..., 1:])
    return running


def _stretches(running: Floats, width: int, lags: Iterable[int]) -> list[Floats]:
    """For each lag, the sums of the `width` periods that end so long before each period."""
    sums, length = running - shift(running, width, fill=0), running.shape[-1]
    padded = np.concatenate([np.zeros_like(sums), sums], axis=-1)
    return [padded[..., length - lag : 2 * length - lag] for lag in lags if lag < length]


def _without_outbreak(stretches: list[Floats], outbreaks: int) -> Bools:
    """Which stretches count: all but the highest few, where they stand out of sporadic cases."""
    periods, total = np.stack([stretch[:2] for stretch in stretches], axis=1)
    kept, enough = np.ones(periods.shape, bool), outbreaks * periods.max(axis=0)
    mean = total / np.maximum(periods, 1)
    for _ in range(outbreaks):
        highest = kept & (mean == (mean * kept).max(axis=0))
        others = kept & ~highest
        their_periods = sum(periods * others)
        their_mean = sum(total * others) / np.maximum(their_periods, 1)
        sporadic = (their_periods >= enough) & (their_mean <= SPORADIC_CASES)
        kept &= ~(highest & sporadic & (mean > OUTBREAK_FACTOR * their_mean + 1))
    return kept


def _pooled(stretches: list[Floats], kept: Bools, periods_wanted: float) -> _Reference:
    """The reference that the `kept` stretches give; unknown where they have too few periods."""
    sums = np.zeros(stretches[0].shape)
    for stretch, counted in zip(stretches, kept, strict=True):
        np.add(sums, stretch, out=sums, where=counted)
    periods, total, squares, steps, step_squares = sums
    periods = np.where(periods >= FEWEST_REFERENCE_PERIODS, periods, np.nan)
    # Half a case is added, since a past without any does not rule them out.
    mean = (total + 0.5) / periods
    variance = np.maximum((squares - total**2 / periods) / (periods - 1), mean)
    passing = np.clip(divide(step_squares, steps, otherwise=0), mean, variance)
    unseen = np.maximum(0, 1 - periods / periods_wanted) if periods_wanted else 0
    least = (LEAST_SCATTER**2 + unseen * SCATTER_WITHOUT_PAST**2) * mean**2
    return _Reference(periods, mean, passing, np.maximum(variance - passing, least))


def _plausible(count: Floats, mean: Floats, variance: Floats) -> Bools:
    """Whether a negative binomial gives at least `count` with a chance of RARITY or more."""
    # Far out in the tail the answer is known, and the incomplete beta function is slow.
    plausible = count < mean + 4 * np.sqrt(variance) + 5 * variance / mean
    count, mean, variance = count[plausible], mean[plausible], variance[plausible]
    chance = betainc(count, mean**2 / (variance - mean), 1 - mean / variance)
    plausible[plausible.copy()] = chance >= RARITY
    return np.asarray(plausible)


def _least_before(values: Floats, periods: int) -> Floats:
    """The least known value of the `periods` before each one."""
    return -shift(trailing_max(-values, periods), 1)
