"""The watchboard."""

from collections.abc import Sequence
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from analysis import wording
from analysis.board import GROUP, Board, board
from analysis.errors import InputError
from analysis.nowcast.result import nowcast_of
from analysis.parameters import DELTA, THRESHOLD
from analysis.regions import groups, whole
from analysis.series import select
from analysis.sources import Sources
from analysis.status import Standing
from callbacks.parts import Page, Part, Piece
from callbacks.visit import Visit
from layouts.components import Children, declined
from layouts.figures import blank
from layouts.watchboard.page import recent_alerts, summary, watchboard_page, where_to_look
from layouts.watchboard.ranking import ranking
from layouts.watchboard.world_map import map_figure

_OUTPUTS = (
    Output("board-summary", "children"),
    Output("board-recent", "children"),
    Output("board-rows", "data"),
    Output("map-chart", "figure"),
    Output("map-note", "children"),
    Output("board-leading", "children"),
)


def _draw(visit: Visit) -> tuple[str, Children]:
    dataset = visit.served.dataset
    available = groups(dataset)
    main_group = next(iter(available.values()))
    mapped = any(dataset.regions[row].latitude is not None for row in main_group)
    # The summary shows the total of all, so it needs no list of its own.
    listed = [group for group, rows in available.items() if rows != [whole(dataset)]]
    about = wording.source_line(dataset.title, dataset.subject)
    return "Watchboard", watchboard_page(listed, visit.query, mapped, about)


def _total(visit: Visit, shown: Board) -> Standing | None:
    """The source's total, unless it has none or it is on the board itself."""
    dataset = visit.served.dataset
    for group, rows in groups(dataset).items():
        if rows == [whole(dataset)] and group != shown.group:
            return board(dataset, {**visit.query, GROUP.name: group}).standings[0]
    return None


def _fill(visit: Visit) -> Sequence[Any]:
    shown = board(visit.served.dataset, visit.query)
    try:
        world, note = map_figure(shown), None
    except InputError as error:
        world, note = blank(), declined(str(error))
    total = _total(visit, shown)
    nowcast = nowcast_of(select(visit.dataset, total.region.name)) if total else None
    late = wording.completeness(nowcast, shown.subject)
    lists = recent_alerts(shown), ranking(shown)
    return summary(shown, total, late), *lists, world, note, where_to_look(shown)


def _instead(reason: str) -> Sequence[Any]:
    return declined(reason), None, None, blank(), declined("There is nothing to map."), None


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
