"""Solving and fitting the recurrence with constant coefficients."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats
from models.limits import require_between
from models.recurrence.equation import INFECTION_RATES, ISOLATION_RATES, Recurrence, latent_shares
from models.recurrence.window import Curve, Window
from models.search import zoom

LONGEST_HORIZON = 730
_ANY_A = INFECTION_RATES[1] * np.linspace(0, 1, 41) ** 2
# For each round of b. The later ones start near the valley's floor, and so need fewer.
_ROUNDS_OF_A = (5, 3, 2)


@dataclass(frozen=True)
class BasicFit:
    """`at_bound` names the rates, "a" or "b", that ended on a limit: R0 then means little."""

    model: Recurrence
    curve: Curve
    at_bound: tuple[str, ...]


def solve(model: Recurrence, window: Window, horizon: int = 0) -> Curve:
    """The model's cases over the window and `horizon` days more, from the initial values (4)."""
    require_between("The horizon", horizon, 0, LONGEST_HORIZON)
    initial = window.initial(len(model.coefficients))
    return window.compare(model.iterate(initial, len(window.daily) + horizon))


def fit_basic(window: Window, latent: int = 7, spread: int = 0, horizon: int = 0) -> BasicFit:
    """The a and b with the least sum of relative daily and cumulative errors.

    The minimum lies in a long, narrow valley of nearly constant r, in which general optimisers
    stall. So the best a is found for each b, and b is searched along the valley's floor.
    """
    shares = latent_shares(latent, spread)
    initial = window.initial(len(shares) + 1)

    def cost(infection: Floats, isolation: Floats) -> Floats:
        kept = np.broadcast_to(1 - isolation, infection.shape).ravel()
        with np.errstate(over="ignore", invalid="ignore"):
            paths = _paths(initial, len(window.daily), infection.ravel(), kept, shares)
            costs = window.objective(paths)
        return np.where(np.isnan(costs), np.inf, costs).reshape(infection.shape)

    # Each round's best point on the valley's floor, as (cost, a, b), and all its a and b.
    found: list[tuple[float, float, float]] = []
    floors: list[tuple[Floats, Floats]] = []

    def valley_floor(isolation: Floats) -> Floats:
        anywhere = np.tile(_ANY_A, (len(isolation), 1))
        grid = _near_floor(*floors[-1], isolation) if floors else anywhere
        rounds = _ROUNDS_OF_A[len(floors)]
        infection = zoom(lambda tried: cost(tried, isolation[:, None]), grid, rounds)
        costs = cost(infection, isolation)
        found.append(min(zip(costs.tolist(), infection.tolist(), isolation.tolist(), strict=True)))
        floors.append((infection, isolation))
        return costs

    def edge(isolation: Floats) -> Floats:
        """With a = 0, the last initial value only fades."""
        paths, last = np.empty((len(window.daily), len(isolation))), len(initial) - 1
        paths[: last + 1], paths[last + 1 :] = initial[:, None], 1 - isolation
        np.cumprod(paths[last:], axis=0, out=paths[last:])
        return window.objective(paths)

    # A call costs more than its points do, so the rounds are few and wide.
    zoom(valley_floor, np.linspace(*ISOLATION_RATES, 34), len(_ROUNDS_OF_A) - 1, points=35)
    # The valley often ends on the edge a = 0, which is searched for itself.
    on_edge = zoom(edge, np.linspace(*ISOLATION_RATES, 99), rounds=3, points=73)[None]
    _, infection, isolation = min([(edge(on_edge).item(), 0.0, on_edge.item()), *found])
    model = Recurrence(infection, isolation, latent, spread)
    return BasicFit(model, solve(model, window, horizon), model.at_bound)


def _near_floor(infection: Floats, isolation: Floats, finer: Floats) -> Floats:
    """For each of the `finer` values of b, a row of a between the best a of its two neighbours."""
    after = np.clip(np.searchsorted(isolation, finer), 1, len(isolation) - 1)
    return np.sort(np.linspace(infection[after - 1], infection[after], 13, axis=-1))


def _paths(initial: Floats, days: int, infection: Floats, kept: Floats, shares: Floats) -> Floats:
    """Solutions for many pairs a and 1 − b at once, one in each column."""
    paths = np.empty((days, len(infection)))
    paths[: len(initial)] = initial[:, None]
    (shortest, rate), *others = (
        (lag, infection * share) for lag, share in enumerate(shares.tolist(), 2) if share
    )
    # The newly ill are known as many days ahead as the shortest latent period, plus one.
    for first in range(len(initial), days, shortest):
        block = paths[first : first + shortest]
        np.multiply(rate, paths[first - shortest : first][: len(block)], out=block)
        for lag, later_rate in others:
            block += later_rate * paths[first - lag : first][: len(block)]
        before = paths[first - 1]
        for day in block:
            day += kept * before
            before = day
    return paths
