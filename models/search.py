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
        below, centre, above = _around_best(cost(grid), grid)
        # At an end of the grid one neighbour is the point itself, so spread over the other side.
        centre = np.where((below == centre) | (above == centre), (below + above) / 2, centre)
        grid = np.concatenate(
            [below + (centre - below) * half[:-1], above + (centre - above) * half[::-1]], axis=-1
        )
    return _around_best(cost(grid), grid)[1][..., 0]


def _around_best(costs: Floats, grid: Floats) -> tuple[Floats, Floats, Floats]:
    """The cheapest point of each row between its neighbours, each as a column."""
    width, points = grid.shape[-1], grid.ravel()
    best = costs.argmin(axis=-1, keepdims=True)
    # Flat look-ups are several times faster than `take_along_axis`, and fits make dozens.
    at = best + np.arange(0, grid.size, width).reshape(best.shape)
    return points[at - (best > 0)], points[at], points[at + (best < width - 1)]
