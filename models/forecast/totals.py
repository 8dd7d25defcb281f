"""Quantiles of single days, and of calendar weeks as they will be reported.

A region that reports on Thursdays puts Friday to Thursday into its Sunday-to-Saturday week, so a
week's total covers the days between the last reports expected by two Saturdays.
"""

import numpy as np

from models.arrays import Floats, Ints, take, trailing_sum
from models.artefacts import Adjusted
from models.forecast.learning import PRIOR_SHAPE
from models.forecast.outlook import OUTLOOK_DAYS, Outlook, at_leads
from models.forecast.scores import CARRIED_ERROR, LEVELS, MEDIAN, widened

HORIZONS = 4
# Even tomorrow's count is uncertain by most of a week's error, as today's level is not known.
SHORTEST_LEAD = 6
SCHEDULE_WEEKS = 3
IRREGULARITY_WEEKS = 12
HABITUAL_SKIPS = 2
# Overdue cases may come with the next report, or be dated back, or never come: this is the share
# of them that each quantile of the first week holds.
OVERDUE_SHARE = np.interp(LEVELS, [0.2, 0.7], [0, 1])

_SIDE = np.sign(LEVELS - 0.5)


def daily_quantiles(outlook: Outlook) -> Floats:
    """Adjusted counts by region, day after the last report and level."""
    days = np.broadcast_to(np.arange(1, OUTLOOK_DAYS + 1), outlook.daily.shape)
    return _span_quantiles(outlook, days - 1, days, np.zeros(len(days)))


def trailing_quantiles(outlook: Outlook, adjusted: Adjusted) -> Floats:
    """Adjusted seven-day totals by region, last day and level, from the last report on."""
    known = np.nan_to_num(take(adjusted.new, adjusted.last_report[:, -1:] + np.arange(-6, 1)))
    median = trailing_sum(np.concatenate([known, outlook.daily], axis=-1), 7)[:, 6:]
    days = np.arange(OUTLOOK_DAYS + 1)
    error = outlook.level_error[:, None] * np.interp(days, [0, 7], [1, CARRIED_ERROR])
    offsets = widened(at_leads(outlook.offsets, days[None]), error)
    return np.maximum(np.expm1(np.log1p(median)[..., None] + offsets), 0)


def weekly_quantiles(outlook: Outlook, adjusted: Adjusted, saturday: int) -> Floats:
    """Reported counts by region, horizon and level, for the weeks after the day `saturday`.

    The bands are those of a week that has a report, except that the 95% band reaches down to 0
    for a region that often lets a week pass without one.
    """
    last = adjusted.last_report[:, -1:]
    # A region's schedule shows in the weeks up to its last report, not in the silence after it.
    silent_weeks = np.maximum(saturday - last, 0) // 7
    saturdays = saturday - 7 * (silent_weeks + np.arange(IRREGULARITY_WEEKS))
    ages = saturdays - take(adjusted.last_report.astype(float), saturdays, fill=-1).astype(int)
    lags = np.where(saturdays >= 0, ages % 7, ages[:, :1] % 7)
    usual_lag = np.median(lags[:, :SCHEDULE_WEEKS], axis=-1, keepdims=True).astype(int)
    cuts = np.maximum(saturday - usual_lag + 7 * np.arange(HORIZONS + 1) - last, 0)
    has_bands = outlook.offsets.any()
    reported = _week_sums(np.nan_to_num(adjusted.reported), saturdays)
    irregularity = _irregularity(reported, _week_sums(adjusted.new, saturdays - ages)) * has_bands
    weeks = _span_quantiles(outlook, cuts[:, :-1], cuts[:, 1:], irregularity)

    # Days that the source has not reached yet will get their own counts: they are not overdue.
    reached = ~np.isnan(adjusted.reported[:, saturday, None])
    overdue = _cases_by(outlook, cuts[:, :1]) * reached
    if has_bands:
        overdue = overdue * OVERDUE_SHARE
        weeks[:, 0] = _allow_for_timing(weeks[:, 0], outlook, saturday + 7 - last, lags, usual_lag)
        skips = ((ages >= 7) & (ages <= saturdays)).sum(axis=-1) >= HABITUAL_SKIPS
        weeks[skips] *= LEVELS > 0.025
    so_far = np.nansum(adjusted.reported[:, saturday + 1 :], axis=-1, keepdims=True)
    # A revision that outweighs the week so far is either undone or leaves no count to forecast.
    weeks[:, 0] += overdue + np.maximum(so_far, 0)
    unsure = np.nansum((adjusted.reported * adjusted.log_error)[:, saturday + 1 :], axis=-1)
    if has_bands and unsure.any():
        median = weeks[:, 0, MEDIAN, None]
        weeks[:, 0] = np.maximum(median + widened(weeks[:, 0] - median, unsure), 0)
    return weeks


def _allow_for_timing(
    rest: Floats, outlook: Outlook, days_left: Ints, lags: Ints, usual_lag: Ints
) -> Floats:
    """Widen the rest of the first week, whose last report may not come on the usual day.

    It may come as early or as late as those of recent weeks did, or on the week's very last day.
    """
    ordered = np.sort(np.pad(lags, ((0, 0), (0, 1))), axis=-1)
    possible = ordered[:, np.round((1 - LEVELS) * lags.shape[-1]).astype(int)]
    moved = _cases_by(outlook, days_left - possible) - _cases_by(outlook, days_left - usual_lag)
    median = rest[:, MEDIAN, None]
    return np.maximum(median + _SIDE * np.hypot(rest - median, np.maximum(_SIDE * moved, 0)), 0)


def _week_sums(daily: Floats, ends: Ints) -> Floats:
    return np.sum([take(daily, ends - day) for day in range(7)], axis=0)


def _irregularity(reported: Floats, regular: Floats) -> Floats:
    """How far recent weeks' log reported totals lay from seven days' worth of adjusted cases."""
    counted = (reported > 0) & ~np.isnan(regular)
    misses = np.abs(np.log1p(np.maximum(reported, 0)) - np.log1p(regular))
    total = np.where(counted, np.minimum(misses, 1), 0).sum(axis=-1)
    return total / np.maximum(counted.sum(axis=-1), 1)


def _cases_by(outlook: Outlook, days: Ints) -> Floats:
    """The median daily counts added up over so many `days` from the last report."""
    return take(np.cumsum(outlook.daily, axis=-1), days - 1, fill=0)


def _span_quantiles(outlook: Outlook, after: Ints, until: Ints, noise: Floats) -> Floats:
    """The total of the days in (`after`, `until`], counted from the last report, by level."""
    median = _cases_by(outlook, until) - _cases_by(outlook, after)
    length = until - after
    offsets = at_leads(outlook.offsets, np.maximum((after + until + 7) / 2, SHORTEST_LEAD))
    # The offsets are those of a seven-day total. Fewer days average out less of the daily noise.
    unaveraged = np.maximum(1 / np.maximum(length, 1) - 1 / 7, 0)
    variance = outlook.day_noise[:, None] ** 2 * unaveraged + noise[:, None] ** 2
    offsets = _SIDE * np.sqrt(offsets**2 + variance[..., None] * PRIOR_SHAPE**2)
    offsets = widened(offsets, CARRIED_ERROR * outlook.level_error[:, None])
    quantiles = np.maximum(np.expm1(np.log1p(median)[..., None] + offsets), 0)
    return quantiles * (length > 0)[..., None]
