"""The traces of the chart of counts: what was reported, the nowcast and the forecasts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis import wording
from analysis.cases import Cases
from analysis.forecast import Forecast, band, median
from analysis.forecast.steps import Steps
from analysis.nowcast.result import Nowcast
from analysis.period import Period
from analysis.series import Dated
from layouts import figures as f

BAND_OPACITIES = {95: 0.16, 80: 0.2, 50: 0.3}
_EARLIER = "Earlier forecasts, 80%"
_MARKS = {
    "backlog": ("Backlog set aside", f.RED, "diamond"),
    "revision": ("Revision set aside", f.RED, "x"),
    "holiday": ("Holiday dip", f.GOLD, "diamond"),
    "spread": ("Gap filled", f.GREY, "line-ns-open"),
    "missed": ("No report", f.GREY, "x"),
}


@dataclass(frozen=True)
class Canvas:
    """Draws the part of a series that falls in `period`, in `steps`."""

    steps: Steps
    period: Period

    @property
    def number_format(self) -> str:
        return ",.3~r" if self.steps.subject.is_rate else f.COUNT

    def line(self, series: Dated, name: str, colour: str, **style: Any) -> f.Trace:
        return self._stepped(
            f.line(self.period.of(series), name, colour, self.number_format, **style)
        )

    def band(
        self, low: Dated, high: Dated, name: str, colour: str, opacity: float
    ) -> list[f.Trace]:
        edges = (self.period.of(low), self.period.of(high))
        return list(map(self._stepped, f.band(*edges, name, colour, self.number_format, opacity)))

    def columns(self, series: Dated, name: str, colour: str, opacity: float = 0.4) -> f.Trace:
        if self.steps.ends is not None:
            drawn = self.line(series, name, colour)
            kept = {key: drawn[key] for key in ("name", "x", "y", "hovertemplate")}
            return kept | {"type": "bar", "marker": {"color": f.faded(colour, opacity)}}
        if self.steps.is_smoothed:
            wash = {"fill": "tozeroy", "fillcolor": f.faded(colour, opacity * 0.6)}
            return self.line(series, name, colour, width=1.5, **wash)
        if self.steps.subject.is_rate:
            return self.line(
                series, name, colour, mode="markers", marker={"size": 4, "color": colour}
            )
        return f.columns(self.period.of(series), name, colour)

    def _stepped(self, trace: f.Trace) -> f.Trace:
        return trace if self.steps.ends is None else f.on_days(trace, self.steps.ends)


def count_traces(canvas: Canvas, cases: Cases, raw: bool, nowcast: Nowcast | None) -> list[f.Trace]:
    """The counts, and on top of those still filling up what is expected, with its band."""
    steps = canvas.steps
    counts = steps.counts(cases, raw)
    name = "Reported" if raw or nowcast or steps.ends is not None else "Adjusted"
    if nowcast is None or raw:
        return [canvas.columns(counts, name, f.GREY)]
    late = nowcast.periods if steps.days == 1 else nowcast.weeks
    ends = [period.end for period in late]
    reported, expected, low, high = (
        dated(ends, np.array([getattr(period, part) for period in late], float))
        for part in ("reported", "expected", "low", "high")
    )
    shown, first = counts.values.copy(), (ends[0] - counts.start).days
    overlap = shown[first : first + len(reported.values)]
    overlap[...] = np.where(np.isnan(expected.values), overlap, reported.values)
    traces = [canvas.columns(Dated(counts.start, shown), name, f.GREY)]
    left_out = Dated(ends[0], np.where(np.isnan(expected.values), reported.values, np.nan))
    if not np.isnan(left_out.values).all():
        traces.append(canvas.columns(left_out, "Incomplete, left out", f.GOLD))
    if np.isnan(expected.values).all():
        return traces
    if steps.ends is None:
        remainder = canvas.band(reported, expected, "Expected with late reports", f.GOLD, 0.4)
        interval = canvas.band(low, high, "Late reports, 95%", f.GOLD, 0.22)
        return [*traces, *interval, *remainder]
    return [*traces, *_late_bars(canvas, reported, expected, low, high)]


def _late_bars(
    canvas: Canvas, reported: Dated, expected: Dated, low: Dated, high: Dated
) -> list[f.Trace]:
    rest = canvas.columns(
        Dated(expected.start, expected.values - reported.values), "Still to come", f.GOLD, 0.7
    )
    whiskers = canvas.line(expected, "Expected, with its 95% band", f.GOLD, mode="markers")
    below, above = (canvas.line(edge, "", f.GOLD)["y"] for edge in (low, high))
    whiskers |= {
        "marker": {"color": f.GOLD, "size": 4},
        "error_y": {"array": above - whiskers["y"], "arrayminus": whiskers["y"] - below}
        | {"symmetric": False, "color": f.GOLD, "thickness": 1.2, "width": 2},
        "customdata": np.column_stack([below, above]),
        "hovertemplate": "%{y:,.0f} (%{customdata[0]:,.0f} to %{customdata[1]:,.0f})",
    }
    return [rest | {"base": canvas.line(reported, "", f.GOLD)["y"]}, whiskers]


def forecast_traces(canvas: Canvas, forecast: Forecast) -> list[f.Trace]:
    days, quantiles = canvas.steps.quantiles(forecast)
    traces = []
    for percent, opacity in BAND_OPACITIES.items():
        low, high = (dated(days, edge) for edge in band(quantiles, percent))
        traces += canvas.band(low, high, f"{percent}%", f.BLUE, opacity)
    return [
        *traces,
        canvas.line(dated(days, median(quantiles)), "Forecast", f.BLUE, width=2.4, legendrank=2),
    ]


def earlier_traces(canvas: Canvas, forecasts: Sequence[Forecast]) -> list[f.Trace]:
    """A fan for each, under one entry in the legend."""
    traces = []
    for forecast in forecasts:
        days, quantiles = canvas.steps.quantiles(forecast)
        name = f"Forecast of {wording.day(forecast.as_of)}"
        low, high = (dated(days, edge) for edge in band(quantiles, 80))
        traces += canvas.band(low, high, f"{name}, 80%", f.SKY, 0.25)
        traces.append(canvas.line(dated(days, median(quantiles)), name, f.SKY, width=1.6))
    grouped = [trace | {"legendgroup": _EARLIER, "showlegend": False} for trace in traces]
    key = {"type": "scatter", "mode": "lines", "name": _EARLIER, "line": {"color": f.SKY}}
    return [*grouped, key | {"x": [None], "y": [None], "meta": {"is_mark": True}}] if traces else []


def change_marks(canvas: Canvas, cases: Cases, bottom: float) -> list[f.Trace]:
    """What was done to the counts, on the count itself or else at the `bottom` of the chart."""
    period, counts, traces = canvas.period, canvas.steps.counts(cases, raw=False), []
    for kind, (name, colour, symbol) in _MARKS.items():
        changes = [
            c for c in cases.changes if c.kind == kind and period.first <= c.day <= period.last
        ]
        # A seven-day total is the same whether or not its days came together.
        if changes and not (kind == "spread" and canvas.steps.is_smoothed):
            days = [change.day for change in changes]
            heights = [max((kind != "spread" and counts.on(day)) or 0, bottom) for day in days]
            reasons = [change.reason for change in changes]
            traces.append(
                f.points(days, heights, name, colour, symbol, reasons) | {"cliponaxis": False}
            )
    return traces


def dated(days: Sequence[date], values: ArrayLike) -> Dated:
    """Values on some days, in order, as a daily series."""
    places = [(day - days[0]).days for day in days]
    spread = np.full(places[-1] + 1, np.nan)
    spread[places] = values
    return Dated(days[0], spread)
