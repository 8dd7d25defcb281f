"""The dates that past forecasts are made from, and the counts that they are judged by."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from analysis.forecast.by_period import calendar_ahead
from analysis.forecast.result import last_saturday, week_ends
from analysis.nowcast import completed
from analysis.series import adjusted
from data_cache.dataset import Dataset
from models.arrays import Floats, carry_forward, next_true, take, trailing_sum
from models.calendar import WEEK
from models.forecast.rates import as_counts
from models.forecast.totals import HORIZONS

# A count that the nowcast expects to change by more than this share is no outcome yet.
SETTLED_WITHIN = 0.05


def weekly_origins(dataset: Dataset, weeks: int) -> tuple[date, ...]:
    """The last Sundays, up to `weeks` of them, whose own week ends within the dataset."""
    latest = last_saturday(dataset.end) - timedelta(days=6)
    count = min(weeks, dataset.day_of(latest) // 7 + 1)
    return tuple(latest - timedelta(weeks=back) for back in reversed(range(count)))


def past_origins(dataset: Dataset, periods: int) -> tuple[date, ...]:
    """An as-of date in each of the last `periods` that end within the dataset.

    For daily counts it is the week's Sunday. Otherwise it is the eve of the period's last day, by
    which the period before has been published.
    """
    if dataset.subject.cadence == "daily":
        return weekly_origins(dataset, periods)
    ends = calendar_ahead(dataset).ends
    return tuple(map(dataset.date_of, ends[(ends > 0) & (ends < dataset.days)][-periods:] - 1))


def ends_after(dataset: Dataset, as_of: date) -> tuple[date, ...]:
    """The `period_ends` of a forecast from `as_of`."""
    if dataset.subject.cadence == "daily":
        return week_ends(as_of)
    ends = calendar_ahead(dataset, max(dataset.days, dataset.day_of(as_of) + 1)).ends
    return tuple(map(dataset.date_of, ends[ends > dataset.day_of(as_of)][:HORIZONS]))


def outcomes(dataset: Dataset, rows: Sequence[int], ends: Sequence[date]) -> Floats:
    """What came of the periods up to each of `ends`, by region; NaN if unknown or unsettled."""
    days = np.tile(np.array([dataset.day_of(end) for end in ends], int), (len(rows), 1))
    subject = dataset.subject
    if subject.cadence == "daily" and subject.is_rate:
        counts, scale = as_counts(adjusted(dataset, rows))
        return take(trailing_sum(counts.new, WEEK), days) / (WEEK * scale[:, None])
    if subject.cadence == "daily":
        reported = reported_weeks(dataset, rows, ends)
        standing = carry_forward(completed(dataset, rows).totals)
        expected = take(standing, days) - take(standing, days - WEEK)
    else:
        counts = adjusted(dataset, rows)
        expected = take(counts.period_total, days)
        reported = expected - take(counts.late, days, fill=0)
    settled = np.abs(expected - reported) <= SETTLED_WITHIN * np.maximum(reported, 20)
    return np.where(settled, reported, np.nan)


def reported_weeks(dataset: Dataset, rows: Sequence[int], ends: Sequence[date]) -> Floats:
    """Cases reported in the week up to each of `ends`, by region.

    As in the European Forecast Hub's scoring, a count that is not positive is unknown: it is far
    more often a missed report or a revision than a week without cases.
    """
    totals = dataset.totals[list(rows)]
    days = np.tile(np.array([dataset.day_of(end) for end in ends], int), (len(rows), 1))
    standing = carry_forward(totals)
    counts = take(standing, days) - take(standing, days - 7)
    # A series that stops in mid-week leaves that week incomplete, unless its rows are weekly.
    has_row = ~np.isnan(totals)
    goes_on = take(next_true(has_row).astype(float), days) < dataset.days
    rows_in = [sum(take(1.0 * has_row, days - back - day) for day in range(7)) for back in (0, 7)]
    return np.where((counts > 0) & (goes_on | (rows_in[0] >= rows_in[1])), counts, np.nan)
