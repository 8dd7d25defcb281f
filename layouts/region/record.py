"""The view of how the region's past forecasts did, and of the next four weeks."""

from typing import Any

import numpy as np
from dash import html

from analysis import wording
from analysis.backtest import BANDS, ForecastRecord
from analysis.errors import InputError
from analysis.forecast import Forecast, band, median
from analysis.forecast.steps import Steps
from analysis.parameters import MODEL
from analysis.period import Period
from analysis.record import PastForecasts, horizon_choice
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, card, chart, explained, part, table
from layouts.controls import choice, toolbar
from layouts.course import BAND_OPACITIES, Canvas, dated

_TITLES = dict(MODEL.choices)
_LARGEST_SCORE = 100
_WEEK = 7
_DAILY_CASES = Subject()


def record_view(subject: Subject = _DAILY_CASES) -> Children:
    period = wording.period_word(subject)
    past = chart(
        "past-forecasts",
        "Past forecasts and what was reported",
        f"Each {period} by its last day. Each forecast saw only what was known on its date.",
        size="tall",
    )
    return html.Div(
        [
            card(f"The next four {period}s", part("next-weeks", class_name="spaced")),
            card("How each model has done here", part("scores", class_name="spaced")),
            toolbar(choice(MODEL), choice(horizon_choice(subject))),
            part("past-forecasts", past),
        ],
        className="stack",
    )


def next_weeks_table(forecast: Forecast, subject: Subject = _DAILY_CASES) -> Children:
    def rough(value: Any) -> str:
        return wording.quantity(float(value), subject, estimated=True)

    rows = [
        (
            wording.day(end),
            rough(median(quantiles)),
            *(" to ".join(rough(edge) for edge in band(quantiles, percent)) for percent in BANDS),
        )
        for end, quantiles in zip(forecast.period_ends, forecast.periods, strict=True)
    ]
    period, noun = wording.period_word(subject), wording.capitalised(words(subject).noun)
    header = (f"{period.capitalize()} ending", "Median", *(f"{percent}% band" for percent in BANDS))
    said = f"{'The rate' if subject.is_rate else noun} in each {period}, by the hitwatch forecast."
    if subject.cadence == "daily":
        said += (
            " Weeks run from Sunday to Saturday, and what the first has reported counts as known."
        )
    return [table(f"Forecast by the {period}", header, rows), explained(said)]


def scores_table(record: ForecastRecord, subject: Subject = _DAILY_CASES) -> Children:
    period = wording.period_word(subject)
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
            f"These are forecasts one to four {period}s ahead, one from each of the "
            f"{len(record.origins)} {period}s since {wording.day(record.origins[0])}. They use the "
            "release of the day where one is kept, and else the counts as they stand now. So short "
            "a record can flatter or wrong any model. The what-ifs have no bands."
        ),
    ]


def past_figure(past: PastForecasts, model: str, subject: Subject = _DAILY_CASES) -> f.Figure:
    if np.isnan(past.quantiles).all():
        raise InputError("This model had too few counts or reports for a forecast on these dates.")
    days = past.forecast_ends
    ends = tuple(sorted({*past.reported_ends, *days}))
    canvas = Canvas(Steps(subject, _WEEK, ends), Period(ends[0], ends[-1], ends[-1]))
    middle, reported = dated(days, median(past.quantiles)), dated(past.reported_ends, past.reported)
    traces, reach = [], [middle]
    for percent, opacity in BAND_OPACITIES.items() if past.has_bands else ():
        low, high = (dated(days, edge) for edge in band(past.quantiles, percent))
        traces += canvas.band(low, high, f"{percent}%", f.BLUE, opacity)
        reach.append(high)
    traces.append(canvas.line(middle, _TITLES[model], f.BLUE, mode="lines+markers"))
    traces.append(canvas.line(reported, "Reported", f.ORANGE, mode="lines+markers"))
    said = words(subject)
    label = said.unit if subject.is_rate else f"{said.noun} a {wording.period_word(subject)}"
    return f.figure(traces, f.plain(label), y_axis={"range": [0, f.top_of([reported], reach, 2)]})


def _score(ratio: float | None) -> str:
    return f"over {_LARGEST_SCORE}" if ratio and ratio > _LARGEST_SCORE else wording.decimal(ratio)
