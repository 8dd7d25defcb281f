"""The implied susceptible population size of a region."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from analysis.memo import memoised
from analysis.series import Dated, Series
from models.isps import Isps, fit_isps


@dataclass(frozen=True)
class ImpliedSize:
    """A fit whose days count from `start`."""

    start: date
    fit: Isps
    window: tuple[date, date]
    size: Dated
    total: Dated
    scenario_size: Dated | None


@memoised(16)
def implied_size(series: Series, raw: bool) -> ImpliedSize:
    dataset, daily = series.dataset, series.daily(raw)
    adjusted = np.where(np.isnan(daily), np.nan, series.opening + np.nancumsum(daily))
    fit = fit_isps(
        series.totals if raw else adjusted,
        None if dataset.deaths is None else dataset.deaths[series.row],
        None if dataset.recovered is None else dataset.recovered[series.row],
        population=series.region.population,
        from_zero=bool(series.counts.from_zero),
    )
    scenario = fit.scenario
    return ImpliedSize(
        start=dataset.start,
        fit=fit,
        window=(dataset.date_of(fit.regression.start), dataset.date_of(fit.regression.end)),
        size=series.dated(fit.implied_size),
        total=series.dated(fit.smoothed),
        scenario_size=None if scenario is None else series.dated(scenario.size, scenario.start),
    )
