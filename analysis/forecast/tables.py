"""Forecasts as tables: hitwatch's own, and the layouts that the forecast hubs take."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Protocol

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.forecast.regions import forecast_regions
from analysis.forecast.result import LEVELS, Forecast
from analysis.parameter_kinds import Parameter, Query
from analysis.parameters import MODEL
from analysis.subject import words
from data_cache.dataset import Dataset, Region
from models.arrays import Floats
from models.errors import ModelError
from models.forecast.totals import HORIZONS

TARGET = Parameter[str](
    name="target",
    label="Target",
    help="The hub's name for what is forecast, such as 'wk inc flu hosp'. For format hubverse.",
    default="",
)
_SATURDAY = 5


class ChosenRegions(Protocol):
    """Some rows of a cut dataset. `tell` takes side remarks."""

    @property
    def dataset(self) -> Dataset: ...
    @property
    def rows(self) -> Sequence[int]: ...
    @property
    def query(self) -> Query: ...
    @property
    def tell(self) -> Callable[[str], object]: ...


def forecast_table(chosen: ChosenRegions) -> pd.DataFrame:
    """Quantiles for each of the series' own periods after its last report, by its last day."""
    subject, frames = chosen.dataset.subject, []
    for region, forecast in _forecasts(chosen):
        values = forecast.daily if subject.cadence == "daily" else forecast.totals[1:]
        columns = {
            "region": region.name,
            "date": np.repeat([str(day) for day in forecast.total_ends[1:]], len(LEVELS)),
            "quantile": np.tile(LEVELS, len(values)),
            "value": _rounded(values, subject.is_rate).ravel(),
            "period": words(subject).period,
            "peak_passed": np.nan
            if forecast.peak_passed is None
            else round(forecast.peak_passed, 3),
        }
        frames.append(pd.DataFrame(columns))
    return pd.concat(frames, ignore_index=True)


def hub_table(chosen: ChosenRegions) -> pd.DataFrame:
    """Sunday-to-Saturday weeks, with horizons from 1 and the as-of date as the reference date."""
    table = _weeks(chosen, chosen.dataset.end, "inc case", first_horizon=1)
    return table.assign(value=_rounded(table["value"].to_numpy(), chosen.dataset.subject.is_rate))


def hubverse_table(chosen: ChosenRegions) -> pd.DataFrame:
    """The same weeks in the US hubs' terms, with horizons from 0 and counts as whole numbers."""
    target = TARGET.read(chosen.query).strip()
    if not target:
        raise InputError(
            "Format hubverse needs Target (target): the hub's name for what is forecast, such as "
            "'wk inc flu hosp'."
        )
    table = _weeks(chosen, None, target, first_horizon=0)
    values = table["value"].to_numpy()
    is_rate = chosen.dataset.subject.is_rate
    return table.assign(value=_rounded(values, is_rate) if is_rate else values.round().astype(int))


def _weeks(
    chosen: ChosenRegions, reference: date | None, target: str, first_horizon: int
) -> pd.DataFrame:
    """Without a `reference` date, it is the Saturday that ends the first week."""
    regions, forecasts = zip(*_forecasts(chosen), strict=True)
    subject, ends = chosen.dataset.subject, forecasts[0].week_ends
    if subject.cadence != "daily" and subject.week_ends_on != _SATURDAY:
        how = "the count that is reported in it" if subject.cadence == "weekly" else "its share"
        chosen.tell(
            f"The hubs' weeks run from Sunday to Saturday, and each is given {how}. "
            f"For this source's own {words(subject).period}s, use the format csv."
        )
    week = np.tile(np.arange(HORIZONS).repeat(len(LEVELS)), len(regions))
    places = [region.source_code or region.code or region.name for region in regions]
    return pd.DataFrame(
        {
            "reference_date": str(reference or ends[0]),
            "target": target,
            "horizon": week + first_horizon,
            "target_end_date": np.array([str(end) for end in ends])[week],
            "location": np.repeat(places, HORIZONS * len(LEVELS)),
            "output_type": "quantile",
            "output_type_id": np.tile(LEVELS, HORIZONS * len(regions)),
            "value": np.ravel([forecast.weekly for forecast in forecasts]),
        }
    )


def _forecasts(chosen: ChosenRegions) -> list[tuple[Region, Forecast]]:
    """Regions that are declined get a remark, unless all are: that is an error."""
    results = forecast_regions(chosen.dataset, chosen.rows, MODEL.read(chosen.query))
    named = [(chosen.dataset.regions[row], result) for row, result in results.items()]
    found = [(region, result) for region, result in named if isinstance(result, Forecast)]
    reasons = [
        f"No forecast for {region.name}. {result}"
        for region, result in named
        if not isinstance(result, Forecast)
    ]
    if not found:
        raise ModelError(reasons[0] if reasons else "No region has reported yet.")
    for reason in reasons:
        chosen.tell(reason)
    return found


def _rounded(values: Floats, is_rate: bool) -> Floats:
    """A rate can be far below 1, so it keeps five figures."""
    if is_rate:
        return np.array([float(f"{value:.5g}") for value in values.flat]).reshape(values.shape)
    return values.round(2)
