"""What a region's past says of each of its periods: a mean and a scatter, by season too."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from models.arrays import Bools, Floats, Ints, divide, shift, take

# The newest weeks are no reference, since an outbreak may have begun in them.
RECENT_WEEKS = 8
FEWEST_REFERENCE_PERIODS = 3
REFERENCE_QUARTERS = 8
SEASON_YEARS = 5
WEEKS_AROUND_SEASON = 6
# Where cases are sporadic, at up to so many a period, a quarter or a season with this many times
# the others' counts was an outbreak, and is no reference. Where they are common, waves are usual.
SPORADIC_CASES = 10
OUTBREAK_FACTOR = 4.0
# With this correlation between its last two years, a series is judged by its season alone.
SEASONAL_CORRELATION = 0.6
# The least scatter of a level, as a share of it: always, and where no earlier year is known yet.
LEAST_SCATTER = 0.1
SCATTER_WITHOUT_PAST = 0.4


@dataclass(frozen=True)
class Reference:
    """What some `periods` of the past say of one more.

    Of a period's variance, `passing` is independent between periods, as chance and batches are,
    and `lasting` is that of the level.
    """

    periods: Floats
    mean: Floats
    passing: Floats
    lasting: Floats

    def at(self, cells: tuple[Ints, ...]) -> "Reference":
        return Reference(*(values[cells] for values in vars(self).values()))

    def variance(self, length: int) -> Floats:
        """Of the count of `length` periods, with the error of the reference itself."""
        own = length * self.passing + length**2 * self.lasting
        return own * (1 + length / self.periods) * (1 + 4 / self.periods)


def references(values: Floats, yearly: float) -> tuple[Reference, Reference, Ints]:
    """For each period: its usual reference, that of its season, and the periods left out.

    `values` has a count for each period, and a year has `yearly` of them.
    """
    recent = max(1, round(RECENT_WEEKS * yearly / 52))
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
    usual = Reference(*(take(part, end) for part in vars(usual).values()))

    around = round(WEEKS_AROUND_SEASON * yearly / 52)
    lags = [round(years * yearly) - around - 1 for years in range(1, SEASON_YEARS + 1)]
    if year == 1 or values.shape[-1] <= lags[0]:
        return usual, Reference(*np.full((4, *values.shape), np.nan)), gap
    seasons = _stretches(moments, 2 * around + 1, lags)
    season = _pooled(seasons, _without_outbreak(seasons, outbreaks=1), 0)
    seasonal = (shift(_yearly_correlation(values, year), recent) > SEASONAL_CORRELATION) & (
        season.mean > 0
    )
    # A season that is not clearly above the rest of the year is only a smaller sample of it.
    high = season.mean > usual.mean + 3 * np.sqrt(usual.passing / season.periods)
    both = list(zip(vars(usual).values(), vars(season).values(), strict=True))
    return (
        Reference(*(np.where(seasonal, own, whole) for whole, own in both)),
        Reference(*(np.where(seasonal | high, own, np.nan) for _, own in both)),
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


def _pooled(stretches: list[Floats], kept: Bools, periods_wanted: float) -> Reference:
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
    return Reference(periods, mean, passing, np.maximum(variance - passing, least))
