"""Forecasts of daily series."""

from dataclasses import replace

import numpy as np

from analysis.forecast.pool import pool_of
from analysis.forecast.result import WHAT_IFS, Forecast, last_saturday
from analysis.forecast.seasonal import SeasonalOutlook, peak_fields, seasonal_outlooks
from analysis.memo import memoised
from analysis.nowcast import completed
from analysis.series import adjusted
from data_cache.dataset import Dataset
from models.arrays import Floats
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.errors import ModelError
from models.forecast.features import MEMORY_DAYS
from models.forecast.learning import Fit, learn
from models.forecast.outlook import (
    DAYS_AHEAD,
    Outlook,
    check_forecastable,
    learned_outlook,
    no_change_outlook,
)
from models.forecast.rates import as_counts
from models.forecast.totals import daily_quantiles, trailing_quantiles, weekly_quantiles
from models.forecast.what_ifs import path_outlook
from models.seasons import SeasonLevel, levels

# Daily counts tell much of the next weeks by themselves. The seasons are consulted only where this
# share of the pool has levels, which takes two like seasons. Their share of a forecast then
# grows with its seasonality, from the first of these points to the second.
LEAST_SEASONAL_POOL = 1 / 3
SEASONALITIES, SEASONAL_SHARES = (0.3, 0.5), (0, 0.7)


def forecast_days(
    dataset: Dataset, rows: list[int], model: str
) -> dict[int, Forecast | ModelError]:
    counts, scale = as_counts(adjusted(dataset, rows))
    results: dict[int, Forecast | ModelError] = {}
    for index, row in enumerate(rows):
        try:
            check_forecastable(counts.new[index], counts.last_report[index, -1])
        except ModelError as error:
            results[row] = error
    if kept := [index for index, row in enumerate(rows) if row not in results]:
        accepted = [rows[index] for index in kept]
        results |= _forecast(dataset, accepted, counts.rows(kept), scale[kept], model)
    return results


def _forecast(
    dataset: Dataset, rows: list[int], counts: Adjusted, scale: Floats, model: str
) -> dict[int, Forecast]:
    seasons: dict[int, SeasonalOutlook] = {}
    if model in WHAT_IFS:
        outlook = path_outlook(WHAT_IFS[model](counts.new[0, : counts.last_report[0, -1] + 1]))
    elif model == "baseline":
        outlook = no_change_outlook(counts)
    else:
        outlook, seasons = _learned(dataset, rows, counts, scale)
    saturday = dataset.day_of(last_saturday(dataset.end))
    # A rate's week is the mean of its days.
    per_week = scale * (WEEK if dataset.subject.is_rate else 1)
    daily = daily_quantiles(outlook) / scale[:, None, None]
    weekly = weekly_quantiles(outlook, _eventual(dataset, rows, counts), saturday)
    weekly /= per_week[:, None, None]
    totals = trailing_quantiles(outlook, counts) / per_week[:, None, None]
    first = int(counts.last_report[:, -1].min())
    dates = tuple(map(dataset.date_of, range(first, dataset.days + DAYS_AHEAD)))
    forecasts = {}
    for index, (row, last) in enumerate(zip(rows, counts.last_report[:, -1], strict=True)):
        ends = dates[last - first :]
        forecasts[row] = Forecast(
            model,
            dataset.end,
            ends[0],
            daily[index, : len(ends) - 1],
            weekly[index],
            *peak_fields(dataset, seasons.get(row)),
            total_ends=ends,
            totals=totals[index, : len(ends)],
        )
    return forecasts


def _learned(
    dataset: Dataset, rows: list[int], counts: Adjusted, scale: Floats
) -> tuple[Outlook, dict[int, SeasonalOutlook]]:
    """The default model's outlook, and the seasonal one of the regions that have seasons."""
    # Learning from whole weeks lets the seven as-of dates of a week share one fit.
    past = dataset.until(last_saturday(dataset.end))
    fit, is_seasonal = _fit(past, dataset.regions[rows[0]].simulated)
    if not is_seasonal:
        return learned_outlook(counts, fit), {}
    found = seasonal_outlooks(dataset, rows)
    shares = np.interp([each.seasonality for each in found], SEASONALITIES, SEASONAL_SHARES)
    weeks = np.array([each.quantiles for each in found]) * scale[:, None, None]
    seasons = {row: each for row, each, share in zip(rows, found, shares, strict=True) if share}
    return learned_outlook(counts, fit, (np.nan_to_num(weeks), shares)), seasons


def _eventual(dataset: Dataset, rows: list[int], counts: Adjusted) -> Adjusted:
    """`counts` with late reports added to those published, and none on days that are left out."""
    completion = completed(dataset, rows)
    if not completion.late or dataset.subject.is_rate:
        return counts
    reported = np.where(np.isnan(completion.totals), np.nan, counts.reported + counts.late)
    return replace(counts, reported=reported)


@memoised(megabytes=4)
def _fit(dataset: Dataset, simulated: bool) -> tuple[Fit, bool]:
    """What the pool teaches, and whether it has seasons."""
    pool = as_counts(adjusted(dataset, pool_of(dataset, simulated, MEMORY_DAYS)))[0]
    has_levels = levels(pool, dataset.days - 1)[:, 0] != SeasonLevel.UNKNOWN
    return learn(pool), bool(has_levels.sum() > LEAST_SEASONAL_POOL * len(has_levels))
