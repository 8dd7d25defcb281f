"""The view of the forecast record."""

from analysis.backtest import ForecastRecord, forecast_record
from analysis.forecast import forecast_region
from analysis.parameters import MODEL
from analysis.record import HORIZON, past_forecasts
from callbacks.parts import Part, plot, whole
from callbacks.region.panels import Drawn
from callbacks.region.view import View
from callbacks.visit import Visit
from layouts.components import Children
from layouts.region.record import next_weeks_table, past_figure, record_view, scores_table


def _record(visit: Visit) -> ForecastRecord:
    return forecast_record(visit.dataset, visit.series.row)


def _next_weeks(visit: Visit) -> Children:
    return next_weeks_table(forecast_region(visit.dataset, visit.series.row), visit.dataset.subject)


def _past(visit: Visit) -> Drawn:
    model, horizon = visit.read(MODEL), int(visit.read(HORIZON))
    return past_figure(
        past_forecasts(_record(visit), model, horizon), model, visit.dataset.subject
    ), None


VIEW = View(
    "record",
    "Forecast record",
    lambda visit: record_view(visit.dataset.subject),
    (
        whole("next-weeks", (), _next_weeks),
        whole("scores", (), lambda visit: scores_table(_record(visit), visit.dataset.subject)),
        Part("past-forecasts", (MODEL, HORIZON), (plot("past-forecasts", _past),)),
    ),
)
