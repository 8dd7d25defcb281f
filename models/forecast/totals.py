"""Quantiles of single days, and of calendar weeks as they will be reported.

A region that reports on Thursdays puts Friday to Thursday into its Sunday-to-Saturday week, so a
week's total covers the days between the last reports expected by two Saturdays.
"""

import numpy as np

from models.arrays import Floats, Ints, take
from models.artefacts import Adjusted
from models.forecast.learning import PRIOR_SHAPE
from models.forecast.outlook import OUTLOOK_DAYS, Outlook, at_leads
from models.forecast.scores import LEVELS

HORIZONS = 4
SCHEDULE_WEEKS = 3
IRREGULARITY_WEEKS = 12
IRREGULARITY_WIDENING = 1.0
# Overdue cases may come with the next report, or be dated back, or never come: this is the share
# of them that each quantile of the first week holds.
OVERDUE_SHARE = np.interp(LEVELS, [0.2, 0.7], [0, 1])


def daily_quantiles(outlook: Outlook) -> Floats:
    """Adjusted counts by region, day after the last report and level."""
    days = np.broadcast_to(np.arange(1, OUTLOOK_DAYS + 1), outlook.daily.shape)
    return _span_quantiles(outlook, days - 1, days, np.zeros(len(days)))


def weekly_quantiles(outlook: Outlook, adjusted: Adjusted, week_start: int) -> Floats:
    """Reported counts by region, horizon and level. `week_start` is the day before the first week.

    The weeks are taken to have a report: one without any has no count to forecast.
    """
    last = adjusted.last_report[:, -1:]
    past_ends = np.broadcast_to(
        week_start - 7 * np.arange(IRREGULARITY_WEEKS + 1), (len(last), IRREGULARITY_WEEKS + 1)
    )
    ages = past_ends - take(adjusted.last_report.astype(float), past_ends, fill=-1).astype(int)
    lag = np.median(ages[:, :SCHEDULE_WEEKS] % 7, axis=-1, keepdims=True).astype(int)
    cuts = np.maximum(week_start - lag + 7 * np.arange(HORIZONS + 1) - last, 0)

    has_bands = np.asarray(outlook.offsets.any(axis=(1, 2)))
    irregularity = _irregularity(adjusted, past_ends, ages) * has_bands
    weeks = _span_quantiles(outlook, cuts[:, :-1], cuts[:, 1:], irregularity)

    # Days that the source has not reached yet will get their own counts: they are not overdue.
    reached = ~np.isnan(take(adjusted.reported, past_ends[:, :1]))
    overdue = _span_quantiles(outlook, 0 * last, cuts[:, :1] * reached, irregularity)[:, 0]
    overdue *= np.where(has_bands[:, None], OVERDUE_SHARE, 0.5)
    so_far = np.nansum(adjusted.reported[:, week_start + 1 :], axis=-1, keepdims=True)
    weeks[:, 0] = np.maximum(weeks[:, 0] + overdue + so_far, 0)
    return weeks


def _irregularity(adjusted: Adjusted, ends: Ints, ages: Ints) -> Floats:
    """How far recent weeks' log reported totals lay from seven days' worth of adjusted cases."""
    ends, ages = ends[:, :-1], ages[:, :-1]
    reported = sum(np.nan_to_num(take(adjusted.reported, ends - day)) for day in range(7))
    regular = sum(take(adjusted.new, ends - ages - day) for day in range(7))
    counted = (reported > 0) & ~np.isnan(regular)
    misses = np.abs(np.log1p(np.maximum(reported, 0)) - np.log1p(regular))
    total = np.where(counted, np.minimum(misses, 1), 0).sum(axis=-1)
    return IRREGULARITY_WIDENING * total / np.maximum(counted.sum(axis=-1), 1)


def _span_quantiles(outlook: Outlook, after: Ints, until: Ints, noise: Floats) -> Floats:
    """The total of the days in (`after`, `until`], counted from the last report, by level."""
    running = np.cumsum(outlook.daily, axis=-1)
    median = take(running, until - 1, fill=0) - take(running, after - 1, fill=0)
    length = until - after
    offsets = at_leads(outlook.offsets, (after + until + 7) / 2)
    # The offsets are those of a seven-day total. Fewer days average out less of the daily noise.
    unaveraged = np.maximum(1 / np.maximum(length, 1) - 1 / 7, 0)
    variance = outlook.day_noise[:, None] ** 2 * unaveraged + noise[:, None] ** 2
    offsets = np.sign(PRIOR_SHAPE) * np.sqrt(offsets**2 + variance[..., None] * PRIOR_SHAPE**2)
    quantiles = np.maximum(np.expm1(np.log1p(median)[..., None] + offsets), 0)
    return quantiles * (length > 0)[..., None]
