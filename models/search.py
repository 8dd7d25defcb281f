"""Minimisation in one variable, for costs that are cheap to evaluate at many points at once."""

from collections.abc import Callable

import numpy as np

from models.arrays import Floats


def zoom(cost: Callable[[Floats], Floats], grid: Floats, rounds: int, points: int = 13) -> Floats:
    """The best point of `grid`, refined `rounds` times on a finer grid between its neighbours.

    Each row of a 2-D `grid` is a search of its own. No smoothness is needed, the result is never
    worse than the first grid, and a minimum on an end of the grid is returned exactly.
    """
    half = np.linspace(0, 1, points // 2 + 1)
    for _ in range(rounds):
        best = np.argmin(cost(grid), axis=-1, keepdims=True)
        below, centre, above = (
            np.take_along_axis(grid, np.clip(best + step, 0, grid.shape[-1] - 1), axis=-1)
            for step in (-1, 0, 1)
        )
        # At an end of the grid one neighbour is the point itself, so spread over the other side.
        centre = np.where((below == centre) | (above == centre), (below + above) / 2, centre)
        grid = np.concatenate(
            [below + (centre - below) * half[:-1], above + (centre - above) * half[::-1]], axis=-1
        )
    best = np.argmin(cost(grid), axis=-1, keepdims=True)
    return np.take_along_axis(grid, best, axis=-1)[..., 0]
