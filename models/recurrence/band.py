"""The recurrence under random shocks (Theorem 15)."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats
from models.limits import MOST_CASES, require_between
from models.recurrence.equation import Recurrence

_UNIFORM_VARIANCE = 1 / 3


@dataclass(frozen=True)
class Band:
    """x ± K·v, the deviation v and one random path. None of them is shown below 0.

    The size of the shocks is chosen, not estimated, so this is not a calibrated interval.
    """

    lower: Floats
    upper: Floats
    deviation: Floats
    sample: Floats


def random_band(
    model: Recurrence, daily: Floats, noise: float = 0.2, width: float = 2.0, seed: int = 0
) -> Band:
    """The band around the model's solution `daily`, with ε = `noise` and K = `width`.

    Day n gets the shock ε·η·x(n), with η uniform on [−1, 1]. By (33) the variance is
    v(n)² = ε²/3 · Σ g(n − k + q)²·x(k)², over k from q to n − 1.
    """
    require_between("The noise ε", noise, 0, 1)
    require_between("The width K", width, 0, 10)
    days, given = len(daily), len(model.coefficients)
    variance = np.zeros(days)
    if days > given:
        echoes = np.convolve(model.green(days)[given:] ** 2, daily[given - 1 :] ** 2)
        variance[given:] = noise**2 * _UNIFORM_VARIANCE * echoes[: days - given]
    deviation = np.sqrt(variance)
    shocks = noise * np.random.default_rng(seed).uniform(-1, 1, days) * daily
    return Band(
        lower=np.maximum(daily - width * deviation, 0),
        upper=np.minimum(daily + width * deviation, MOST_CASES),
        deviation=deviation,
        sample=np.maximum(model.iterate(daily[:given], days, shocks), 0),
    )
