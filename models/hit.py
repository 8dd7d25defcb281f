"""Nesterov's HIT model: hidden holders and infection rates from case counts, and back.

Equation numbers are those of "Online prediction of COVID19 dynamics. Belgian case study" (2020).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from models.arrays import Floats, divide, shift, trailing_sum
from models.errors import ModelError


@dataclass(frozen=True)
class Reconstruction:
    """I(d), H(d), γ(d) and Γ(d), indexed by the day d that they describe.

    The last Δ days are unknown (the last Δ − 1, for H): their cases are yet to be reported.
    """

    infections: Floats
    holders: Floats
    daily_rate: Floats
    total_rate: Floats


def reconstruct(new: Floats, delay: int, *, from_zero: bool = True) -> Reconstruction:
    """Equations (2.8)–(2.10), and Γ(d) = γ(d − Δ + 1) + … + γ(d), from daily cases C.

    I(d) = C(d + Δ), H(d) = C(d) + … + C(d + Δ − 1) and γ = I / H, which is 0 where both are 0 and
    unknown where only H is. `from_zero` says that there were no cases before the series starts.
    """
    before = np.full((*new.shape[:-1], delay), 0.0 if from_zero else np.nan)
    cases = np.concatenate([before, new], axis=-1)
    infections = shift(cases, -delay)
    holders = shift(trailing_sum(cases, delay), 1 - delay)
    # Reports as published can make H negative; the paper's formula is kept for them.
    daily_rate = divide(infections * np.sign(holders), np.abs(holders))
    daily_rate[(holders == 0) & (infections == 0)] = 0
    total_rate = trailing_sum(daily_rate, delay)
    return Reconstruction(
        *(part[..., delay:] for part in (infections, holders, daily_rate, total_rate))
    )


def project(totals: Floats, daily_rates: ArrayLike, delay: int) -> Floats:
    """Continue the totals T by (6.3), one day per rate: T(d+1) = T(d) + γ·(T(d) − T(d − Δ)).

    The step from d to d + 1 takes the rate of day d − Δ + 1, so the first of `daily_rates` belongs
    to Δ − 1 days before the last total. T is 0 before the series. Returns the new days alone.
    """
    if len(totals) == 0 or np.isnan(totals[-delay - 1 :]).any():
        raise ModelError(f"A projection needs the cases of the last {delay} days.")
    path = [0.0] * delay + totals[-delay - 1 :].tolist()
    known = len(path)
    for rate in np.asarray(daily_rates, float).tolist():
        path.append(path[-1] + rate * (path[-1] - path[-1 - delay]))
    return np.array(path[known:])
