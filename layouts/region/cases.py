"""The chart of daily cases with the forecast and the what-ifs."""

from datetime import timedelta

import numpy as np
from dash import html

from analysis import parameters as p
from analysis import wording
from analysis.cases import Cases
from analysis.forecast import Forecast, band, median
from analysis.parameter_kinds import Query
from analysis.period import Period
from analysis.series import Dated
from analysis.subject import Subject, words
from analysis.what_ifs import HitWhatIf, RecurrenceWhatIf
from layouts import figures as f
from layouts.components import Children, chart, explained, facts
from layouts.controls import reset, slider, toggle

_MARKS = {
    "backlog": ("Backlog set aside", f.RED, "diamond"),
    "revision": ("Revision set aside", f.RED, "x"),
    "spread": ("Gap filled", f.GREY, "line-ns-open"),
}


def cases_title(subject: Subject) -> str:
    said = words(subject)
    step = "week" if subject.cadence == "daily" else said.period
    return f"{said.noun.capitalize()} and the next four {step}s"


def cases_panel(query: Query, subject: Subject) -> Children:
    rates = (p.INFECTION_RATE, p.ISOLATION_RATE, p.LATENT)
    return chart(
        "cases",
        cases_title(subject),
        "The bands are the calibrated forecast. The broken lines are the papers' what-ifs.",
        aside=[
            html.H3("Recurrence what-if"),
            *(slider(parameter, query, explained=False) for parameter in rates),
            html.Div(id="cases-facts"),
            reset("Reset to the best fit", p.INFECTION_RATE, p.ISOLATION_RATE),
            toggle(p.REVEAL),
        ],
        size="tall",
        linked=True,
    )


def cases_figure(
    cases: Cases,
    raw: bool,
    period: Period,
    forecast: Forecast | None,
    hit: HitWhatIf | None = None,
    recurrence: RecurrenceWhatIf | None = None,
    outcome: Dated | None = None,
) -> f.Figure:
    daily = period.of(cases.reported if raw else cases.adjusted)
    traces = [f.columns(daily, "Reported" if raw else "Adjusted", f.GREY)]
    in_full, ahead = [daily], []
    if forecast:
        first = forecast.last_report + timedelta(days=1)
        for percent, opacity in ((95, 0.12), (80, 0.16), (50, 0.24)):
            low, high = (period.of(Dated(first, end)) for end in band(forecast.daily, percent))
            traces += f.band(low, high, f"{percent}%", f.BLUE, opacity=opacity)
            ahead += [high] if percent == 80 else []
        in_full.append(period.of(Dated(first, median(forecast.daily))))
        traces.append(f.line(in_full[-1], "Forecast", f.BLUE))
    traces.append(f.line(period.of(cases.weekly_mean), "7-day mean", f.GREY, width=1.5))
    if hit:
        ahead.append(period.of(hit.cases))
        traces.append(f.line(ahead[-1], "HIT what-if", f.PURPLE, dash="dot"))
    if recurrence:
        low, high = period.of(recurrence.cases.low), period.of(recurrence.cases.high)
        # Off at first: over the forecast's bands it would pass for one of them.
        random_band = f.band(low, high, "Its random band", f.GREEN, opacity=0.12)
        ahead.append(period.of(recurrence.cases.value))
        traces.append(f.line(ahead[-1], "Recurrence what-if", f.GREEN, width=1.6, dash="dash"))
        traces += [trace | {"visible": "legendonly"} for trace in random_band]
    if outcome:
        ahead.append(period.of(outcome))
        traces.append(
            f.line(ahead[-1], "What happened", f.ORANGE, mode="lines+markers", marker={"size": 4})
        )
    if not raw:
        traces += _marks(cases, period)
    top = f.top_of(in_full, ahead, 2) if np.nansum(daily.values) else f.top_of(ahead)
    bottom = min(0.0, max(float(np.nan_to_num(daily.values).min(initial=0)), -top / 4))
    return f.time_figure(traces, "cases a day", period, y_axis={"range": [bottom, top]})


def recurrence_facts(what_if: RecurrenceWhatIf) -> Children:
    model = what_if.model
    pairs = [
        ("Leading root r", wording.decimal(model.root, 3)),
        ("Daily error", wording.percent(min(what_if.daily_error, 99.99))),
    ]
    said = (
        f"Fitted from {wording.day(what_if.cases.value.start)}. Its random band (ε = 0.2; "
        "see the legend) is not a calibrated interval."
    )
    if model.at_bound:
        said += f" With {' and '.join(model.at_bound)} at a limit, only r means much."
    else:
        pairs.insert(1, ("R0 = a/b", wording.decimal(model.reproduction)))
    return [facts(pairs), explained(said)]


def _marks(cases: Cases, period: Period) -> list[f.Trace]:
    traces = []
    for kind, (name, colour, symbol) in _MARKS.items():
        changes = [
            c for c in cases.changes if c.kind == kind and period.first <= c.day <= period.last
        ]
        if changes:
            days = [change.day for change in changes]
            heights = [0 if kind == "spread" else cases.adjusted.on(day) or 0 for day in days]
            reasons = [change.reason for change in changes]
            traces.append(f.points(days, heights, name, colour, symbol, reasons))
    return traces
