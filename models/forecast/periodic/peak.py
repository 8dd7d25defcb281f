"""The chance that no later period of this season tops the highest so far."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from models.arrays import Bools, Floats, Ints, take
from models.forecast.periodic.averages import smoothed
from models.forecast.periodic.counts import PeriodCounts
from models.forecast.periodic.predictors import Predictors
from models.forecast.scores import LEVELS

LEAST_SEASONALITY = 0.35
# The usual peak must be this many times the usual trough, and at least this count.
LEAST_SWING, LEAST_PEAK = 2.0, 5
# The season is on while counts are above this share of the way from its trough to its peak.
ACTIVE_SHARE = 0.1
# The logistic scale of the error in earlier years' log peak, as a guess at the season's far weeks.
FAR_PEAK_ERROR = 0.35
# No season is so regular as to allow more certainty than this.
SUREST = 0.99


@dataclass(frozen=True)
class SeasonPeaks:
    """For each region, the `chance` that its `highest` period so far stays so all season.

    It is NaN where the series is not seasonal, or between seasons. The season runs from the period
    `first` up to, but not including, the period `after`.
    """

    chance: Floats
    highest: Ints
    first: Ints
    after: Ints


def season_peaks(
    counts: PeriodCounts, predictors: Predictors, quantiles: Floats, has_levels: Bools
) -> SeasonPeaks:
    """`quantiles` are by region, period after its newest and level.

    A region whose seasons are regular enough to give levels (`has_levels`) counts as seasonal.
    """
    ahead = np.arange(1, round(counts.per_year) + 1)
    usual = take(predictors.usual.level, counts.newest + ahead)
    broad = take(smoothed(predictors.usual.level, counts.weeks(9)), counts.newest + ahead)
    left = np.argmin(np.nan_to_num(broad, nan=np.inf), axis=-1, keepdims=True) + 1
    season = counts.newest + left - ahead[::-1]
    so_far = np.nan_to_num(take(counts.values, season), nan=-1)
    record = so_far.max(axis=-1, keepdims=True)

    # Near weeks rise and fall together, so the likeliest of them to top the record speaks for all.
    in_season = np.arange(1, quantiles.shape[1] + 1) < left
    near = np.where(in_season, _chance_above(quantiles, record), 0).max(axis=-1)
    distant = (ahead > quantiles.shape[1]) & (ahead < left)
    far_peak = np.fmax.reduce(np.where(distant, usual, -np.inf), axis=-1)
    floor = predictors.floor[:, 0]
    far = expit((far_peak - np.log(np.maximum(record[:, 0], 0) + floor)) / FAR_PEAK_ERROR)
    chance = np.clip((1 - near) * (1 - far), 1 - SUREST, SUREST)

    low, high = (np.exp(end.reduce(usual, axis=-1)) - floor for end in (np.fmin, np.fmax))
    seasonal = take(predictors.usual.seasonality, counts.newest)[:, 0] >= LEAST_SEASONALITY
    seasonal |= has_levels
    seasonal &= (high >= np.maximum(LEAST_SWING * low, LEAST_PEAK)) & (counts.per_year > 1)
    seasonal &= (~np.isnan(usual)).mean(axis=-1) > 0.9
    seasonal &= (~np.isnan(counts.values)).sum(axis=-1) > 1.25 * counts.per_year
    threshold = low + ACTIVE_SHARE * (np.fmax(high, record[:, 0]) - low)
    active = take(counts.values, counts.newest)[:, 0] >= threshold
    highest = np.take_along_axis(season, so_far.argmax(axis=-1, keepdims=True), axis=-1)
    return SeasonPeaks(
        np.where(seasonal & active, chance, np.nan),
        highest[:, 0],
        season[:, 0],
        (counts.newest + left)[:, 0],
    )


def _chance_above(quantiles: Floats, record: Floats) -> Floats:
    """By region and period, interpolated between the two quantiles around the region's record."""
    upper = np.clip((quantiles <= record[..., None]).sum(axis=-1), 1, len(LEVELS) - 1)
    low, high = (
        np.take_along_axis(quantiles, at[..., None], -1)[..., 0] for at in (upper - 1, upper)
    )
    share = np.clip((record - low) / np.maximum(high - low, 1e-9), 0, 1)
    return 1 - (LEVELS[upper - 1] + share * (LEVELS[upper] - LEVELS[upper - 1]))
