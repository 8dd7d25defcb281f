"""Bounds on the holders H for as long as the total rate Γ stays on one side of 1.

These are Theorems 1 and 2 of Nesterov's second HIT paper, on the total infection rate.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.errors import ModelError
from models.limits import MOST_CASES


@dataclass(frozen=True)
class Envelope:
    """H stays under a ceiling while Γ ≤ `limit`, and over a floor while Γ ≥ `limit`.

    `limit` is σ, and must hold from day `start` (d0) on. `bound` begins on that day and changes by
    `factor` a day.
    """

    kind: Literal["ceiling", "floor"]
    start: int
    limit: float
    factor: float
    bound: Floats


def envelope(
    holders: Floats, total_rate: Floats, delay: int, horizon: int = 28, start: int | None = None
) -> Envelope:
    """The envelope up to `horizon` days past the last known Γ, with σ its extreme since `start`.

    By default `start` is Δ days back, or the start of Γ's current run on one side of 1 if that is
    later. Every run begins at Γ ≈ 1, so taking a long one whole would give a flat bound.
    """
    known = np.flatnonzero(~np.isnan(total_rate))
    if len(known) == 0:
        raise ModelError("The envelope needs a known total rate Γ, and there is none yet.")
    last = int(known[-1])
    rising = total_rate[last] > 1
    outside = np.flatnonzero(~(total_rate[:last] > 1 if rising else total_rate[:last] < 1))
    run = max(int(outside[-1]) + 1 if len(outside) else 0, delay - 1)
    start = max(run, last - delay + 1) if start is None else start
    if total_rate[last] == 1 or not run <= start <= last:
        raise ModelError("An envelope needs Γ on one side of 1 from its first day to the last.")
    seeds = holders[start - delay + 1 : start + 1][::-1]
    if not (holders[start - delay + 1 : last + 2] > 0).all():
        raise ModelError("An envelope needs holders on each of its days, and some have none.")
    if rising:
        limit = float(total_rate[start : last + 1].min())
        factor = 1 + (1 - 1 / limit) / delay
    else:
        limit = float(total_rate[start : last + 1].max())
        factor = limit ** (1 / delay)
    carried = seeds * factor ** np.arange(delay)
    level = carried.min() if rising else carried.max()
    logs = np.log(level) + np.log(factor) * np.arange(last + horizon - start + 1)
    bound = np.exp(np.minimum(logs, np.log(MOST_CASES)))
    return Envelope("floor" if rising else "ceiling", start, limit, factor, bound)
