"""Where the HIT model leads if its daily rate γ stays constant.

Equation numbers are those of Nesterov's "Online prediction of COVID19 dynamics" (2020).
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.errors import ModelError
from models.growth import doubling_time, leading_root
from models.limits import MOST_CASES, require_between

Mode = Literal["propagation", "stagnation", "recession"]


@dataclass(frozen=True)
class Dynamics:
    """The long run under a constant γ, from the last Δ days of cases.

    `root` is r(γ, Δ), the daily factor, and `root_bounds` its bounds (3.8) and (3.9). Of
    `doubling_days` and `halving_days` only the one that applies is set. `stagnation_level` (5.8) is
    the daily count at which γ = 1/Δ would settle, and `final_size` (5.12) the total at which a
    recession ends. `residual_bounds` (3.14) hold T(d+1) − r·T(d) for ever. `safe_daily_count` is
    H/Δ: fewer new cases than that make H fall.
    """

    mode: Mode
    root: float
    root_bounds: tuple[float, float]
    doubling_days: float | None
    halving_days: float | None
    stagnation_level: float
    final_size: float | None
    residual_bounds: tuple[float, float]
    safe_daily_count: float


def mode_of(daily_rate: float, delay: int) -> Mode:
    """Definition 2: γΔ against 1."""
    if math.isclose(daily_rate * delay, 1):
        return "stagnation"
    return "propagation" if daily_rate * delay > 1 else "recession"


def growth_root(daily_rate: float, delay: int) -> float:
    """r(γ, Δ), which solves γ·(1/r + … + 1/r^Δ) = 1. The printed sum (3.10) is one term short."""
    require_between("The daily rate γ", daily_rate, 0, MOST_CASES)
    return leading_root(np.full(delay, float(daily_rate)))


def root_bounds(daily_rate: float, delay: int) -> tuple[float, float]:
    """The tighter of (3.8) and (3.9) below r, and (3.8) above it."""
    total_rate = daily_rate * delay
    middle = total_rate ** (1 / (1 + delay))
    linear = 1 + (total_rate - 1) / delay if total_rate >= 1 else 0
    return max(middle**2, linear), max(middle, total_rate)


def dynamics(totals: Floats, daily_rate: float, delay: int) -> Dynamics:
    """The long run from the end of the totals T, which are 0 before the series."""
    recent = _recent(totals, delay)
    root, mode = growth_root(daily_rate, delay), mode_of(daily_rate, delay)
    residuals = recent[1:] - root * recent[:-1]
    # A case of i days ago is counted in H for Δ − i more days. Written with this sum, (5.8) and
    # (5.12) need no root, and keep their precision where T is huge or r is close to 1.
    holder_days = float(np.diff(recent) @ np.arange(1, delay + 1))
    final_size = None
    if mode == "recession":
        final_size = float(recent[-1]) + daily_rate * holder_days / (1 - daily_rate * delay)
    days = abs(float(doubling_time(math.log(root)))) if root > 0 else None
    return Dynamics(
        mode=mode,
        root=root,
        root_bounds=root_bounds(daily_rate, delay),
        doubling_days=days if mode == "propagation" else None,
        halving_days=days if mode == "recession" else None,
        stagnation_level=2 * holder_days / (delay * (delay + 1)),
        final_size=final_size,
        residual_bounds=(float(residuals.min()), float(residuals.max())),
        safe_daily_count=float(recent[-1] - recent[0]) / delay,
    )


def total_bounds(totals: Floats, daily_rate: float, delay: int, days: int) -> tuple[Floats, Floats]:
    """The least and the most that T can be on each of the next `days` days.

    These sum (3.14), as the paper does for (5.4), but from any history and in any mode.
    """
    ahead = dynamics(totals, daily_rate, delay)

    def bound(residual: float) -> Floats:
        path = [float(totals[-1])]
        for _ in range(days):
            path.append(min(max(ahead.root * path[-1] + residual, 0), MOST_CASES))
        return np.array(path[1:])

    least, most = ahead.residual_bounds
    return np.maximum(bound(least), totals[-1]), bound(most)


def _recent(totals: Floats, delay: int) -> Floats:
    recent = np.concatenate([np.zeros(delay), totals])[-delay - 1 :]
    if len(totals) == 0 or np.isnan(recent).any():
        raise ModelError(f"The long run needs the cases of the last {delay} days.")
    if recent[-1] < recent[0]:
        raise ModelError(f"The total fell over the last {delay} days. Use adjusted counts.")
    return recent
