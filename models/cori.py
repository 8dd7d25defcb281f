"""The reproduction number of Cori, Ferguson, Fraser and Cauchemez (2013), as in EpiEstim."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc, gammainccinv, gammaincinv, ndtri

from models.arrays import Bools, Floats, trailing_sum
from models.limits import require_between

_PRIOR_SHAPE, _PRIOR_RATE = 1.0, 0.2  # Mean 5 and deviation 5.
_FEWEST_CASES = 12  # With these the posterior's deviation is under 30% of its mean.
_MOST_UNKNOWN_WEIGHT = 0.01
_LARGE_SHAPE = 20


@dataclass(frozen=True)
class CoriEstimate:
    """The posterior mean and 95% interval for the window that ends on each day.

    Where `reliable` is false there are too few cases, or too few earlier ones to have caused them,
    and the estimate mostly repeats the prior of 5.
    """

    mean: Floats
    low: Floats
    high: Floats
    reliable: Bools


def serial_interval(mean: float = 4.8, deviation: float = 2.3) -> Floats:
    """The probability of 0, 1, 2, … days: one day plus a gamma variable, split between whole days.

    Each weight is a second difference of the mean excess E[max(X − x, 0)]. This equals EpiEstim's
    formula, and stays accurate far into the tail.
    """
    require_between("The mean serial interval", mean, 1.1, 60)
    require_between("The deviation of the serial interval", deviation, 0.1, 60)
    shape, scale = ((mean - 1) / deviation) ** 2, deviation**2 / (mean - 1)
    longest = min(int(scale * gammainccinv(shape, 1e-16)) + 2, 2000)
    days = np.arange(-2.0, longest + 1)
    scaled = np.maximum(days, 0) / scale
    excess = (mean - 1) * gammaincc(shape + 1, scaled) - days * gammaincc(shape, scaled)
    weights = np.maximum(np.diff(excess, 2), 0)
    weights[0] = 0
    return weights


def estimate_rt(
    new: Floats,
    window: int = 7,
    mean_interval: float = 4.8,
    interval_deviation: float = 2.3,
    *,
    from_zero: bool = True,
) -> CoriEstimate:
    """Rt from daily cases, with negative counts taken as 0.

    It is unknown where a day of the window is, or where unknown days carry over 1% of the serial
    interval. `from_zero` says that there were no cases before the series starts.
    """
    require_between("The window", window, 1, 365)
    weights = serial_interval(mean_interval, interval_deviation)
    days = new.shape[-1]

    def weighted_past(values: Floats) -> Floats:
        return np.apply_along_axis(lambda row: np.convolve(row, weights)[:days], -1, values)

    cases, unknown = np.maximum(new, 0), np.isnan(new)
    pressure = weighted_past(np.where(unknown, 0, cases))
    unknown_weight = weighted_past(unknown.astype(float)) if unknown.any() else np.zeros(days)
    if not from_zero:
        unknown_weight = unknown_weight + 1 - weighted_past(np.ones(days))
    pressure = np.where(unknown_weight > _MOST_UNKNOWN_WEIGHT, np.nan, pressure)
    counted, expected = trailing_sum(cases, window), trailing_sum(pressure, window)
    shape, rate = _PRIOR_SHAPE + counted, _PRIOR_RATE + expected
    # No window holds the first day, which has no past, or ends within one mean serial interval.
    rate[..., : max(window, int(mean_interval))] = np.nan
    return CoriEstimate(
        mean=shape / rate,
        low=gamma_quantile(shape, 0.025) / rate,
        high=gamma_quantile(shape, 0.975) / rate,
        reliable=(counted >= _FEWEST_CASES) & (rate >= _PRIOR_RATE + 1),
    )


def days_after_total_rate(delay: int, window: int = 7) -> int:
    """How many days to move Rt back, so that it and Γ(d) are centred on the same reports.

    Γ(d) rests on the reports of days d + 1 to d + Δ, and Rt(t) on those up to day t.
    """
    return (delay + window) // 2


def gamma_quantile(shape: Floats, level: float) -> Floats:
    """The quantile of a gamma distribution of scale 1, to a relative 1e-7 at the levels used here.

    Exact quantiles would take most of an estimate's time, so large shapes use the Cornish–Fisher
    expansion in powers of 1/√shape.
    """
    z = ndtri(level)
    series = (
        -(3753 * z**7 + 4353 * z**5 - 289517 * z**3 - 289717 * z) / 146966400,
        (12 * z**6 - 243 * z**4 - 923 * z**2 + 1472) / 204120,
        (9 * z**5 + 256 * z**3 - 433 * z) / 38880,
        -(3 * z**4 + 7 * z**2 - 16) / 810,
        (z**3 - 7 * z) / 36,
        (z**2 - 1) / 3,
        z,
        1,
    )
    quantile = shape * np.polyval(series, 1 / np.sqrt(shape))
    small = shape < _LARGE_SHAPE
    distinct, place = np.unique(shape[small], return_inverse=True)
    quantile[small] = gammaincinv(distinct, level)[place]
    return quantile
