"""Dated forecasts of a dataset's regions. The dataset's last day is the as-of date."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from analysis.memo import memoised
from data_cache.dataset import Dataset
from models.arrays import Floats
from models.artefacts import Adjusted, adjust
from models.errors import ModelError
from models.forecast import scores
from models.forecast.features import MEMORY_DAYS
from models.forecast.learning import HISTORY_DAYS, Fit, learn
from models.forecast.outlook import (
    DAYS_AHEAD,
    Outlook,
    check_forecastable,
    learned_outlook,
    no_change_outlook,
)
from models.forecast.totals import HORIZONS, daily_quantiles, weekly_quantiles
from models.forecast.what_ifs import hit_path, path_outlook, recurrence_path

MODELS = ("default", "baseline", "hit", "recurrence")
LEVELS: tuple[float, ...] = tuple(scores.LEVELS.tolist())
POOL_REGIONS = 100
# A pool of this many countries is not diluted with their own provinces.
ENOUGH_COUNTRIES = 20

_WHAT_IFS = {"hit": hit_path, "recurrence": recurrence_path}
_BATCH_REGIONS = 256
_SATURDAY = 5


@dataclass(frozen=True)
class Forecast:
    """Quantiles with a column for each of `levels`.

    `daily` has a row for each of `dates`, from the day after `last_report` to four weeks after
    `as_of`, and is of adjusted counts. `weekly` has a row for each of `week_ends`, the next four
    Saturdays, and is of the cases reported from Sunday to Saturday. A model without bands gives
    the same value at every level.
    """

    model: str
    as_of: date
    last_report: date
    daily: Floats
    weekly: Floats
    peak_passed: float | None = None
    peak_end: date | None = None

    @property
    def periods(self) -> Floats:
        return self.weekly

    @property
    def period_ends(self) -> tuple[date, ...]:
        return self.week_ends

    @property
    def levels(self) -> tuple[float, ...]:
        return LEVELS

    @property
    def has_bands(self) -> bool:
        return has_bands(self.model)

    @property
    def dates(self) -> tuple[date, ...]:
        return tuple(self.last_report + timedelta(days=day + 1) for day in range(len(self.daily)))

    @property
    def week_ends(self) -> tuple[date, ...]:
        return week_ends(self.as_of)


def has_bands(model: str) -> bool:
    return model not in _WHAT_IFS


def median(quantiles: Floats) -> Floats:
    return quantiles[..., scores.MEDIAN]


def band(quantiles: Floats, percent: int) -> tuple[Floats, Floats]:
    """The lower and upper ends of the central interval, such as that of 50, 80 or 95 percent."""
    return scores.interval(quantiles, percent)


def last_saturday(when: date) -> date:
    """The latest Saturday that is not after `when`."""
    return when - timedelta(days=(when.weekday() - _SATURDAY) % 7)


def week_ends(as_of: date) -> tuple[date, ...]:
    return tuple(last_saturday(as_of) + timedelta(weeks=week + 1) for week in range(HORIZONS))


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
    results: dict[int, Forecast | ModelError] = {}
    for batch in _batches(dataset, rows, _BATCH_REGIONS if has_bands(model) else 1):
        adjusted = adjust(dataset.totals[batch], summed=dataset.summed)
        accepted = []
        for index, row in enumerate(batch):
            try:
                check_forecastable(adjusted.new[index], adjusted.last_report[index, -1])
                accepted.append(index)
            except ModelError as error:
                results[row] = error
        if accepted:
            kept = [batch[index] for index in accepted]
            try:
                results |= _forecast(dataset, kept, adjusted.rows(accepted), model)
            except ModelError as error:
                results |= dict.fromkeys(kept, error)
    return {row: results[row] for row in rows}


def _batches(dataset: Dataset, rows: Sequence[int], size: int) -> Iterator[list[int]]:
    for simulated in (False, True):
        alike = [row for row in rows if dataset.regions[row].simulated == simulated]
        yield from (alike[first : first + size] for first in range(0, len(alike), size))


def _forecast(
    dataset: Dataset, rows: list[int], adjusted: Adjusted, model: str
) -> dict[int, Forecast]:
    outlook = _outlook(dataset, rows, adjusted, model)
    daily = daily_quantiles(outlook)
    weekly = weekly_quantiles(outlook, adjusted, dataset.day_of(last_saturday(dataset.end)))
    forecasts = {}
    for index, last in enumerate(adjusted.last_report[:, -1]):
        days = dataset.days - 1 - last + DAYS_AHEAD
        forecasts[rows[index]] = Forecast(
            model, dataset.end, dataset.date_of(last), daily[index, :days], weekly[index]
        )
    return forecasts


def _outlook(dataset: Dataset, rows: list[int], adjusted: Adjusted, model: str) -> Outlook:
    if model in _WHAT_IFS:
        return path_outlook(_WHAT_IFS[model](adjusted.new[0, : adjusted.last_report[0, -1] + 1]))
    if model == "baseline":
        return no_change_outlook(adjusted)
    # Learning from whole weeks lets the seven as-of dates of a week share one fit.
    past = dataset.until(last_saturday(dataset.end))
    return learned_outlook(adjusted, _fit(past, dataset.regions[rows[0]].simulated))


@memoised(megabytes=4)
def _fit(dataset: Dataset, simulated: bool) -> Fit:
    totals = dataset.totals[_pool(dataset, simulated), -HISTORY_DAYS:]
    return learn(adjust(totals, summed=dataset.summed and dataset.days <= HISTORY_DAYS))


def _pool(dataset: Dataset, simulated: bool) -> list[int]:
    """The regions to learn from: if there are too many, an even pick from small to large."""
    recent = dataset.totals[:, -MEMORY_DAYS:]
    cases = np.fmax.reduce(recent, axis=-1) - np.fmin.reduce(recent, axis=-1)
    kinds = {
        row: region.kind
        for row, region in enumerate(dataset.regions)
        if region.simulated == simulated and region.kind != "aggregate" and cases[row] > 0
    }
    countries = [row for row, kind in kinds.items() if kind == "country"]
    ranked = sorted(countries if len(countries) >= ENOUGH_COUNTRIES else kinds, key=cases.item)
    picks = np.linspace(0, len(ranked) - 1, min(len(ranked), POOL_REGIONS))
    return [ranked[round(pick)] for pick in picks]
