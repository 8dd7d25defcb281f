"""The HIT indicators of a real series, with 95% intervals.

A day's count with mean μ is taken to have variance μ + c²μ²: chance, and overdispersion c², which
is estimated from how far recent reports lie from those of a week before them. Longer periods
and rates have their intervals from `period_noise`.
"""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import ndtr, stdtrit

from models.arrays import Floats, divide, next_true, shift, take, trailing_sum
from models.artefacts import Adjusted, as_published
from models.calendar import WEEK
from models.curve import centred, led_in, trailing_level
from models.gaps import SHORT_GAP_PERIODS
from models.hit import Reconstruction, reconstruct
from models.period_noise import period_errors
from models.periods import bridged

__all__ = ["DISPERSION_DAYS", "WEEK", "Rates", "chance_above", "estimate", "interval"]

DISPERSION_DAYS = 35
# Student's t allows for c² being estimated from few reports, as it is where they come weekly.
_T_QUANTILE = stdtrit(np.maximum(np.arange(DISPERSION_DAYS + 1), 3), 0.975)
_NORMAL_QUANTILE = 1.959964


@dataclass(frozen=True)
class Rates:
    """I, H, γ and Γ by the day that they describe, with the standard errors of log H and log Γ.

    `late_error` is the nowcast's part of `total_rate_error`.
    """

    infections: Floats
    holders: Floats
    daily_rate: Floats
    total_rate: Floats
    holders_error: Floats
    total_rate_error: Floats
    late_error: Floats = field(default_factory=lambda: np.zeros(()))


def estimate(counts: Adjusted, delay: int, *, raw: bool = False) -> Rates:
    """The paper's formulas on counts as published (`raw`), or their robust form on adjusted ones.

    The robust γ(d) is I over H, each averaged over the week (or longer period) up to d, which
    cancels any weekday pattern. Cases that appear while there are no holders count as imported and
    add nothing to Γ. H is that of the smooth curve of counts, so it has no weekly ripple.
    """
    if not raw:
        counts = replace(counts, new=bridged(counts))
    rates = _point_rates(counts, delay, raw)
    if raw or (counts.period_days == 1 and not counts.is_rate):
        holders_error, rate_error = _daily_errors(counts, rates, delay, 1 if raw else WEEK)
    else:
        holders_error, rate_error = period_errors(counts, rates.level, delay)
    on_rate = np.broadcast_to(0.0, rate_error.shape)
    if not raw and counts.log_error.any():
        on_holders, on_rate = _nowcast_errors(counts, rates, delay)
        holders_error, rate_error = (
            np.hypot(holders_error, on_holders),
            np.hypot(rate_error, on_rate),
        )
    return Rates(
        rates.infections,
        rates.holders,
        rates.daily_rate,
        rates.total_rate,
        holders_error,
        rate_error,
        on_rate,
    )


def interval(value: Floats, error: Floats) -> tuple[Floats, Floats]:
    """The 95% interval of a positive value, from the standard error of its logarithm."""
    # Past a factor of e³ the interval says nothing more, and would only overflow.
    factor = np.where(value > 0, np.exp(np.minimum(_NORMAL_QUANTILE * error, 3)), np.nan)
    return value / factor, value * factor


def chance_above(value: Floats, error: Floats, threshold: float) -> Floats:
    """The probability that the true value lies above `threshold`, as its interval has it."""
    return np.asarray(ndtr(divide(np.log(np.maximum(value, 1e-9) / threshold), error)))


@dataclass(frozen=True)
class _PointRates(Reconstruction):
    """`mean_cases` is the mean of the infections in each Γ, and `level` the pooled count."""

    mean_cases: Floats
    level: Floats


def _point_rates(counts: Adjusted, delay: int, raw: bool) -> _PointRates:
    lead = 2 * delay + WEEK
    if raw:
        new = level = curve = led_in(as_published(counts), counts.from_zero, lead)
    else:
        level = trailing_level(counts, lead)
        curve = centred(level, max(counts.period_days, WEEK))
        new = curve if counts.period_days > 1 else led_in(counts.new, counts.from_zero, lead)
    pooled = reconstruct(level, delay, from_zero=False)
    total_rate = pooled.total_rate
    if not raw:
        imported = (pooled.holders == 0) & (pooled.infections > 0)
        total_rate = trailing_sum(np.where(imported, 0, pooled.daily_rate), delay)
    parts = (
        shift(new, -delay),
        shift(trailing_sum(curve, delay), 1 - delay),
        pooled.daily_rate,
        total_rate,
        trailing_sum(pooled.infections, delay) / delay,
        level,
    )
    return _PointRates(*(part[..., lead:] for part in parts))


def _daily_errors(
    counts: Adjusted, rates: _PointRates, delay: int, width: int
) -> tuple[Floats, Floats]:
    """The standard errors of log H and log Γ, where `width` days are pooled."""
    if counts.is_rate:
        return np.full(counts.new.shape, np.nan), np.full(counts.new.shape, np.nan)
    dispersion, widening = _dispersion(counts, delay)
    # The share of each day's count in Γ: a window of Δ days, smoothed by the pooling.
    shares = np.convolve(np.ones(delay) / delay, np.ones(width) / width)
    rate_variance = (shares**2).sum() * (divide(1, rates.mean_cases) + shift(dispersion, -delay))
    # The newest days of H are smoothed from one side only, which takes out no noise.
    smoothed = np.where(np.isnan(shift(rates.holders, -(width // 2))), 1 / delay, shares @ shares)
    holders_variance = smoothed * (divide(delay, rates.holders) + shift(dispersion, 1 - delay))
    return (
        np.sqrt(holders_variance) * shift(widening, 1 - delay),
        np.sqrt(rate_variance) * shift(widening, -delay),
    )


def _nowcast_errors(counts: Adjusted, rates: _PointRates, delay: int) -> tuple[Floats, Floats]:
    """How far log H and log Γ move if the nowcast is out by one standard error on all its days."""
    uncertain = counts.log_error.reshape(-1, counts.new.shape[-1]).any(axis=0)
    reach = 2 * delay + (SHORT_GAP_PERIODS + 1) * max(counts.period_days, WEEK)
    start = max(0, int(np.argmax(uncertain)) - reach)
    recent = counts.since(start)
    moved = _point_rates(replace(recent, new=recent.new * np.exp(recent.log_error)), delay, False)
    errors = np.zeros((2, *counts.new.shape))
    errors[0, ..., start:] = _log_distance(moved.holders, rates.holders[..., start:])
    errors[1, ..., start:] = _log_distance(moved.total_rate, rates.total_rate[..., start:])
    return errors[0], errors[1]


def _log_distance(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.abs(np.log(np.where(one > 0, divide(one, other, otherwise=1), 1))))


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
