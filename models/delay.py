"""The contamination delay Δ, from a day on which behaviour is known to have changed."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats
from models.errors import ModelError
from models.hit import reconstruct

REACH = 7
DELAYS = range(1, 22)

_SHORTEST_SIDE = 2
# Steady Poisson counts pass this bar in under one try in 20.
_CLEAR_SHARE = 0.45


@dataclass(frozen=True)
class Step:
    """The best single step in γ under one `delay`.

    `rates` is γ over the switch day ± 7 days. It is `before` up to `last_old_day` and `after` from
    then on, which accounts for the share `explained` of its variance.
    """

    delay: int
    rates: Floats
    last_old_day: int
    before: float
    after: float
    explained: float


@dataclass(frozen=True)
class DelayFit:
    """`delay` is None where there is no clear step; `reason` says what was found."""

    delay: int | None
    reason: str
    switch_day: int
    candidates: tuple[Step, ...]


def fit_delay(
    new: Floats, switch_day: int, *, from_zero: bool = True, delays: range = DELAYS
) -> DelayFit:
    """The Δ under which the switch day is the last at the old rate; the clearest, if several."""
    if not REACH <= switch_day < len(new) - REACH - 1:
        raise ModelError(
            f"The switch day needs {REACH} days of reports before it, and {REACH} plus the delay "
            "after it. Choose a day further from the ends of the series."
        )
    candidates = []
    for delay in delays:
        rates = reconstruct(new, delay, from_zero=from_zero).daily_rate
        rates = rates[switch_day - REACH : switch_day + REACH + 1]
        if not np.isnan(rates).any() and np.ptp(rates) > 1e-9:
            candidates.append(_best_step(rates, delay, switch_day - REACH))
    matching = [step for step in candidates if step.last_old_day == switch_day]
    best = max(matching, key=lambda step: step.explained, default=None)
    chosen = None
    if not candidates:
        reason = "No clear step: γ is unknown or constant around the switch day."
    elif best is None:
        reason = "No clear step: no delay puts the change in γ on the switch day."
    elif best.explained < _CLEAR_SHARE:
        reason = (
            f"No clear step: the best, with Δ = {best.delay}, explains only "
            f"{best.explained:.0%} of the variation in γ."
        )
    else:
        chosen = best.delay
        reason = (
            f"With Δ = {best.delay}, γ steps from {best.before:.3f} to {best.after:.3f} after the "
            f"switch day, which explains {best.explained:.0%} of its variation."
        )
    return DelayFit(chosen, reason, switch_day, tuple(candidates))


def _best_step(rates: Floats, delay: int, first_day: int) -> Step:
    def unexplained(old: int) -> float:
        return float(old * rates[:old].var() + (len(rates) - old) * rates[old:].var())

    old = min(range(_SHORTEST_SIDE, len(rates) - _SHORTEST_SIDE + 1), key=unexplained)
    return Step(
        delay=delay,
        rates=rates,
        last_old_day=first_day + old - 1,
        before=float(rates[:old].mean()),
        after=float(rates[old:].mean()),
        explained=1 - unexplained(old) / float(len(rates) * rates.var()),
    )
