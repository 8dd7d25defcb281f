"""Charts as plain dictionaries, which serialise fifty times faster than Plotly's classes.

Trace colours are Okabe and Ito's, shifted to hold on light and dark. Text and grid lines are
coloured by the style sheet, so a change of theme needs no new figure.
"""

import html
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.period import Period
from analysis.series import Dated
from layouts.overflow import overflow_marks

Figure = dict[str, Any]
Trace = dict[str, Any]

BLUE, ORANGE, GREEN, PURPLE = "#2a82c9", "#dd6b20", "#14a083", "#b86bb0"
GOLD, SKY, RED, GREY = "#c79a0a", "#56b4e9", "#d6455d", "#8591a0"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, GOLD, SKY, RED, GREY)
COUNT, RATE = ",.0f", ".2f"

CONFIG = {
    "displayModeBar": False,
    "showSendToCloud": False,
    "showTips": False,
    "scrollZoom": False,
    "doubleClick": "autosize",
    # In milliseconds, as on most desktops. Plotly's own 300 misses an unhurried double click.
    "doubleClickDelay": 500,
    "topojsonURL": "assets/vendor/",
}

_DAY_MS = 86_400_000
_SMALL = {"font": {"size": 11}}
_TEMPLATE = {"layout": {"xaxis": {"title": _SMALL}, "yaxis": {"title": _SMALL}}}


def plain(text: str) -> str:
    """A user's text for a trace's name or hover, where Plotly would render markup."""
    return html.escape(text, quote=False).replace("%{", "%\u200b{")


def faded(colour: str, opacity: float) -> str:
    return f"rgba({','.join(str(part) for part in bytes.fromhex(colour[1:]))},{opacity})"


def rounded(values: ArrayLike) -> NDArray[np.float64]:
    """Five figures, or whole numbers where those are more: short on the wire, exact for counts."""
    numbers = np.asarray(values, float)
    numbers = np.where(np.isinf(numbers), np.nan, numbers)
    scale = 10.0 ** np.maximum(4 - np.floor(np.log10(np.fmax(np.abs(numbers), 1e-8))), 0)
    return np.rint(numbers * scale) / scale


def line(
    series: Dated,
    name: str,
    colour: str,
    number_format: str = COUNT,
    *,
    width: float = 2,
    dash: str = "solid",
    **more: Any,
) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x0": series.start.isoformat(),
        "dx": _DAY_MS,
        "y": rounded(series.values),
        "line": {"color": colour, "width": width, "dash": dash},
        "hovertemplate": f"%{{y:{number_format}}}",
    } | more


def columns(series: Dated, name: str, colour: str, opacity: float = 0.28) -> Trace:
    """Daily bars as one filled outline, which draws many times faster than a bar for each day."""
    outline = {"color": faded(colour, opacity), "width": 0, "shape": "hvh"}
    return line(series, name, colour, line=outline, fill="tozeroy", fillcolor=outline["color"])


def band(
    low: Dated,
    high: Dated,
    name: str,
    colour: str,
    number_format: str = COUNT,
    opacity: float = 0.18,
) -> list[Trace]:
    """Two traces: the lower edge, and the upper one filled down to it."""
    # Plotly fills straight across a gap, so the band is pinched shut there instead.
    gap = np.isnan(low.values) | np.isnan(high.values)
    known = np.flatnonzero(~gap)
    if len(known) == 0:
        return []
    days = np.arange(known[0], known[-1] + 1)
    middle = np.interp(days, known, (low.values[known] + high.values[known]) / 2)
    start = low.start + timedelta(days=int(days[0]))
    lower, upper = (Dated(start, np.where(gap[days], middle, e.values[days])) for e in (low, high))
    edge = f"%{{customdata:{number_format}}} to %{{y:{number_format}}}"
    shared = {"legendgroup": name, "meta": {"gaps": np.flatnonzero(gap[days]).tolist()}}
    hidden = {"showlegend": False, "hoverinfo": "skip", "hovertemplate": None}
    return [
        line(lower, f"{name}, low", colour, width=0, **shared, **hidden),  # type: ignore[arg-type]
        line(upper, name, colour, width=0, fill="tonexty", fillcolor=faded(colour, opacity))
        | shared
        | {"customdata": rounded(lower.values), "hovertemplate": edge},
    ]


def on_days(trace: Trace, days: Sequence[date]) -> Trace:
    """A trace of daily steps, kept only on `days` in order, such as the ends of weeks or months."""
    first = date.fromisoformat(trace["x0"])
    kept = days[bisect_left(days, first) : bisect_left(days, first + timedelta(len(trace["y"])))]
    places = np.array([(day - first).days for day in kept], int)
    picked: Trace = {key: trace[key][places] for key in ("y", "customdata") if key in trace}
    if "meta" in trace and trace["meta"].get("gaps"):
        picked["meta"] = {"gaps": np.flatnonzero(np.isin(places, trace["meta"]["gaps"])).tolist()}
    others = {key: value for key, value in trace.items() if key not in ("x0", "dx")}
    return others | picked | {"x": [day.isoformat() for day in kept]}


