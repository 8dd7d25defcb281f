"""Fitting many parameters to a window, from several starting points."""

from collections.abc import Callable, Sequence

import numpy as np

from models.arrays import Floats
from models.recurrence.window import Window

_SQUARED_STEPS = 30
_ABSOLUTE_STEPS = 60
_FINALISTS = 2
# Longer windows get fewer steps in proportion, which bounds the time of a fit.
_FULL_EFFORT_DAYS = 150


def descend(
    window: Window,
    paths: Callable[[Floats], Floats],
    starts: Sequence[Sequence[float]],
    bounds: Sequence[tuple[float, float]],
) -> Floats:
    """The parameters with the least objective found; never worse than any of `starts`.

    `paths` turns columns of parameters into columns of daily cases. Least squares takes each start
    to its valley, and a smoothed absolute error then finishes the best of them. The number of steps
    is limited, not the time, so the result is the same however fast the machine.
    """
    from scipy.optimize import least_squares  # Slow to import, and only these fits need it.

    low, high = np.array(bounds, float).T
    daily_mean, total_mean = window.daily.mean(), np.abs(window.cumulative).mean()

    def residuals(points: Floats) -> Floats:
        miss = paths(points) - window.daily[:, None]
        return np.concatenate([miss / daily_mean, np.cumsum(miss, axis=0) / total_mean])

    def jacobian(point: Floats) -> Floats:
        steps = 1e-8 * (high - low)
        values = residuals(np.column_stack([point, point[:, None] + np.diag(steps)]))
        return (values[:, 1:] - values[:, :1]) / steps

    def improve(point: Floats, loss: str, steps: int) -> Floats:
        # A start that explodes can overflow inside the solver; it then loses to the others.
        with np.errstate(all="ignore"):
            return least_squares(
                lambda point: residuals(point[:, None])[:, 0],
                point,
                jacobian,
                bounds=(low, high),
                x_scale=high - low,
                loss=loss,
                f_scale=0.01,
                ftol=1e-5,
                max_nfev=min(steps, steps * _FULL_EFFORT_DAYS // len(window.daily)),
            ).x

    def ranked(points: list[Floats]) -> list[Floats]:
        costs = window.objective(paths(np.column_stack(points)))
        return [points[place] for place in np.argsort(costs, kind="stable")]

    points = [np.clip(start, low, high) for start in starts]
    points = ranked(points + [improve(point, "linear", _SQUARED_STEPS) for point in points])
    finished = [improve(point, "soft_l1", _ABSOLUTE_STEPS) for point in points[:_FINALISTS]]
    return ranked([points[0], *finished])[0]
