"""Wiring of the scenarios page, which needs data only to start from a region."""

from contextlib import suppress
from typing import Any

from analysis.errors import USER_ERRORS
from analysis.parameter_kinds import Parameter
from analysis.parameters import DELTA
from analysis.scenarios import board
from analysis.scenarios.board import Board
from analysis.scenarios.comparison import Comparison, compare
from analysis.series import Region, select
from callbacks.parts import Page, Part, content, plot, whole
from callbacks.visit import Visit
from layouts.components import Children
from layouts.figures import Figure
from layouts.scenarios import editor, results
from layouts.scenarios.page import scenarios_page


def _board(visit: Visit) -> Board:
    """Of the disease's defaults it takes only Δ: the others would override an example's own."""
    return Board({**visit.asked, DELTA.name: visit.query.get(DELTA.name, "")})


def _region(visit: Visit) -> Region | None:
    """For drawing controls. The results say why a region that was named cannot be found."""
    with suppress(*USER_ERRORS):
        if name := visit.read(board.REGION):
            return select(visit.served.dataset, name).region
    return None


def _draw(visit: Visit) -> tuple[str, Children]:
    names = []
    with suppress(*USER_ERRORS):
        names = [region.name for region in visit.served.dataset.regions]
    region = _region(visit)
    chosen = region.name if region else board.REGION.read_or_default(visit.query)
    return "Scenarios", scenarios_page(_board(visit), names, chosen)


def _comparison(visit: Visit) -> Comparison:
    name = visit.read(board.REGION)
    return compare(_board(visit), select(visit.dataset, name) if name else None)


def _active(visit: Visit) -> tuple[Figure, Children]:
    comparison, log = _comparison(visit), visit.read(board.SCALE) == "log"
    return results.cases_figure(comparison, "active", log), results.notes(comparison)


def _new(visit: Visit) -> tuple[Figure, Children]:
    return results.cases_figure(_comparison(visit), "new", visit.read(board.SCALE) == "log"), None


_SHOWN: tuple[Parameter[Any], ...] = (*board.SETTINGS, board.SCALE, board.PRESET)

PAGE = Page(
    "scenarios",
    _draw,
    (
        whole(
            "scenario-tabs",
            (board.SHOWN, *board.of_each(board.NAME)),
            lambda visit: editor.tabs(_board(visit)),
        ),
        whole(
            "scenario-editor",
            (board.SHOWN, board.EDITED, board.REGION, DELTA),
            lambda visit: editor.editor(_board(visit), _region(visit)),
        ),
        whole("scenario-actions", board.SETTINGS, lambda visit: editor.actions(_board(visit))),
        whole(
            "scenario-stages",
            board.of_each(board.STAGES),
            lambda visit: editor.stages(_board(visit)),
        ),
        Part("scenario-active", _SHOWN, (plot("active", _active),)),
        Part(
            "scenario-details",
            _SHOWN,
            (
                content("scenario-table", lambda v: results.comparison_table(_comparison(v))),
                plot("infections", _new),
                plot("scenario-rt", lambda visit: results.rt_chart(_comparison(visit))),
            ),
        ),
    ),
)
