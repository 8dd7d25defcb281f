"""Where a series' own year starts: half a year from the time at which it usually peaks."""

import numpy as np

from models.arrays import Bools, Floats, Ints, divide, last_true, shift

YEAR_WEEKS = 365.25 / 7
SEASON_WEEKS = 52
MOST_SEASONS = 10


def season_starts(weekly: Floats) -> Bools:
    """The weeks on which a season starts, each judged from the weeks before it.

    The usual time of the peak is the phase of the yearly harmonic of the counts' square roots, so
    that one great season does not outweigh the others.
    """
    weeks = np.arange(weekly.shape[-1])
    known = ~np.isnan(weekly)
    roots = np.sqrt(np.where(known, weekly, 0))
    turn = np.exp(2j * np.pi * weeks / YEAR_WEEKS)
    mean = divide(np.cumsum(roots, axis=-1), weeks + 1)
    harmonic = np.cumsum(roots * turn, axis=-1) - mean * np.cumsum(turn)
    # The angle since the peak, which jumps from π to −π at the far side of the year.
    since_peak = shift(np.angle(turn * harmonic.conj()), 1)
    passes = (since_peak < -np.pi / 2) & (shift(since_peak, 1) > np.pi / 2)
    earlier = shift(last_true(passes).astype(float), 1, fill=-1)
    return np.asarray(passes & ((earlier < 0) | (weeks - earlier > SEASON_WEEKS / 2)))


def seasons_before(weekly: Floats, rows: Ints, starts: Ints) -> Floats:
    """For each row and start, the weeks of the seasons before it, the latest first."""
    count = int(min(MOST_SEASONS, starts.max(initial=0) // SEASON_WEEKS + 1))
    back = np.round(YEAR_WEEKS * np.arange(1, count + 1)).astype(np.intp)
    weeks = starts[:, None, None] - back[:, None] + np.arange(SEASON_WEEKS)
    return np.where(weeks < 0, np.nan, weekly[rows[:, None, None], np.maximum(weeks, 0)])