def points(
    x: Sequence[Any], y: ArrayLike, name: str, colour: str, symbol: str, texts: Sequence[str]
) -> Trace:
    """Markers whose hover shows `texts`."""
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": list(x),
        "y": rounded(y),
        "marker": {"color": colour, "symbol": symbol, "size": 10},
        "customdata": [plain(text) for text in texts],
        "hovertemplate": "%{customdata}<extra></extra>",
    }


def level(value: float, colour: str = GREY) -> dict[str, Any]:
    """A horizontal rule, such as a threshold."""
    rule = {"color": colour, "width": 1.2, "dash": "dash"}
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": value,
        "y1": value,
        "line": rule,
    }


def shade(
    first: date, last: date, text: str, colour: str = GREY, *, align: str = "center"
) -> dict[str, Any]:
    """Marks the days from `first` to `last`."""
    label = {"text": text, "textposition": f"top {align}", "font": {"size": 10, "color": GREY}}
    return _upright("rect", first, last) | {
        "fillcolor": faded(colour, 0.13),
        "line": {"width": 0},
        "label": label,
    }


def moment(when: date) -> dict[str, Any]:
    return _upright("line", when, when) | {"line": {"color": GREY, "width": 1}}


def top_of(main: Iterable[Dated], extra: Iterable[Dated] = (), stretch: float = 2.5) -> float:
    """An axis's top. A what-if may `stretch` it, but never so far that the data goes flat."""

    def largest(group: Iterable[Dated]) -> float:
        return max((float(np.nan_to_num(s.values).max(initial=0)) for s in group), default=0)

    height = largest(main)
    return 1.08 * max(height, min(largest(extra), stretch * height)) or 1


def around_one(paths: Iterable[Dated], reach: float = 1) -> dict[str, Any]:
    """An axis for rates with some known values. It always shows 1 and `reach`."""
    known = np.concatenate([path.values for path in paths])
    known = known[~np.isnan(known)]
    # The first days of an outbreak give values so large that they would flatten all the others.
    top = max(min(known.max(), max(4, 1.5 * np.quantile(known, 0.9))), reach + 0.1)
    bottom = min(max(known.min(), -1), 0.9)
    pad = 0.2 * (top - bottom)
    return {"range": [float(max(bottom - pad, min(bottom, 0))), float(top + pad)]}


def figure(
    traces: Iterable[Trace],
    y_title: str,
    *,
    x_axis: dict[str, Any] | None = None,
    y_axis: dict[str, Any] | None = None,
    shapes: Iterable[dict[str, Any]] = (),
    hover: str = "x unified",
) -> Figure:
    """Any chart, in the house style. The x axis is of dates unless `x_axis` says otherwise.

    Whatever leaves a y axis of fixed range is marked at the edge.
    """
    traces = list(traces)
    axis = {"zeroline": False, "gridcolor": faded(GREY, 0.2), "automargin": False}
    x_axis = {"type": "date", "hoverformat": "%a %-d %b %Y"} if x_axis is None else x_axis
    return {
        "data": [*traces, *overflow_marks(traces, y_axis or {}, GREY)],
        "layout": blank()["layout"]
        | {
            "margin": {"l": 62, "r": 10, "t": 6, "b": 46 if "title" in x_axis else 38},
            "xaxis": axis | {"showgrid": False, "ticks": "outside", "tickcolor": GREY} | x_axis,
            "yaxis": axis
            | {"title": {"text": y_title}, "fixedrange": True, "ticklabelstandoff": 5}
            | (y_axis or {}),
            "shapes": list(shapes),
            "template": _TEMPLATE,
            "hovermode": hover,
            "hoverlabel": {"namelength": 60},
            # The browser draws the legend, from the traces, as buttons above the chart.
            "showlegend": False,
        },
    }


def time_figure(
    traces: Iterable[Trace],
    y_title: str,
    period: Period,
    *,
    y_axis: dict[str, Any] | None = None,
    shapes: Iterable[dict[str, Any]] = (),
) -> Figure:
    """A chart over the page's period, with a rule on the as-of date."""
    days = [period.first.isoformat(), period.last.isoformat()]
    x_axis = {"type": "date", "hoverformat": "%a %-d %b %Y", "range": days}
    rules = [*shapes, moment(period.as_of)] if period.last > period.as_of else shapes
    return figure(traces, y_title, x_axis=x_axis, y_axis=y_axis, shapes=rules)


def blank() -> Figure:
    clear = "rgba(0,0,0,0)"
    return {
        "data": [],
        "layout": {
            "paper_bgcolor": clear,
            "plot_bgcolor": clear,
            "font": {"family": "Inter, system-ui, sans-serif", "size": 12, "color": GREY},
            "xaxis": {"visible": False},
            "yaxis": {"visible": False},
        },
    }


def _upright(kind: str, first: date, last: date) -> dict[str, Any]:
    days = {"x0": first.isoformat(), "x1": last.isoformat()}
    return {"type": kind, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"} | days
