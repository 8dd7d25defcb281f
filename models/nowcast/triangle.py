"""The reporting triangle: each recent count as it was known at each step of publication."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Bools, Floats

WEEK = 7
# Releases further apart than this many days say nothing about the delays between them.
LONGEST_GAP_DAYS = 21
# A count is taken as final at this age, as in the German nowcast hub (Wolffram et al. 2023).
FINAL_AFTER_DAYS = 40
FEWEST_DELAYS = 3


def window_of(period_days: int) -> int:
    """The number of periods in a total that is nowcast: a week of days, or else one."""
    return WEEK if period_days == 1 else 1


def delays_of(period_days: int) -> int:
    """How many delays a triangle holds: up to the oldest period of a total that is final."""
    return max(FINAL_AFTER_DAYS // period_days, FEWEST_DELAYS) + window_of(period_days)


@dataclass(frozen=True)
class Triangle:
    """Counts by step, region and delay, where a step is one period: a day, a week or a month.

    `known[s, r, d]` is the count of period s − d in region r as it was known at step s, and NaN
    where it was not published. `released[s]` says that step s had a release.
    """

    known: Floats
    released: Bools
    period_days: int

    @property
    def window(self) -> int:
        return window_of(self.period_days)

    @property
    def horizon(self) -> int:
        """The delay at which a count is taken as final. A window's older periods lie beyond it."""
        return int(self.known.shape[2]) - self.window

    @property
    def longest_gap(self) -> int:
        """The most steps between two releases that are still compared."""
        return min(self.horizon, max(1, LONGEST_GAP_DAYS // self.period_days))


def bridged(triangle: Triangle) -> Floats:
    """`known`, with what each release added spread over the steps without one before it.

    Most of it goes to the shortest delays, as it does in practice. A filled step depends on the
    release after it, so only results at steps with a release are free of hindsight.
    """
    known = np.where(triangle.released[:, None, None], triangle.known, np.nan)
    delays = known.shape[2]
    steps = np.flatnonzero(triangle.released)
    progress = -1 / np.sqrt(np.arange(delays) + 1.0)
    for before, gap in zip(steps.tolist(), np.diff(steps).tolist(), strict=False):
        if not 1 < gap <= triangle.longest_gap:
            continue
        first, last = known[before, :, :-gap], known[before + gap, :, gap:]
        for ahead in range(1, gap):
            between = slice(ahead, ahead - gap)
            share = (progress[between] - progress[:-gap]) / (progress[gap:] - progress[:-gap])
            known[before + ahead, :, between] = first + share * (last - first)
    return known


def window_sums(values: Floats, width: int) -> Floats:
    """The total of each period and the `width` − 1 before it, by the delay of its last period.

    It is unknown where that last period is; an earlier one without a report adds nothing.
    """
    count = values.shape[-1] - width + 1
    total, filled = values[..., :count].copy(), np.where(np.isnan(values), 0, values)
    for older in range(1, width):
        total += filled[..., older : older + count]
    return total
