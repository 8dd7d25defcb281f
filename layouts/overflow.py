"""Marks where a line or a band leaves its chart, so that nothing is cut off unseen."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

Trace = dict[str, Any]

NAME = "Goes beyond the axis"
_MOST_MARKS = 10
_DAY_MS = 86_400_000
# Less than this share of the axis is no more than a line's width.
_MARGIN = 0.005


def overflow_marks(traces: Sequence[Trace], y_axis: dict[str, Any], colour: str) -> list[Trace]:
    """Triangles on the edges of a fixed axis, and their entry in the legend, in `colour`."""
    if len(y_axis.get("range") or ()) != 2 or None in y_axis["range"]:
        return []
    marks = [mark for trace in traces for mark in _marks(trace, y_axis)]
    if all(mark["visible"] == "legendonly" for mark in marks):
        return marks
    key = {"type": "scatter", "mode": "markers", "name": NAME, "x": [None], "y": [None]}
    look = {"marker": {"color": colour, "symbol": marks[0]["marker"]["symbol"]}}
    return [*marks, key | look | {"legendrank": 2000, "meta": {"is_mark": True, "is_key": True}}]


def _marks(trace: Trace, y_axis: dict[str, Any]) -> Iterator[Trace]:
    if trace.get("type") != "scatter" or trace.get("yaxis", "y") != "y" or "y" not in trace:
        return
    values = np.asarray(trace["y"], float)
    bottom, top = y_axis["range"]
    margin, is_log = _MARGIN * (top - bottom), y_axis.get("type") == "log"
    low, lowest, high, highest = (
        10.0**edge if is_log else edge for edge in (bottom, bottom - margin, top, top + margin)
    )
    if not ((values > highest) | (values < lowest)).any():
        return
    # A log axis has no end to show, so a curve that dies away is not cut. A band is.
    below = (values < lowest) & (not is_log or "gaps" in trace.get("meta", ()))
    for side, edge, outside in (("up", high, values > highest), ("down", low, below)):
        cut = np.flatnonzero(outside)
        if len(cut) == 0:
            continue
        # The first of each stretch that is cut, and some more in a long one.
        spacing = max(len(values) // _MOST_MARKS, 4)
        starts = np.diff(cut, prepend=-2) > 1
        picked = cut[starts | (np.arange(len(cut)) % spacing == spacing - 1)]
        picked = picked[:: -(-len(picked) // (3 * _MOST_MARKS))]
        yield {
            "type": "scatter",
            "mode": "markers",
            "name": f"{trace.get('name', '')}, {'above' if side == 'up' else 'below'} the axis",
            "x": [_position(trace, int(index)) for index in picked],
            "y": [edge] * len(picked),
            "marker": {"color": _colour(trace), "symbol": f"triangle-{side}", "size": 8},
            "cliponaxis": False,
            "hoverinfo": "skip",
            "showlegend": False,
            "legendgroup": trace.get("legendgroup", trace.get("name", "")),
            "visible": trace.get("visible", True),
            "meta": {"is_mark": True},
        }


def _colour(trace: Trace) -> str | None:
    colour = trace.get("line", {}).get("color") or trace.get("marker", {}).get("color")
    return colour if isinstance(colour, str) else None


def _position(trace: Trace, index: int) -> Any:
    if "x" in trace:
        return trace["x"][index]
    first, step = trace.get("x0", 0), trace.get("dx", 1)
    if isinstance(first, str):
        return (date.fromisoformat(first) + timedelta(days=index * step / _DAY_MS)).isoformat()
    return first + index * step
