"""Signs that counts cannot be taken at face value."""

import numpy as np
from numpy.typing import ArrayLike

from models.arrays import Bools, Floats

REWRITE_SHARE = 0.2
# An end has dropped away if its last period is under DROPPED_TO of what the trend before it gives,
# beyond chance. The drop reaches back for as long as periods are under SHORT_OF of that.
DROPPED_TO = 0.6
SHORT_OF = 0.85


def is_rewrite(was: ArrayLike, now: ArrayLike) -> Bools:
    """Whether a release moved settled counts by far more than late reports or chance would."""
    larger = np.maximum(np.maximum(was, now), 0)
    return np.asarray(np.abs(np.subtract(now, was)) > REWRITE_SHARE * larger + 2 * np.sqrt(larger))


def dropped_periods(counts: Floats, window: int) -> int:
    """How many periods at the end fall away from the rest. `counts` has the newest first.

    Each is held against the period one `window` earlier that is not itself in doubt, so that
    weekends do not count, and a decline that was already under way does not either.
    """
    doubted = 2 * window
    if len(counts) < doubted + 2 * window:
        doubted = window
    if len(counts) < doubted + window:
        return 0
    settled, earlier = counts[doubted : doubted + window], counts[doubted + window :][:window]
    trend = min(1.0, (settled.sum() + 1) / (earlier.sum() + 1)) if len(earlier) == window else 1.0
    due = np.concatenate([settled * trend**steps for steps in range(doubted // window, 0, -1)])
    # Where the older half of the doubted periods is higher, it is the better yardstick.
    if doubted > window:
        due[:window] = np.maximum(due[:window], counts[window:doubted] * trend)
    lacking = np.cumsum(SHORT_OF * due - counts[:doubted])
    length = int(lacking.argmax()) + 1
    missing = (due - counts[:doubted])[:length].sum()
    last = slice(0, min(length, 2))
    steep = counts[last].sum() < DROPPED_TO * due[last].sum() or counts[0] < DROPPED_TO * due[0]
    return length if steep and missing > 3 * np.sqrt(2 * max(due[:length].sum(), 1)) else 0
