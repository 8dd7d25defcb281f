"""Forecasts made at past dates, scored against the weekly counts reported since."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from analysis.forecast import (
    MODELS,
    Forecast,
    forecast_regions,
    has_bands,
    last_saturday,
    week_ends,
)
from analysis.memo import memoised
from data_cache.dataset import Dataset
from models.arrays import Bools, Floats, carry_forward, next_true, take
from models.errors import ModelError
from models.forecast.scores import LEVELS, covers, weighted_interval_score
from models.forecast.totals import HORIZONS

BANDS = (50, 80, 95)
RECORD_WEEKS = 16


@dataclass(frozen=True)
class Score:
    """Mean scores of a number of weekly `forecasts`.

    The weighted interval score, on counts and on log(1 + count), is over that of the no-change
    baseline for the same weeks: below 1 is better. `coverage` is the share of counts inside each of
    the `BANDS`, and is empty for a model without bands. What cannot be computed is None.
    """

    forecasts: int
    relative_wis: float | None
    relative_log_wis: float | None
    coverage: dict[int, float]


@dataclass(frozen=True)
class ModelScores:
    model: str
    overall: Score
    by_horizon: tuple[Score, ...]


@dataclass(frozen=True)
class ForecastRecord:
    """A region's forecasts from the Sundays `origins`, and how they did.

    `week_ends` and `observed` have a row per origin and a column per horizon; so have each model's
    `quantiles`, with the levels as a third axis. NaN marks a forecast that was declined and a week
    that cannot be scored.
    """

    origins: tuple[date, ...]
    week_ends: tuple[tuple[date, ...], ...]
    observed: Floats
    quantiles: dict[str, Floats]
    scores: tuple[ModelScores, ...]


def backtest(
    dataset: Dataset,
    rows: Sequence[int],
    dates: Sequence[date],
    models: Sequence[str] = MODELS,
    progress: Callable[[date], object] | None = None,
) -> tuple[ModelScores, ...]:
    """Score `models` from each of the as-of `dates`, calling `progress` as each date is done."""
    observed, quantiles = _replay(dataset, rows, dates, models, progress)
    return _score_models(observed, quantiles, models)


@memoised(megabytes=4)
def forecast_record(dataset: Dataset, row: int) -> ForecastRecord:
    origins = weekly_origins(dataset, RECORD_WEEKS)
    observed, quantiles = _replay(dataset, [row], origins, MODELS)
    return ForecastRecord(
        origins=origins,
        week_ends=tuple(map(week_ends, origins)),
        observed=observed[:, 0],
        quantiles={model: values[:, 0] for model, values in quantiles.items()},
        scores=_score_models(observed, quantiles, MODELS),
    )


def weekly_origins(dataset: Dataset, weeks: int) -> tuple[date, ...]:
    """The last Sundays, up to `weeks` of them, whose own week ends within the dataset."""
    latest = last_saturday(dataset.end) - timedelta(days=6)
    count = min(weeks, dataset.day_of(latest) // 7 + 1)
    return tuple(latest - timedelta(weeks=back) for back in reversed(range(count)))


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


def _replay(
    dataset: Dataset,
    rows: Sequence[int],
    dates: Sequence[date],
    models: Sequence[str],
    progress: Callable[[date], object] | None = None,
) -> tuple[Floats, dict[str, Floats]]:
    """Outcomes by date, region and horizon, and the quantiles of `models` and the baseline."""
    shape = (len(dates), len(rows), HORIZONS)
    ends = [end for as_of in dates for end in week_ends(as_of)]
    observed = reported_weeks(dataset, rows, ends).reshape(len(rows), len(dates), HORIZONS)
    observed = observed.swapaxes(0, 1)
    quantiles = {model: np.full((*shape, len(LEVELS)), np.nan) for model in (*models, "baseline")}
    for index, as_of in enumerate(dates):
        if dataset.start <= as_of <= dataset.end:
            for model, values in quantiles.items():
                results = forecast_regions(dataset.until(as_of), rows, model)
                for place, row in enumerate(rows):
                    if isinstance(forecast := results[row], Forecast):
                        values[index, place] = forecast.weekly
        if progress:
            progress(as_of)
    return observed, quantiles


def _score_models(
    observed: Floats, quantiles: dict[str, Floats], models: Sequence[str]
) -> tuple[ModelScores, ...]:
    baseline = quantiles["baseline"]
    scorable = ~np.isnan(observed + baseline[..., 0])
    if not scorable.any():
        raise ModelError(
            "No past forecast can be scored: that needs two weeks of counts before the forecast's "
            "date, and a whole week with cases reported after it."
        )

    def score(model: str, horizons: Bools) -> Score:
        kept = scorable & horizons & ~np.isnan(quantiles[model][..., 0])
        return _score(quantiles[model][kept], baseline[kept], observed[kept], has_bands(model))

    every, alone = np.ones(HORIZONS, bool), np.eye(HORIZONS, dtype=bool)
    return tuple(
        ModelScores(model, score(model, every), tuple(score(model, one) for one in alone))
        for model in models
    )


def _score(quantiles: Floats, baseline: Floats, observed: Floats, banded: bool) -> Score:
    def relative(scale: Callable[[Floats], Floats]) -> float | None:
        own, yardstick = (
            float(weighted_interval_score(scale(values), scale(observed)).sum())
            for values in (quantiles, baseline)
        )
        return own / yardstick if yardstick > 0 else None

    bands = BANDS if banded and len(observed) else ()
    coverage = {band: float(covers(quantiles, observed, band).mean()) for band in bands}
    return Score(len(observed), relative(np.asarray), relative(np.log1p), coverage)
