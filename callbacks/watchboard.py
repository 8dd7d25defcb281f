"""The watchboard."""

from collections.abc import Sequence
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from analysis.board import GROUP, board
from analysis.errors import InputError
from analysis.parameters import DELTA, THRESHOLD
from analysis.regions import groups
from analysis.sources import Sources
from callbacks.parts import Page, Part, Piece
from callbacks.visit import Visit
from layouts.components import Children, declined
from layouts.figures import blank
from layouts.watchboard.page import recent_alerts, summary, watchboard_page
from layouts.watchboard.ranking import ranking
from layouts.watchboard.world_map import map_figure

_OUTPUTS = (
    Output("board-summary", "children"),
    Output("board-recent", "children"),
    Output("board-rows", "data"),
    Output("map-chart", "figure"),
    Output("map-note", "children"),
)


def _draw(visit: Visit) -> tuple[str, Children]:
    dataset = visit.served.dataset
    available = groups(dataset)
    main_group = next(iter(available.values()))
    mapped = any(dataset.regions[row].latitude is not None for row in main_group)
    return "Watchboard", watchboard_page(list(available), visit.query, mapped)


def _fill(visit: Visit) -> Sequence[Any]:
    shown = board(visit.served.dataset, visit.query)
    try:
        world, note = map_figure(shown), None
    except InputError as error:
        world, note = blank(), declined(str(error))
    return summary(shown), recent_alerts(shown), ranking(shown), world, note


def _instead(reason: str) -> Sequence[Any]:
    return declined(reason), None, None, blank(), declined("There is nothing to map.")


def _wire(app: Dash, _: Sources) -> None:
    app.clientside_callback(
        ClientsideFunction("hitwatch", "showRanking"), Input("board-rows", "data")
    )


PAGE = Page(
    "",
    _draw,
    (Part("board", (GROUP, DELTA, THRESHOLD), (Piece(_OUTPUTS, _fill, _instead),)),),
    wire=_wire,
)
