"""The reproduction number and the growth rate from daily cases, after Homem's "Viraly".

Every estimate is dated by the last report that it uses.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel, lambertw

from models.arrays import Floats, divide, shift, trailing_sum
from models.limits import require_between


def activity_ratio(new: Floats, duration: int, *, from_zero: bool = True) -> Floats:
    """A day's cases over the mean of the T days before it. For T = Δ this is Δ·γ(t − Δ).

    Like γ, it is 0 where both are 0. `from_zero` says that no cases came before the series.
    """
    require_between("The infectious period", duration, 1, 365)
    before = np.full((*new.shape[:-1], duration), 0.0 if from_zero else np.nan)
    active = trailing_sum(np.concatenate([before, new], axis=-1), duration)[..., duration - 1 : -1]
    return np.where((active == 0) & (new == 0), 0, divide(duration * new, active))


def growth_rate(new: Floats, window: int = 7, smoothing: int = 7) -> Floats:
    """λ: the least-squares slope of log cases over each `window` days; unknown if one has none.

    Cases are first summed over `smoothing` days. That leaves the slope of an exponential as it is,
    and removes the weekday pattern and the empty weekends.
    """
    require_between("The regression window", window, 2, 365)
    require_between("The smoothing", smoothing, 1, 365)
    cases = trailing_sum(new, smoothing)
    logs = np.log(np.where(cases > 0, cases, np.nan))
    centred = (window - 1) / 2 - np.arange(window)
    slope = np.zeros(new.shape)
    for lag, weight in enumerate(centred / (centred @ centred)):
        slope += weight * shift(logs, lag)
    return slope


def reproduction_from_growth(growth: ArrayLike, duration: float) -> Floats:
    """R = λT / (1 − exp(−λT)), which is 1 at λ = 0."""
    return 1 / exprel(-np.asarray(growth, float) * duration)


def growth_from_reproduction(reproduction: ArrayLike, duration: float) -> Floats:
    """λ = (R + W(−R·exp(−R))) / T; unknown unless R is positive.

    Lambert's W is on branch 0 above R = 1 and on branch −1 below; the other gives λ = 0.
    """
    given = np.asarray(reproduction, float)
    number = np.where(given > 0, given, np.nan)
    excess = number - 1
    exact = number + lambertw(-number * np.exp(-number), np.where(excess < 0, -1, 0), 1e-14).real
    # The branches meet at R = 1, where W loses half of its digits and a series is better.
    series = excess * (2 - excess * (2 / 3 - excess * (4 / 9 - excess * 44 / 135)))
    return np.where(np.abs(excess) < 0.01, series, exact) / duration
