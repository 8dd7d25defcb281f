"""Averages over periods and over regions, which pass over unknown values."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from models.arrays import Floats, divide, shift

MOST_YEARS = 8
# Each year counts this much of the year after it.
YEAR_FADING = 0.85
# Correlations are raised to this power, so that only regions that are much alike count.
LIKENESS_POWER = 3
# A region stands beside its neighbours as one of this likeness, and "no change" as one of this.
OWN_LIKENESS = 0.1
NOTHING_LIKENESS = 0.02


def known_or_zero(values: Floats) -> Floats:
    return np.where(np.isnan(values), 0, values)


def fading_sum(values: Floats, half_life: float) -> Floats:
    """The sum of the known values up to each period, each weighing less as it ages."""
    return _convolved(known_or_zero(values), 0.5 ** (np.arange(values.shape[-1]) / half_life), 0)


def fading_mean(values: Floats, half_life: float) -> Floats:
    return _mean(values, 0.5 ** (np.arange(values.shape[-1]) / half_life), 0)


def smoothed(values: Floats, reach: float) -> Floats:
    """A triangular mean of the values fewer than `reach` periods away, on either side."""
    side = int(np.ceil(reach)) - 1
    return _mean(values, reach - np.abs(np.arange(-side, side + 1)), side)


def earlier_years(values: Floats, per_year: float) -> tuple[Floats, Floats]:
    """The mean at the same time of earlier years, and how many years' worth it rests on.

    Both go on for a year after the last period.
    """
    padded = np.pad(values, ((0, 0), (0, int(per_year))), constant_values=np.nan)
    filled, known = known_or_zero(padded), 1.0 * ~np.isnan(padded)
    total, years = np.zeros(padded.shape), np.zeros(padded.shape)
    for year in range(min(MOST_YEARS, int(padded.shape[-1] / per_year))):
        # A year is not a whole number of weeks, so the same date lies between two of them.
        whole, part = divmod((year + 1) * per_year, 1)
        for lag, share in ((int(whole), 1 - part), (int(whole) + 1, part)):
            total += share * YEAR_FADING**year * shift(filled, lag, fill=0)
            years += share * YEAR_FADING**year * shift(known, lag, fill=0)
    return divide(total, years), years


@dataclass(frozen=True)
class Neighbours:
    """How much each region's curve has been like that of each lender, from 0 to 1.

    Regions on either side of the equator are unlike, and so lend each other nothing.
    """

    likeness: Floats

    @classmethod
    def of(cls, curves: Floats, lenders: int) -> "Neighbours":
        known = ~np.isnan(curves)
        means = divide(known_or_zero(curves).sum(axis=-1), known.sum(axis=-1))
        centred = known_or_zero(curves - means[:, None])
        # Rounding leaves a flat curve a trace of a shape, which must not count as one.
        unit = centred / (np.linalg.norm(centred, axis=-1, keepdims=True) + 1e-6)
        likeness = np.maximum(unit @ unit[:lenders].T, 0) ** LIKENESS_POWER
        np.fill_diagonal(likeness, 0)
        return cls(likeness)

    def mean(
        self, values: Floats, weights: Floats | float = 1, own: float = OWN_LIKENESS
    ) -> Floats:
        """Each region's values averaged with those of its neighbours; 0 where none is known."""
        lenders = self.likeness.shape[-1]
        counted = known_or_zero(~np.isnan(values) * weights)
        weighted = known_or_zero(values) * counted
        total = self.likeness @ weighted[:lenders] + own * weighted
        return total / (self.likeness @ counted[:lenders] + own * counted + NOTHING_LIKENESS)


def _mean(values: Floats, kernel: Floats, ahead: int) -> Floats:
    both = np.concatenate([known_or_zero(values), ~np.isnan(values)])
    total, weight = np.split(_convolved(both, kernel, ahead), 2)
    return divide(total, weight)


def _convolved(values: Floats, kernel: Floats, ahead: int) -> Floats:
    """Sums under `kernel`, whose first weight is for the value `ahead` periods later."""
    length = values.shape[-1]
    by_lag = np.pad(kernel, length)[ahead + 1 : ahead + 2 * length]
    return values @ np.ascontiguousarray(sliding_window_view(by_lag, length)[::-1])
