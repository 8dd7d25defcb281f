"""The way in: forecasts of one region or many, in the series' own cadence and unit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.forecast.by_day import forecast_days
from analysis.forecast.by_period import forecast_periods
from analysis.forecast.result import MODELS, Forecast, has_bands
from analysis.memo import memoised
from data_cache.dataset import Dataset
from models.errors import ModelError

_BATCH_REGIONS = 256


@memoised(megabytes=16)
def forecast_region(dataset: Dataset, row: int, model: str = "default") -> Forecast:
    """Raises ModelError, with the reason, where the data is too old or too thin."""
    result = forecast_regions(dataset, [row], model)[row]
    if isinstance(result, ModelError):
        raise result
    return result


def forecast_regions(
    dataset: Dataset, rows: Sequence[int], model: str = "default"
) -> dict[int, Forecast | ModelError]:
    """What `forecast_region` gives or raises for each of `rows`, but much faster for many."""
    if model not in MODELS:
        raise ModelError(f"There is no model {model!r}. Choose one of: {', '.join(MODELS)}.")
    forecast = forecast_days if dataset.subject.cadence == "daily" else forecast_periods
    results: dict[int, Forecast | ModelError] = {}
    for batch in _batches(dataset, rows, _BATCH_REGIONS if has_bands(model) else 1):
        try:
            results |= forecast(dataset, batch, model)
        except ModelError as error:
            results |= dict.fromkeys(batch, error)
    return {row: _within_reach(dataset, row, results[row]) for row in rows}


def _batches(dataset: Dataset, rows: Sequence[int], size: int) -> Iterator[list[int]]:
    for simulated in (False, True):
        alike = [row for row in rows if dataset.regions[row].simulated == simulated]
        yield from (alike[first : first + size] for first in range(0, len(alike), size))


def _within_reach(
    dataset: Dataset, row: int, result: Forecast | ModelError
) -> Forecast | ModelError:
    """No count reaches the population, and no percentage passes 100."""
    if isinstance(result, ModelError):
        return result
    population, unit = dataset.regions[row].population, dataset.subject.unit
    if unit is None:
        most = population - 1 if population and population > 1 else np.inf
    else:
        most = 100 if "%" in unit or "percent" in unit.lower() else np.inf
    # Copies, also so that one region's result does not keep its whole batch in memory.
    return replace(
        result,
        daily=np.minimum(result.daily, most),
        weekly=np.minimum(result.weekly, most),
        totals=np.minimum(result.totals, most),
    )
