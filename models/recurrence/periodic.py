"""Rates that vary from day to day (35): a weekly rhythm, and a switch between two phases."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.errors import ModelError
from models.limits import MOST_CASES, require_between
from models.recurrence.basic import LONGEST_HORIZON, fit_basic
from models.recurrence.descent import descend
from models.recurrence.equation import INFECTION_RATES, ISOLATION_RATES, Recurrence
from models.recurrence.window import Curve, Window

LONGEST_WINDOW = 366


@dataclass(frozen=True)
class Cycle:
    """The factor 1 + amplitude·sin(2π(n − offset) / period), n days into the window."""

    amplitude: float
    period: float
    offset: float


@dataclass(frozen=True)
class Switch:
    """The rates move from those of `before` over `transition` days centred on `day`.

    `day` counts like the window's start. `boost` multiplies the initial values, for the imported
    cases that start an epidemic.
    """

    before: Recurrence
    day: float
    transition: float
    boost: float


@dataclass(frozen=True)
class PeriodicFit:
    """`model` holds the mean a and b: those of the second phase, if there is a `switch`.

    The cycles change the long-run growth, so the root of `model` is only near it.
    `infection_rates` and `isolation_rates` are a(n) and b(n) on the days of `curve`.
    """

    model: Recurrence
    curve: Curve
    at_bound: tuple[str, ...]
    infection_cycle: Cycle
    isolation_cycle: Cycle
    switch: Switch | None
    infection_rates: Floats
    isolation_rates: Floats


class _Point(NamedTuple):
    """What the search varies. A cycle is a sine plus a cosine, which is smooth at amplitude 0."""

    infection: float
    isolation: float
    infection_sine: float = 0.0
    infection_cosine: float = 0.0
    infection_period: float = 7.0
    isolation_sine: float = 0.0
    isolation_cosine: float = 0.0
    isolation_period: float = 7.0
    early_infection: float = 0.0
    early_isolation: float = 0.5
    switch_day: float = 0.0
    transition: float = 7.0
    boost: float = 1.0


_ONE_PHASE = _Point._fields.index("early_infection")
_RATES = (INFECTION_RATES, ISOLATION_RATES)
_CYCLE = ((-0.7, 0.7), (-0.7, 0.7), (3.0, 14.0))


def fit_periodic(window: Window, latent: int = 7, horizon: int = 0) -> PeriodicFit:
    """Fit a and b, each with a cycle of its own. Never worse than the basic fit."""
    _check(window, horizon)
    return _result(_best_periodic(window, latent), window, latent, horizon)


def fit_two_phase(window: Window, latent: int = 7, horizon: int = 0) -> PeriodicFit:
    """Fit two pairs of rates, the switch between them and the cycles.

    Never worse than the periodic fit on the same window.
    """
    _check(window, horizon)
    days = len(window.daily)
    if days < 2 * latent + 14:
        raise ModelError(
            f"Two phases need at least {2 * latent + 14} days, and the window has {days}. "
            "Widen it, or shorten the latent period."
        )
    one_phase = _Point(*_best_periodic(window, latent))
    starts = [
        one_phase._replace(
            early_infection=one_phase.infection,
            early_isolation=one_phase.isolation,
            switch_day=days / 2,
        )
    ]
    weekly = np.convolve(window.daily, np.ones(7), mode="same")
    for turn in (np.argmax(weekly), np.argmin(weekly[3:-3]) + 3, days / 3, 2 * days / 3):
        day = int(np.clip(turn, latent + 4, days - latent - 4))
        for isolation in (0.15, 0.5):
            starts.append(
                _Point(
                    infection=_matching_infection(weekly[day:-3], isolation, latent),
                    isolation=isolation,
                    early_infection=_matching_infection(weekly[3 : day + 1], isolation, latent),
                    early_isolation=isolation,
                    # Infections turn a latent period before the cases do.
                    switch_day=day - latent,
                )
            )
    bounds = (*_RATES, *_CYCLE, *_CYCLE, *_RATES, (1, days - 2), (1, 28), (1, 10))
    best = descend(window, lambda points: _paths(points, window, latent, days), starts, bounds)
    return _result(best, window, latent, horizon)


def _check(window: Window, horizon: int) -> None:
    require_between("The horizon", horizon, 0, LONGEST_HORIZON)
    if len(window.daily) > LONGEST_WINDOW:
        raise ModelError(f"A periodic fit takes at most {LONGEST_WINDOW} days. Narrow the window.")


def _best_periodic(window: Window, latent: int) -> Floats:
    basic = fit_basic(window, latent).model
    starts = [_Point(basic.infection_rate, basic.isolation_rate)]
    for isolation in (0.1, 0.3, 0.7):
        starts.append(_Point(_infection_for(basic.root, isolation, latent), isolation))
    days = len(window.daily)
    return descend(
        window,
        lambda points: _paths(points, window, latent, days),
        [start[:_ONE_PHASE] for start in starts],
        (*_RATES, *_CYCLE, *_CYCLE),
    )


def _infection_for(root: float, isolation: float, latent: int) -> float:
    """The a that has this leading root."""
    return float(np.clip(root**latent * (root - 1 + isolation), *INFECTION_RATES))


def _matching_infection(weekly: Floats, isolation: float, latent: int) -> float:
    """The a that leads from the first of these weekly sums to the last."""
    root = (max(weekly[-1], 1) / max(weekly[0], 1)) ** (1 / len(weekly))
    return _infection_for(root, isolation, latent)


def _rates(points: Floats, days: int) -> tuple[Floats, Floats]:
    """a(n) and b(n), with a column for each column of `points`."""
    day = np.arange(days)[:, None]
    means = points[:2, None]
    if len(points) > _ONE_PHASE:
        early, (switch_day, transition) = points[8:10, None], points[10:12]
        done = np.clip((day - switch_day) / transition + 0.5, 0, 1)
        means = early + (means - early) * done**2 * (3 - 2 * done)

    def factor(sine: Floats, cosine: Floats, period: Floats) -> Floats:
        angle = 2 * np.pi * day / period
        return 1 + sine * np.sin(angle) + cosine * np.cos(angle)

    return means[0] * factor(*points[2:5]), np.minimum(means[1] * factor(*points[5:8]), 1)


def _paths(points: Floats, window: Window, latent: int, days: int) -> Floats:
    """Solve (35) through the ill at large: z(n+1) = (1 − b(n))·z(n) + a(n−q)·z(n−q), x = b·z."""
    infection, isolation = _rates(points, days)
    kept = 1 - isolation
    boost = points[-1] if len(points) > _ONE_PHASE else 1
    at_large = np.empty(infection.shape)
    at_large[: latent + 1] = boost * window.initial(latent + 1)[:, None] / isolation[: latent + 1]
    with np.errstate(over="ignore", invalid="ignore"):
        for day in range(latent, days - 1):
            newly_ill = infection[day - latent] * at_large[day - latent]
            at_large[day + 1] = kept[day] * at_large[day] + newly_ill
        return np.fmin(isolation * at_large, MOST_CASES)


def _result(best: Floats, window: Window, latent: int, horizon: int) -> PeriodicFit:
    point = _Point(*best.tolist())
    days = len(window.daily) + horizon
    model = Recurrence(point.infection, point.isolation, latent)
    switch = None
    if len(best) > _ONE_PHASE:
        before = Recurrence(point.early_infection, point.early_isolation, latent)
        switch = Switch(before, window.start + point.switch_day, point.transition, point.boost)
    infection, isolation = _rates(best[:, None], days)
    return PeriodicFit(
        model=model,
        curve=window.compare(_paths(best[:, None], window, latent, days)[:, 0]),
        at_bound=model.at_bound,
        infection_cycle=_cycle(
            point.infection_sine, point.infection_cosine, point.infection_period
        ),
        isolation_cycle=_cycle(
            point.isolation_sine, point.isolation_cosine, point.isolation_period
        ),
        switch=switch,
        infection_rates=infection[:, 0],
        isolation_rates=isolation[:, 0],
    )


def _cycle(sine: float, cosine: float, period: float) -> Cycle:
    offset = np.arctan2(-cosine, sine) * period / (2 * np.pi)
    return Cycle(float(np.hypot(sine, cosine)), period, float(offset % period))
