"""Statuses as marks on land. No borders are drawn: many are disputed."""

import math

from analysis import wording
from analysis.board import Board
from analysis.errors import InputError
from analysis.status import Status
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


def map_figure(board: Board) -> f.Figure:
    placed = [s for s in board.standings if None not in (s.region.latitude, s.region.longitude)]
    if not placed:
        raise InputError("These regions have no place on the map.")
    placed = sorted(placed, key=lambda standing: -(standing.weekly_cases or 0))[:_MOST_MARKS]
    traces = []
    # The most worrying are drawn last, on top.
    for status, (colour, symbol) in reversed(_MARKS.items()):
        if alike := [standing for standing in placed if standing.status is status]:
            sizes = [round(4 + 1.6 * math.log10(1 + (s.weekly_cases or 0)), 1) for s in alike]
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
            )
    geo = {
        "projection": {"type": "natural earth"},
        "fitbounds": "locations" if len(placed) > 3 else False,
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
