"""The panel of counts with the forecast and the what-ifs."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from dash import html

from analysis import parameters as p
from analysis import wording
from analysis.cases import Cases
from analysis.forecast import Forecast
from analysis.forecast.earlier import EARLIER
from analysis.forecast.steps import DAILY, LOG, Steps
from analysis.nowcast.result import Nowcast
from analysis.parameter_kinds import Query
from analysis.period import Period
from analysis.series import Dated
from analysis.subject import Subject
from analysis.what_ifs import HitWhatIf, RecurrenceWhatIf
from layouts import figures as f
from layouts.components import Children, chart, explained, facts
from layouts.controls import either, reset, slider, toggle, toolbar
from layouts.course import Canvas, change_marks, count_traces, earlier_traces, forecast_traces

_SINGLE_DAYS = Steps()
_HOVER_DATES = {31: "%B %Y", 366: "Year to %-d %b %Y"}
# How many times the counts' own height a band or a what-if may make the axis, by scale.
_STRETCH, _LOG_STRETCH = 2, 100


def cases_title(subject: Subject) -> str:
    what = "The rate" if subject.is_rate else subject.measure.capitalize()
    return f"{what} and the next four {wording.period_word(subject)}s"


def cases_panel(query: Query, subject: Subject) -> Children:
    rates = (p.INFECTION_RATE, p.ISOLATION_RATE, p.LATENT)
    detail = [either(DAILY, "Weekly", "Daily")] if subject.cadence == "daily" else []
    return chart(
        "cases",
        cases_title(subject),
        "The bands are the calibrated forecast. The broken lines are the papers' what-ifs.",
        aside=[
            html.H3("Recurrence what-if"),
            *(slider(parameter, query, explained=False) for parameter in rates),
            html.Div(id="cases-facts"),
            reset("Reset to the best fit", p.INFECTION_RATE, p.ISOLATION_RATE),
        ],
        size="tall",
        linked=True,
        controls=toolbar(*detail, either(LOG, "Linear", "Log"), toggle(EARLIER), toggle(p.REVEAL)),
    )


def cases_figure(
    cases: Cases,
    raw: bool,
    period: Period,
    forecast: Forecast | None,
    hit: HitWhatIf | None = None,
    recurrence: RecurrenceWhatIf | None = None,
    outcome: Dated | None = None,
    steps: Steps = _SINGLE_DAYS,
    nowcast: Nowcast | None = None,
    earlier: Sequence[Forecast] = (),
    log: bool = False,
) -> f.Figure:
    """`outcome` is in `steps` already."""
    canvas = Canvas(steps, period)
    counts = count_traces(canvas, cases, raw, nowcast)
    counts[0] |= {"legendrank": 1}
    if steps.days == 1 and not steps.subject.is_rate:
        counts.append(canvas.line(cases.weekly_mean, "7-day mean", f.GREY, width=1.5))
    ahead = forecast_traces(canvas, forecast) if forecast else []
    later = []
    if outcome:
        dots = {"mode": "lines+markers", "marker": {"size": 4}} if not steps.is_smoothed else {}
        later.append(canvas.line(outcome, "What happened", f.ORANGE, **dots))
    past, what_ifs = earlier_traces(canvas, earlier), _what_ifs(canvas, cases, hit, recurrence)
    in_full = [*counts, *ahead[-1:], *later]
    axis = _axis(in_full, [*ahead, *past, *what_ifs[:2]], log, steps.subject.is_rate)
    marks = [] if raw else change_marks(canvas, cases, 10 ** axis["range"][0] if log else 0)
    traces = [*counts, *past, *ahead, *what_ifs, *later, *marks]
    figure = f.time_figure(traces, f.plain(steps.label), period, y_axis=axis)
    figure["layout"] |= {"barmode": "overlay", "bargap": 0.12}
    if steps.days > 1:
        figure["layout"]["xaxis"]["hoverformat"] = _HOVER_DATES.get(
            steps.days, "Week to %a %-d %b %Y"
        )
    return figure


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


def _what_ifs(
    canvas: Canvas, cases: Cases, hit: HitWhatIf | None, recurrence: RecurrenceWhatIf | None
) -> list[f.Trace]:
    path, traces = canvas.steps.path, []
    if hit:
        traces.append(
            canvas.line(path(hit.cases, cases.adjusted), "HIT what-if", f.PURPLE, dash="dot")
        )
    if recurrence:
        fitted = recurrence.cases
        traces.append(
            canvas.line(path(fitted.value), "Recurrence what-if", f.GREEN, width=1.6, dash="dash")
        )
        # Off at first: over the forecast's bands it would pass for one of them.
        edges = canvas.band(path(fitted.low), path(fitted.high), "Its random band", f.GREEN, 0.15)
        traces += [edge | {"visible": "legendonly"} for edge in edges]
    return traces


def _axis(
    in_full: Iterable[f.Trace], others: Iterable[f.Trace], log: bool, is_rate: bool
) -> dict[str, Any]:
    """Holds `in_full` whole, and as much of the `others` as leaves those readable."""
    main, extra = _heights(in_full), _heights(others)
    height, reach = main.max(initial=0), extra.max(initial=0)
    stretch = _LOG_STRETCH if log else _STRETCH
    top = max(height, min(reach, max(stretch * height, 0 if is_rate else 10))) or reach or 1
    if not log:
        return {"range": [min(0.0, max(main.min(initial=0), -top / 4)), 1.08 * top]}
    lowest = main[main > 0].min(initial=top)
    bottom = max(min(lowest, max(extra[extra > 0].min(initial=top), lowest / 10)), top / 1e6)
    bottom = min(bottom if is_rate else max(bottom, 1), top / 10)
    ticks = {"dtick": "D2" if top / bottom < 300 else 1, "tickformat": "~s" if top > 1e4 else ",~r"}
    return {"type": "log", "range": np.log10([bottom / 1.3, top * 1.3]).tolist()} | ticks


def _heights(traces: Iterable[f.Trace]) -> np.typing.NDArray[np.float64]:
    tops = [
        np.asarray(trace["y"], float)
        + trace.get("base", 0)
        + trace.get("error_y", {}).get("array", 0)
        for trace in traces
    ]
    heights = np.concatenate([np.empty(0), *tops])
    return heights[~np.isnan(heights)]
