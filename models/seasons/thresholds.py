"""What earlier seasons say: whether a series is seasonal, and where its levels part.

With enough seasons this is the Moving Epidemic Method (Vega 2013, 10.1111/j.1750-2659.2012.00422.x;
Vega 2015, 10.1111/irv.12330). With fewer it is a plain comparison with their peaks.
"""

from dataclasses import dataclass

import numpy as np

from models.arrays import Bools, Floats, divide, last_true

FEWEST_SEASONS = 2
MEM_SEASONS = 5
# MEM pools this many of the highest weeks of all seasons.
MEM_WEEKS = 30
# The normal quantiles of 40%, 90% and 97.5% for intensity, and of 95% for the epidemic's start.
INTENSITY_DEVIATIONS = (-0.253, 1.282, 1.960)
START_DEVIATIONS = 1.645
# A week belongs to the epidemic while it adds this share to its season's cases.
EPIDEMIC_SHARE = 0.028
# In the plain comparison, low and medium start at these shares of the typical peak.
PLAIN_SHARES = (0.1, 0.5)

# A season counts with this many known weeks, and a peak of this share of the typical one.
FEWEST_KNOWN_WEEKS = 26
FAINTEST_PEAK = 0.1
# Of the seasons, this share must gather their cases in mid-season by so much: 0 is an even spread,
# and 1 is all in the middle week. Two seasons agree by chance more easily, so they need more.
AGREEING_SHARE = 2 / 3
LEAST_GATHERING, LEAST_GATHERING_OF_TWO = 0.2, 0.4
# Among a few seasons, none is typical if one peaks this many times higher than any other.
DWARFING = 6


@dataclass(frozen=True)
class Thresholds:
    """One entry for each set of seasons.

    `bounds` has the values from which low, medium, high and very high start, and is NaN where the
    series is not `seasonal`. `counted` marks the seasons that were used.
    """

    seasonal: Bools
    counted: Bools
    typical_peak: Floats
    bounds: Floats


def thresholds(seasons: Floats, least_peak: float = 0) -> Thresholds:
    """From weekly values by set, season and week. A typical peak under `least_peak` is noise."""
    known = ~np.isnan(seasons)
    values = np.where(known, seasons, 0)
    peaks = values.max(axis=-1)
    whole = known.sum(axis=-1) >= FEWEST_KNOWN_WEEKS
    counted = whole & (peaks > FAINTEST_PEAK * _median(peaks, whole)[:, None])
    count, typical = counted.sum(axis=-1), _median(peaks, counted)

    weeks = seasons.shape[-1]
    middle = -np.cos(2 * np.pi * (np.arange(weeks) + 0.5) / weeks)
    # Less what the known weeks would show of a flat series.
    gathering = divide(values @ middle, values.sum(axis=-1)) - np.maximum(
        divide(known @ middle, known.sum(axis=-1)) / 2, 0
    )
    needed = np.where(count > FEWEST_SEASONS, LEAST_GATHERING, LEAST_GATHERING_OF_TWO)
    agreeing = (counted & (gathering >= needed[:, None])).sum(axis=-1)
    seasonal = agreeing >= np.maximum(FEWEST_SEASONS, AGREEING_SHARE * count - 1e-9)
    ranked = np.sort(np.pad(np.where(counted, peaks, 0), ((0, 0), (1, 0))), axis=-1)
    highest, second = ranked[:, -1], ranked[:, -2]
    seasonal &= (typical >= least_peak) & ((count >= MEM_SEASONS) | (highest <= DWARFING * second))

    bounds = np.stack([*(share * typical for share in PLAIN_SHARES), typical, highest], axis=-1)
    enough = seasonal & (count >= MEM_SEASONS)
    bounds[enough] = moving_epidemic(np.where(counted[enough, :, None], seasons[enough], np.nan))
    bounds[~seasonal] = np.nan
    return Thresholds(seasonal, counted, typical, bounds)


def moving_epidemic(seasons: Floats) -> Floats:
    """MEM's epidemic threshold and its three of intensity. A season that is all NaN is left out.

    A season's epidemic is the run of weeks around its peak that each hold `EPIDEMIC_SHARE` of it.
    For a single wave that is where MEM's curve of accumulated percentages flattens.
    """
    known = ~np.isnan(seasons)
    values = np.where(known, seasons, 0)
    weeks, peak = np.arange(seasons.shape[-1]), values.argmax(axis=-1, keepdims=True)
    outside = known & (values < EPIDEMIC_SHARE * values.sum(axis=-1, keepdims=True))
    outside &= weeks != peak
    before = weeks <= np.take_along_axis(last_true(outside), peak, axis=-1)
    after = np.logical_or.accumulate(outside & (weeks > peak), axis=-1)
    each = np.round(MEM_WEEKS / known.any(axis=-1).sum(axis=-1))

    def highest(chosen: Bools) -> Floats:
        ranked = -np.sort(np.where(chosen, -seasons, np.nan), axis=-1)
        return np.where(weeks < each[:, None, None], ranked, np.nan)

    mean, deviation = _moments(np.log(highest(~before & ~after & (values > 0))))
    intensity = np.exp(mean[:, None] + deviation[:, None] * INTENSITY_DEVIATIONS)
    mean, deviation = _moments(highest(before))
    start = np.fmin(mean + START_DEVIATIONS * deviation, intensity[:, 0])
    return np.concatenate([start[:, None], intensity], axis=-1)


def _moments(values: Floats) -> tuple[Floats, Floats]:
    """The mean and the sample's standard deviation of each set's known values."""
    count = (~np.isnan(values)).sum(axis=(1, 2))
    mean = divide(np.nansum(values, axis=(1, 2)), count)
    squares = np.nansum((values - mean[:, None, None]) ** 2, axis=(1, 2))
    return mean, np.sqrt(divide(squares, count - 1))


def _median(values: Floats, chosen: Bools) -> Floats:
    """Of each row's chosen values; infinite if there are none."""
    ranked, count = np.sort(np.where(chosen, values, np.inf), axis=-1), chosen.sum(axis=-1)
    rows = np.arange(len(values))
    return np.asarray((ranked[rows, (count - 1) // 2] + ranked[rows, count // 2]) / 2)
