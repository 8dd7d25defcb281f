"""The view of how the region's past forecasts did, and of the next four weeks."""

from datetime import date

import numpy as np
from dash import html

from analysis import wording
from analysis.backtest import BANDS, ForecastRecord
from analysis.errors import InputError
from analysis.forecast import Forecast, band, median
from analysis.parameters import MODEL
from analysis.record import HORIZON, PastForecasts
from analysis.series import Dated
from layouts import figures as f
from layouts.components import Children, card, chart, explained, part, table
from layouts.controls import choice, toolbar

_TITLES = dict(MODEL.choices)
_LARGEST_SCORE = 100


def record_view() -> Children:
    past = chart(
        "past-forecasts",
        "Past forecasts and what was reported",
        "Weekly cases, by the Saturday that ends the week. Each forecast saw only earlier reports.",
        size="tall",
    )
    return html.Div(
        [
            card("The next four weeks", part("next-weeks", class_name="spaced")),
            card("How each model has done here", part("scores", class_name="spaced")),
            toolbar(choice(MODEL), choice(HORIZON)),
            part("past-forecasts", past),
        ],
        className="stack",
    )


def next_weeks_table(forecast: Forecast) -> Children:
    rows = [
        (
            wording.day(end),
            wording.rough(float(median(quantiles))),
            *(
                " to ".join(wording.rough(float(edge)) for edge in band(quantiles, percent))
                for percent in BANDS
            ),
        )
        for end, quantiles in zip(forecast.week_ends, forecast.weekly, strict=True)
    ]
    header = ("Week ending", "Median", *(f"{percent}% band" for percent in BANDS))
    return [
        table("Weekly forecast", header, rows),
        explained(
            "Cases that will be reported from Sunday to Saturday, by the hitwatch forecast. "
            "What the first week has already reported counts as known."
        ),
    ]


def scores_table(record: ForecastRecord) -> Children:
    rows = [
        (
            _TITLES[scores.model],
            _score(scores.overall.relative_log_wis),
            _score(scores.overall.relative_wis),
            *(wording.percent(scores.overall.coverage.get(percent)) for percent in BANDS),
            wording.count(scores.overall.forecasts),
        )
        for scores in record.scores
    ]
    covered = (f"Inside the {percent}% band" for percent in BANDS)
    header = ("Model", "Score, log scale", "Score, counts", *covered, "Forecasts")
    return [
        table("Scores of the models", header, rows),
        explained(
            "A score is the weighted interval score over that of “no change”: under 1 is better. "
            f"These are forecasts one to four weeks ahead, from the {len(record.origins)} Sundays "
            f"since {wording.day(record.origins[0])}, on the counts as they stand now. So short a "
            "record can flatter or wrong any model. The what-ifs have no bands."
        ),
    ]


def past_figure(past: PastForecasts, model: str) -> f.Figure:
    first = past.first_forecast
    middle, reported = (
        Dated(first, median(past.quantiles)),
        Dated(past.first_reported, past.reported),
    )
    if np.isnan(middle.values).all():
        raise InputError("This model had too few cases or reports for a forecast in these weeks.")
    traces, reach = [], [middle]
    for percent, opacity in ((95, 0.12), (80, 0.16), (50, 0.24)) if past.has_bands else ():
        low, high = (Dated(first, edge) for edge in band(past.quantiles, percent))
        edges = f.band(low, high, f"{percent}%", f.BLUE, opacity=opacity)
        traces += [_weekly(edge, first) for edge in edges]
        reach.append(high)
    for series, name, colour in (
        (middle, _TITLES[model], f.BLUE),
        (reported, "Reported", f.ORANGE),
    ):
        traces.append(_weekly(f.line(series, name, colour, mode="lines+markers"), series.start))
    return f.figure(traces, "cases a week", y_axis={"range": [0, f.top_of([reported], reach, 2)]})


def _weekly(trace: f.Trace, first: date) -> f.Trace:
    """A trace of daily steps from `first`, stretched to a week for each value."""
    start = first + 7 * (date.fromisoformat(trace["x0"]) - first)
    return trace | {"x0": start.isoformat(), "dx": 7 * trace["dx"]}


def _score(ratio: float | None) -> str:
    return f"over {_LARGEST_SCORE}" if ratio and ratio > _LARGEST_SCORE else wording.decimal(ratio)
