"""The recurrence with constant coefficients: its roots and its solutions."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from models.arrays import Floats
from models.growth import leading_root
from models.limits import MOST_CASES, require_between

INFECTION_RATES = (0.0, 2.0)
ISOLATION_RATES = (0.01, 0.99)
LATENT_DAYS = (1, 21)


def latent_shares(latent: int, spread: int = 0) -> Floats:
    """c_1, c_2, …: the share of the infected who fall ill 1, 2, … days later.

    They form a triangle from `latent` − `spread` to `latent` + `spread` days, so their mean is
    `latent`. The spread is narrowed where it would reach before the first day.
    """
    require_between("The latent period q", latent, *LATENT_DAYS)
    require_between("The spread of the latent period", spread, 0, LATENT_DAYS[1])
    spread = min(spread, latent - 1)
    weights = np.maximum(0, spread + 1 - np.abs(np.arange(1, latent + spread + 1) - latent))
    return weights / weights.sum()


@dataclass(frozen=True)
class Recurrence:
    """x(n+1) = (1 − b)·x(n) + a·Σ c_k·x(n − k): equation (7), or (3) when `spread` is 0.

    `infection_rate` is a, `isolation_rate` is b and `latent` is q.
    """

    infection_rate: float
    isolation_rate: float
    latent: int = 7
    spread: int = 0

    def __post_init__(self) -> None:
        require_between("The infection rate a", self.infection_rate, *INFECTION_RATES)
        require_between("The isolation rate b", self.isolation_rate, *ISOLATION_RATES)
        latent_shares(self.latent, self.spread)

    @property
    def shares(self) -> Floats:
        return latent_shares(self.latent, self.spread)

    @property
    def coefficients(self) -> Floats:
        """a_0, a_1, … of (7). A solution needs as many initial values."""
        return np.concatenate([[1 - self.isolation_rate], self.infection_rate * self.shares])

    @property
    def reproduction(self) -> float:
        """R0 = a / b (Lemma 9)."""
        return self.infection_rate / self.isolation_rate

    @property
    def at_bound(self) -> tuple[str, ...]:
        """Which of "a" and "b" lie on a limit of their range."""
        rates = (
            ("a", self.infection_rate, INFECTION_RATES),
            ("b", self.isolation_rate, ISOLATION_RATES),
        )
        return tuple(
            name for name, rate, (low, high) in rates if min(rate - low, high - rate) < 5e-4
        )

    @property
    def root(self) -> float:
        """The leading root r: in the long run, the factor by which cases change each day."""
        return leading_root(self.coefficients)

    @property
    def roots(self) -> NDArray[np.complex128]:
        """All roots of the characteristic polynomial (8), the largest in modulus first."""
        roots = np.roots(np.concatenate([[1], -self.coefficients])).astype(complex)
        return roots[np.argsort(-np.abs(roots), kind="stable")]

    def iterate(self, initial: Floats, days: int, shocks: Floats | None = None) -> Floats:
        """x(0), …, x(days − 1) from its first values; `shocks` are the ξ(n) of (31)."""
        terms = [(-1 - lag, share) for lag, share in enumerate(self.coefficients.tolist()) if share]
        added = [0.0] * days if shocks is None else shocks.tolist()
        path = initial[:days].tolist()
        for day in range(len(path) - 1, days - 1):
            value = added[day]
            for back, share in terms:
                value += share * path[back]
            path.append(min(value, MOST_CASES))
        return np.array(path, float)

    def green(self, days: int) -> Floats:
        """The Green function g(0), …, g(days − 1): the echo of one extra case."""
        return self.iterate(np.append(np.zeros(len(self.coefficients)), 1), days)
