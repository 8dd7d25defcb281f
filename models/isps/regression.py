"""The regression (8) that gives α, β and K on a window of steady behaviour."""

import math
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints, divide
from models.errors import ModelError
from models.search import zoom

FEWEST_DAYS = 10
SMALLEST_INCREMENT = 1e-6

_LOG_HEADROOM = (math.log(1e-4), math.log(100))


@dataclass(frozen=True)
class Regression:
    """log(ΔS / (1 − S/K)) = log Kβ + α·log Y, on the days `start` to `end`.

    `exponent` is α, `force` is Kβ and `size` is K. `days` are the rows kept, `log_infected` and
    `log_increment` their two sides, and `dropped` the share of the window left out.
    `exponent_error` is the least-squares error of α, None where α was fixed. It is a floor, since
    smoothing makes neighbouring rows dependent.
    """

    start: int
    end: int
    exponent: float
    force: float
    size: float
    correlation: float
    exponent_error: float | None
    dropped: float
    days: Ints
    log_infected: Floats
    log_increment: Floats

    @property
    def exponent_fixed(self) -> bool:
        return self.exponent_error is None

    @property
    def contact_rate(self) -> float:
        """β."""
        return self.force / self.size

    @property
    def line(self) -> Floats:
        """The fitted value of each row."""
        return math.log(self.force) + self.exponent * self.log_infected

    @property
    def published_error(self) -> float:
        """What Table 1 prints as "SE α": α / (r·√(N − 1))."""
        return self.exponent / (self.correlation * math.sqrt(len(self.days) - 1))


def regress(
    smoothed: Floats, infected: Floats, start: int, end: int, *, fix_exponent: bool = False
) -> Regression:
    """Fit with the K of the highest correlation or, with α fixed at 1, of the least residuals.

    Declines where the best K lies on a bound of the search, since the data then do not give one.
    """
    days = np.arange(start, end + 1)
    increment = smoothed[days + 1] - smoothed[days]
    usable = (increment > SMALLEST_INCREMENT) & (infected[days] >= 1)
    days, increment = days[usable], increment[usable]
    if len(days) < FEWEST_DAYS:
        raise ModelError(f"it has fewer than {FEWEST_DAYS} days with a count")
    total, log_infected = smoothed[days], np.log(infected[days])
    across = log_infected - log_infected.mean()
    if across.std() < 1e-6 or np.ptp(total) == 0:
        raise ModelError("the number of infected does not change in it")

    def size(log_headroom: Floats) -> Floats:
        return total.max() + np.exp(log_headroom) * np.ptp(total)

    def response(log_headroom: Floats) -> Floats:
        return np.log(increment) - np.log1p(-total / size(log_headroom)[..., None])

    def correlation(rows: Floats) -> Floats:
        return divide(rows @ across / len(days), rows.std(axis=-1) * across.std(), otherwise=0)

    def cost(log_headroom: Floats) -> Floats:
        rows = response(log_headroom)
        return (rows - across).var(axis=-1) if fix_exponent else -correlation(rows)

    best = zoom(cost, np.linspace(*_LOG_HEADROOM, 61), rounds=4)
    if best > _LOG_HEADROOM[1] - 0.01:
        raise ModelError("growth does not slow as the total rises, so K has no upper limit")
    if best < _LOG_HEADROOM[0] + 0.01:
        raise ModelError("K cannot be told apart from the total already counted")
    rows = response(best)
    exponent = 1.0 if fix_exponent else float(rows @ across / (across @ across))
    if not 0 < exponent < 10 or correlation(rows) <= 0:
        raise ModelError("the counts do not follow the number of infected")
    residuals = rows - exponent * log_infected
    error = math.sqrt(residuals.var() / across.var() / (len(days) - 2))
    return Regression(
        start=start,
        end=end,
        exponent=exponent,
        force=math.exp(residuals.mean()),
        size=float(size(best)),
        correlation=float(correlation(rows)),
        exponent_error=None if fix_exponent else error,
        dropped=float(1 - usable.mean()),
        days=days,
        log_infected=log_infected,
        log_increment=rows,
    )
