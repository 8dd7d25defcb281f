"""The errors of H and Γ where counts come by the week or month, or are rates.

Steady growth is a straight line in the logarithm, so the noise is read off the bends of recent
periods: log x(t) − 2·log x(t − 1) + log x(t − 2). Whatever chance alone explains is taken out.
"""

from functools import lru_cache

import numpy as np
from scipy.special import ndtri, stdtrit

from models.arrays import Floats, divide, next_true, shift, take
from models.artefacts import Adjusted
from models.calendar import WEEK

NOISE_PERIODS = 16
# Until bends have been seen, one that this much noise would give stands in for them.
PRIOR_NOISE = 0.1
# A bend counts for no more than this, so that an outbreak's onset does not hide its growth.
SHARPEST_BEND = 1.5
# Bends overlap, so they tell about as much as half as many independent ones.
_T_FACTOR = stdtrit(np.maximum(np.arange(NOISE_PERIODS + 2) / 2, 3), 0.975) / ndtri(0.975)


def period_errors(counts: Adjusted, level: Floats, delay: int) -> tuple[Floats, Floats]:
    """The standard errors of log H and log Γ, by the day that they describe.

    `counts` are `bridged`, and `level` is their `trailing_level`.
    """
    width = max(counts.period_days, WEEK)
    # The variance that chance gives to the logarithm of a period's count.
    chance = np.zeros(level.shape) if counts.is_rate else 1 / (level * width + 0.5)
    if counts.period_days > 1 and counts.shortfall.any():
        # The truth of a holiday week may be as low as its report.
        filled = divide(counts.new, counts.new - counts.shortfall, otherwise=1)
        chance = chance + (np.log(filled) / 2) ** 2
    excess, widening = _excess_bend(counts, level, chance, width)

    on_counts, per_bend, shares = _weights(delay, width)
    in_reporting = sum(
        weight**2 * np.fmax(shift(chance, lag * width), chance if lag > 1 else 0)
        for lag, weight in enumerate(on_counts)
    )
    in_transmission = shares * width * chance
    rate_variance = np.maximum(in_reporting, in_transmission) + per_bend * excess
    holders_variance = (chance + excess / 6) * min(1.5, 1.5 * width / delay)

    # A day inside a period is known no sooner than the report that closes it.
    covering = next_true(counts.last_report == np.arange(level.shape[-1]))
    return (
        shift(take(np.sqrt(holders_variance) * widening, covering), 1 - delay),
        shift(take(np.sqrt(rate_variance) * widening, covering), -delay),
    )


def _excess_bend(
    counts: Adjusted, level: Floats, chance: Floats, width: int
) -> tuple[Floats, Floats]:
    """The mean square of recent bends beyond chance, and the widening for its own uncertainty."""
    floor = 0 if counts.is_rate else 0.5 / width
    logs = np.log(np.where(level + floor > 0, level + floor, np.nan))
    is_report = counts.last_report == np.arange(level.shape[-1])
    bend = logs - 2 * shift(logs, width) + shift(logs, 2 * width)
    expected = chance + 4 * shift(chance, width) + shift(chance, 2 * width)
    usable = is_report & ~np.isnan(bend) & ~counts.holiday
    per_period = 1 if counts.period_days > 1 else WEEK

    def recent(values: Floats | float) -> Floats:
        running = np.cumsum(np.where(usable, values, 0), axis=-1)
        return (running - shift(running, NOISE_PERIODS * width, fill=0)) / per_period

    prior, seen = 6 * PRIOR_NOISE**2, recent(1.0)
    squares = np.minimum(bend**2, SHARPEST_BEND**2 + expected) - expected
    if counts.is_rate:
        # A rate's cases are not known, but low values rest on fewer. So they weigh less, and a
        # value below those that weigh most is taken to be noisier than they were.
        weight = np.exp((logs + shift(logs, width) + shift(logs, 2 * width)) / 3)
        lower_by = divide(divide(recent(weight**2), recent(weight)), level, otherwise=1)
        mean = divide(recent(weight * squares), recent(weight), otherwise=0)
        total, weights = seen * mean * np.sqrt(np.fmax(lower_by, 1)), seen
    else:
        # Thin counts say little about noise beyond chance.
        weight = (prior / (prior + expected)) ** 2
        total, weights = recent(weight * squares), recent(weight)
    unseen = np.maximum(0, 1 - seen / 4)
    excess = divide(total + unseen * prior, weights + unseen, 0)
    bends = np.minimum(seen, NOISE_PERIODS).astype(np.intp)
    return np.maximum(excess, 0), _T_FACTOR[bends]


@lru_cache(maxsize=256)
def _weights(delay: int, width: int) -> tuple[tuple[float, ...], float, float]:
    """How log Γ depends on the noise, near Γ = 1.

    Returns its weights on the logarithms of the last periods' counts, its variance for each unit
    of squared bend, and the summed squares of each day's share in its infections.
    """
    on_days = np.convolve(np.ones(delay) / delay, np.arange(delay, 0, -1) / delay)
    on_steps = np.bincount(np.arange(len(on_days)) // width, on_days) / width
    on_counts = np.diff(on_steps, prepend=0, append=0)
    # Noise in reporting passes, and noise in transmission stays as a random walk does. A series
    # is too short to tell which it has, so the variance lies midway between theirs.
    passing = on_counts @ on_counts / 6
    staying = (2 * on_steps @ on_steps + on_steps[1:] @ on_steps[:-1]) / 3
    # Days are averaged twice: into periods, and by the curve that joins those.
    period = np.ones(width) / width
    shares = np.convolve(np.ones(delay) / delay, np.convolve(period, period))
    return tuple(on_counts), float(np.sqrt(passing * staying)), float(shares @ shares)
