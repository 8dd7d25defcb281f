"""Forecasts of weekly, monthly and yearly series."""

from datetime import date

import numpy as np

from analysis.forecast.result import WHAT_IFS, Forecast, has_bands, week_ends
from analysis.forecast.seasonal import (
    SeasonalOutlook,
    peak_fields,
    period_counts,
    seasonal_outlooks,
)
from analysis.series import adjusted
from analysis.subject import words
from data_cache.dataset import Dataset
from models.arrays import Floats
from models.artefacts import Adjusted
from models.calendar import WEEK, Calendar, calendar_of
from models.curve import smooth
from models.errors import ModelError
from models.forecast.outlook import DAYS_AHEAD
from models.forecast.periodic.ahead import PERIODS_AHEAD, no_change_periods
from models.forecast.rates import as_counts
from models.forecast.scores import LEVELS, widened
from models.forecast.totals import HORIZONS
from models.limits import MOST_CASES

FEWEST_PERIODS = 2
MOST_MISSED_PERIODS = PERIODS_AHEAD - HORIZONS


def forecast_periods(
    dataset: Dataset, rows: list[int], model: str
) -> dict[int, Forecast | ModelError]:
    counts, calendar = adjusted(dataset, rows), calendar_ahead(dataset)
    reasons = (_reason_against(dataset, counts.rows(i), calendar) for i in range(len(rows)))
    results: dict[int, Forecast | ModelError] = {
        row: ModelError(reason) for row, reason in zip(rows, reasons, strict=True) if reason
    }
    kept = [index for index, row in enumerate(rows) if row not in results]
    if not kept:
        return results
    rows, counts = [rows[index] for index in kept], counts.rows(kept)
    seasons: dict[int, SeasonalOutlook] = {}
    if model in WHAT_IFS:
        quantiles = [_what_if(counts.rows(0), calendar, model)]
    elif model == "baseline":
        scaled, scale = as_counts(counts)
        ahead = no_change_periods(period_counts(dataset, scaled, 0)[0])
        quantiles = list(ahead / scale[:, None, None])
    else:
        seasons = dict(zip(rows, seasonal_outlooks(dataset, rows), strict=True))
        quantiles = [each.quantiles for each in seasons.values()]
    for index, row in enumerate(rows):
        peak = peak_fields(dataset, seasons.get(row))
        results[row] = _dated(dataset, counts.rows(index), calendar, quantiles[index], model, peak)
    return results


def calendar_ahead(dataset: Dataset, days: int | None = None) -> Calendar:
    """The periods of the dataset's `days`, and as many more as a forecast can reach."""
    subject = dataset.subject
    days = (days or dataset.days) + (PERIODS_AHEAD + 1) * subject.period_days
    return calendar_of(dataset.start, days, subject.period_days, subject.week_ends_on)


def _reason_against(dataset: Dataset, counts: Adjusted, calendar: Calendar) -> str | None:
    last, period = int(counts.last_report[-1]), words(dataset.subject).period
    if last < 0:
        return "There is no report by this date to forecast from. Choose a later date."
    missed = int(((calendar.ends > last) & (calendar.ends < dataset.days)).sum())
    if missed > MOST_MISSED_PERIODS:
        return (
            f"The last report is {missed} {period}s old, and a forecast bridges at most "
            f"{MOST_MISSED_PERIODS}. Choose an earlier date."
        )
    known = int((~np.isnan(counts.period_total)).sum())
    if known < FEWEST_PERIODS or np.isnan(counts.period_total[last]):
        return (
            f"A forecast needs {FEWEST_PERIODS} {period}s of counts, and this series has {known} "
            "by this date."
        )
    return None


def _what_if(counts: Adjusted, calendar: Calendar, model: str) -> Floats:
    last = int(counts.last_report[-1])
    ends = calendar.ends[calendar.ends > last][:PERIODS_AHEAD] - last
    with np.errstate(over="ignore", invalid="ignore"):
        path = WHAT_IFS[model](smooth(counts)[: last + 1], int(ends[-1]))
    path = np.clip(np.nan_to_num(path, nan=MOST_CASES), 0, MOST_CASES)
    return np.add.reduceat(path, np.r_[0, ends[:-1]])[:, None].repeat(len(LEVELS), axis=-1)


def _dated(
    dataset: Dataset,
    counts: Adjusted,
    calendar: Calendar,
    ahead: Floats,
    model: str,
    peak: tuple[float | None, date | None],
) -> Forecast:
    last, today, is_rate = int(counts.last_report[-1]), dataset.days - 1, counts.is_rate
    first = int(np.searchsorted(calendar.ends, last))
    shown = slice(first, int(np.searchsorted(calendar.ends, today, "right")) + HORIZONS)
    ends, lengths = calendar.ends[shown], calendar.lengths[shown]
    error = counts.log_error[last] * has_bands(model)
    newest = counts.period_total[last] * np.exp(widened(np.zeros(len(LEVELS)), np.asarray(error)))
    totals = np.concatenate([newest[None], ahead[: len(ends) - 1]])
    if has_bands(model) and not is_rate:
        totals = totals.round()
    per_day = totals if is_rate else totals / lengths[:, None]

    def on(days: np.typing.ArrayLike) -> Floats:
        return per_day[np.minimum(np.searchsorted(ends, days), len(ends) - 1)]

    saturdays = np.array([dataset.day_of(end) for end in week_ends(dataset.end)])
    if calendar.period_days == WEEK:
        # A hub's week gets the count that is reported in it.
        weekly = totals[np.searchsorted(ends, saturdays, "right") - 1]
    else:
        weekly = on(saturdays[:, None] - np.arange(WEEK)).sum(axis=1) / (WEEK if is_rate else 1)
    return Forecast(
        model,
        dataset.end,
        dataset.date_of(last),
        on(np.arange(last, today + DAYS_AHEAD) + 1),
        weekly,
        *peak,
        cadence=dataset.subject.cadence,
        total_ends=tuple(map(dataset.date_of, ends)),
        totals=totals,
    )
