"""Forecasts made at past dates, scored against the counts reported since.

Each forecast sees what was known on its date. Daily counts are scored by the week, and others in
their own periods, which the names here call weeks too.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from analysis.forecast import MODELS, Forecast, forecast_regions, has_bands
from analysis.forecast.outcomes import ends_after, outcomes, past_origins
from analysis.forecast.outcomes import reported_weeks as reported_weeks
from analysis.forecast.outcomes import weekly_origins as weekly_origins
from analysis.memo import memoised
from data_cache.dataset import Dataset
from models.arrays import Bools, Floats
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
    """A region's forecasts from the dates `origins`, and how they did.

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
    origins = past_origins(dataset, RECORD_WEEKS)
    observed, quantiles = _replay(dataset, [row], origins, MODELS)
    return ForecastRecord(
        origins=origins,
        week_ends=tuple(ends_after(dataset, origin) for origin in origins),
        observed=observed[:, 0],
        quantiles={model: values[:, 0] for model, values in quantiles.items()},
        scores=_score_models(observed, quantiles, MODELS),
    )


def _replay(
    dataset: Dataset,
    rows: Sequence[int],
    dates: Sequence[date],
    models: Sequence[str],
    progress: Callable[[date], object] | None = None,
) -> tuple[Floats, dict[str, Floats]]:
    """Outcomes by date, region and horizon, and the quantiles of `models` and the baseline."""
    shape = (len(dates), len(rows), HORIZONS)
    ends = [end for as_of in dates for end in ends_after(dataset, as_of)]
    observed = outcomes(dataset, rows, ends).reshape(len(rows), len(dates), HORIZONS)
    observed = observed.swapaxes(0, 1)
    quantiles = {model: np.full((*shape, len(LEVELS)), np.nan) for model in (*models, "baseline")}
    for index, as_of in enumerate(dates):
        if dataset.start <= as_of <= dataset.end:
            known = dataset.until(as_of)
            for model, values in quantiles.items():
                results = forecast_regions(known, rows, model)
                for place, row in enumerate(rows):
                    if isinstance(forecast := results[row], Forecast):
                        values[index, place] = forecast.periods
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
            "date, and a whole week with cases reported after it (months, for monthly counts)."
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
