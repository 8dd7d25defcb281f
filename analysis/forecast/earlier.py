"""Forecasts from earlier dates, to lay over what happened."""

from datetime import timedelta

from analysis.errors import or_reason
from analysis.forecast.outcomes import past_origins
from analysis.forecast.regions import forecast_region
from analysis.forecast.result import Forecast
from analysis.parameter_kinds import Switch
from analysis.period import Period
from analysis.series import Series
from models.calendar import WEEK
from models.forecast.totals import HORIZONS

EARLIER = Switch(
    name="earlier",
    label="Earlier forecasts",
    help="Draw forecasts from earlier dates, each made from what was known then.",
)
MOST_FORECASTS = 12


def earlier_forecasts(series: Series, period: Period) -> list[Forecast]:
    """The newest first, four periods apart, or further where `period` would hold too many."""
    dataset = series.dataset
    step = timedelta(days=max(dataset.subject.period_days, WEEK))
    origins = past_origins(dataset, dataset.days)[-HORIZONS::-HORIZONS]
    shown = [origin for origin in origins if period.first - step <= origin <= period.last]
    picked = shown[:: max(1, -(-len(shown) // MOST_FORECASTS))]
    found = (
        or_reason(lambda day=day: forecast_region(dataset.until(day), series.row))[0]  # type: ignore[misc]
        for day in picked
    )
    return [forecast for forecast in found if forecast]
