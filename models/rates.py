"""The HIT indicators of a real series, with 95% intervals.

A day's count with mean μ is taken to have variance μ + c²μ²: chance, and overdispersion c², which
is estimated from how far recent reports lie from those of a week before them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtrit

from models.arrays import Floats, divide, next_true, shift, take, trailing_sum
from models.artefacts import Adjusted, as_published
from models.hit import reconstruct

WEEK = 7
DISPERSION_DAYS = 35
# Student's t allows for c² being estimated from few reports, as it is where they come weekly.
_T_QUANTILE = stdtrit(np.maximum(np.arange(DISPERSION_DAYS + 1), 3), 0.975)
_NORMAL_QUANTILE = 1.959964


@dataclass(frozen=True)
class Rates:
    """I, H, γ and Γ by the day that they describe, with the standard errors of log H and log Γ."""

    infections: Floats
    holders: Floats
    daily_rate: Floats
    total_rate: Floats
    holders_error: Floats
    total_rate_error: Floats


def estimate(counts: Adjusted, delay: int, *, raw: bool = False) -> Rates:
    """The paper's formulas on counts as published (`raw`), or their robust form on adjusted ones.

    The robust γ(d) is I over H, each summed over the week up to d, which cancels any weekday
    pattern. Cases that appear while there are no holders count as imported and add nothing to Γ.
    """
    lead = 2 * delay + WEEK
    before = np.where(counts.from_zero, 0.0, np.nan)[..., None].repeat(lead, axis=-1)
    new = np.concatenate([before, as_published(counts) if raw else counts.new], axis=-1)
    exact = reconstruct(new, delay, from_zero=False)
    width = 1 if raw else WEEK
    pooled = exact if raw else reconstruct(trailing_sum(new, WEEK) / WEEK, delay, from_zero=False)
    total_rate = pooled.total_rate
    if not raw:
        imported = (pooled.holders == 0) & (pooled.infections > 0)
        total_rate = trailing_sum(np.where(imported, 0, pooled.daily_rate), delay)

    def own(values: Floats) -> Floats:
        return values[..., lead:]

    dispersion, widening = _dispersion(counts, delay)
    # The share of each day's count in Γ: a window of Δ days, smoothed by the pooling.
    shares = np.convolve(np.ones(delay) / delay, np.ones(width) / width)
    mean_cases = own(trailing_sum(pooled.infections, delay)) / delay
    rate_variance = (shares**2).sum() * (divide(1, mean_cases) + shift(dispersion, -delay))
    holders_variance = divide(1, own(exact.holders)) + shift(dispersion, 1 - delay) / delay
    return Rates(
        infections=own(exact.infections),
        holders=own(exact.holders),
        daily_rate=own(pooled.daily_rate),
        total_rate=own(total_rate),
        holders_error=np.sqrt(holders_variance) * shift(widening, 1 - delay),
        total_rate_error=np.sqrt(rate_variance) * shift(widening, -delay),
    )


def interval(value: Floats, error: Floats) -> tuple[Floats, Floats]:
    """The 95% interval of a positive value, from the standard error of its logarithm."""
    # Past a factor of e³ the interval says nothing more, and would only overflow.
    factor = np.where(value > 0, np.exp(np.minimum(_NORMAL_QUANTILE * error, 3)), np.nan)
    return value / factor, value * factor


def chance_above(value: Floats, error: Floats, threshold: float) -> Floats:
    """The probability that the true value lies above `threshold`, as its interval has it."""
    return np.asarray(ndtr(divide(np.log(np.maximum(value, 1e-9) / threshold), error)))


def _dispersion(counts: Adjusted, delay: int) -> tuple[Floats, Floats]:
    """c² as known on each day, and the factor by which its own uncertainty widens an interval.

    The unit is the report, not the day: days that share one report are equal by construction.
    """
    days = np.arange(counts.new.shape[-1])
    previous = shift(counts.last_report.astype(float), 1, fill=-1).astype(np.intp)
    week_before = shift(counts.last_report.astype(float), WEEK, fill=-1).astype(np.intp)

    def per_report(daily: Floats) -> Floats:
        running = np.cumsum(np.nan_to_num(daily), axis=-1)
        return running - take(running, previous, fill=0)

    cases = per_report(counts.new)
    # Whole weeks of earlier cases are the yardstick, so that growth and weekdays both cancel.
    exposure = per_report(shift(trailing_sum(counts.new, WEEK * max(1, delay // WEEK)), 1))
    span = (days - previous).astype(float)
    cases_then, exposure_then, span_then = (take(v, week_before) for v in (cases, exposure, span))
    both, share = cases + cases_then, divide(exposure, exposure + exposure_then)
    chi_square = divide((cases - both * share) ** 2, both * share * (1 - share))
    usable = (counts.last_report == days) & ~np.isnan(chi_square)

    def recent(values: Floats) -> Floats:
        running = np.cumsum(np.where(usable, values, 0), axis=-1)
        return running - shift(running, DISPERSION_DAYS, fill=0)

    dispersion = divide(recent(chi_square - 1), recent(both / (span + span_then)), otherwise=0)
    pairs = recent(np.ones(usable.shape)).astype(np.intp)
    known = [np.maximum(dispersion, 0), _T_QUANTILE[pairs] / _NORMAL_QUANTILE]
    # A day inside a gap is known no sooner than the report that closes it.
    covering = next_true(counts.last_report == days)
    return take(known[0], covering), take(known[1], covering)
