"""Statuses as marks on land, fitted to the regions. No border between countries is drawn.

Many such borders are disputed. A close view has finer coasts, and the outlines of some states.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis import wording
from analysis.board import Board
from analysis.errors import InputError
from analysis.status import Standing, Status
from layouts import figures as f
from layouts.components import region_path

_MARKS = {
    Status.GROWING: (f.ORANGE, "triangle-up"),
    Status.LIKELY_GROWING: (f.GOLD, "triangle-up-open"),
    Status.STABLE: (f.GREY, "circle"),
    Status.LIKELY_DECLINING: (f.BLUE, "triangle-down-open"),
    Status.DECLINING: (f.GREEN, "triangle-down"),
    Status.TOO_FEW_CASES: (f.GREY, "circle-open"),
    Status.NO_RECENT_DATA: (f.GREY, "x-thin-open"),
}
_MOST_MARKS = 600
# A close view names all of so few regions, and else the leading ones.
_MOST_NAMED = 10
_LONGEST_LABEL = 30
# In degrees: a view up to this wide is a close one, and none is narrower than the second.
_CLOSE_VIEW, _NARROWEST_VIEW = 120, 0.5
_AROUND_ONE = 6


def map_figure(board: Board) -> f.Figure:
    placed = [s for s in board.standings if None not in (s.region.latitude, s.region.longitude)]
    if not placed:
        raise InputError("These regions have no place on the map.")
    placed = sorted(placed, key=lambda standing: -(standing.period_count or 0))[:_MOST_MARKS]
    view = _view(placed, outlined=board.group != "country")
    named = {s.region.name for s in (placed if len(placed) <= _MOST_NAMED else board.leading)}
    largest = math.log1p(max(placed[0].period_count or 0, 1))
    scale = (7, 11) if len(placed) <= 60 else (4, 9)
    traces = []
    # The most worrying are drawn last, on top.
    for status, (colour, symbol) in reversed(_MARKS.items()):
        if alike := [standing for standing in placed if standing.status is status]:
            shares = [math.log1p(max(s.period_count or 0, 0)) / largest for s in alike]
            sizes = [round(scale[0] + scale[1] * share**2, 1) for share in shares]
            traces.append(
                {
                    "type": "scattergeo",
                    "name": status.label,
                    "legendrank": status.value,
                    "lat": [standing.region.latitude for standing in alike],
                    "lon": [standing.region.longitude for standing in alike],
                    "marker": {"color": colour, "symbol": symbol, "size": sizes},
                    "customdata": [
                        [
                            f.plain(s.region.name),
                            region_path(s.region.name),
                            wording.total_rate(s),
                        ]
                        for s in alike
                    ],
                    "hovertemplate": f"%{{customdata[0]}}<br>{status.label}, "
                    "Γ %{customdata[2]}<extra></extra>",
                }
                | (_names(alike, named) if "resolution" in view else {})
            )
    geo = view | {
        "showland": True,
        "landcolor": f.faded(f.GREY, 0.2),
        "showcoastlines": False,
        "showframe": False,
        "bgcolor": "rgba(0,0,0,0)",
    }
    legend = {"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "itemsizing": "constant"}
    layout = {"geo": geo, "legend": legend, "showlegend": True, "dragmode": False}
    margin = {"l": 0, "r": 0, "t": 0, "b": 0}
    return {"data": traces, "layout": f.blank()["layout"] | layout | {"margin": margin}}


def _names(standings: Sequence[Standing], named: set[str]) -> dict[str, Any]:
    return {
        "mode": "markers+text",
        "text": [_label(s.region.name) if s.region.name in named else "" for s in standings],
        "textposition": "bottom center",
        "textfont": {"size": 10},
    }


def _label(name: str) -> str:
    return f.plain(name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…")


def _view(placed: Sequence[Standing], *, outlined: bool) -> dict[str, Any]:
    """The projection and the window that hold these regions, also across the date line."""
    latitudes = np.array([standing.region.latitude for standing in placed], float)
    longitudes = np.sort(np.array([standing.region.longitude for standing in placed], float) % 360)
    # The window leaves out the widest stretch of longitudes without a region.
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    width = 360 - float(gaps.max())
    if width > _CLOSE_VIEW:
        return {"projection": {"type": "natural earth"}, "fitbounds": "locations"}
    middle = (float(longitudes[(gaps.argmax() + 1) % len(gaps)]) + width / 2 + 180) % 360 - 180
    south, north = float(latitudes.min()), float(latitudes.max())
    shrink = max(math.cos(math.radians((south + north) / 2)), 0.2)
    extent = max(north - south, width * shrink, _NARROWEST_VIEW)
    margin = min(0.25 * extent, 1.5 + 0.04 * extent) if len(placed) > 1 else _AROUND_ONE
    # Half as wide again as high, like the panel.
    half_width = max(width / 2 + margin / shrink, 0.75 * (north - south + 2 * margin) / shrink)
    return {
        "projection": {"type": "miller", "rotation": {"lon": middle}},
        "lonaxis": {"range": [middle - half_width, middle + half_width]},
        "lataxis": {"range": [max(south - margin, -89), min(north + margin, 89)]},
        "resolution": 50,
        "showcountries": outlined,
        "countrycolor": f.faded(f.GREY, 0.55),
        "countrywidth": 0.6,
    }
