"""Pages and their parts: each part is one callback, from the URL to what it shows."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import orjson
from dash import Dash, Input, Output, State, no_update

from analysis.errors import USER_ERRORS
from analysis.parameter_kinds import Number, Parameter
from analysis.sources import Sources
from callbacks.visit import Visit
from layouts.components import Children, declined
from layouts.controls import control_id, fitted_id
from layouts.figures import Figure, blank

FAULT = "This could not be computed, through a fault that has been logged."
log = logging.getLogger("hitwatch")


@dataclass(frozen=True)
class Piece:
    """Some outputs, how to compute them, and what they show instead of an error's message."""

    outputs: tuple[Output, ...]
    compute: Callable[[Visit], Sequence[Any]]
    instead: Callable[[str], Sequence[Any]]


@dataclass(frozen=True)
class Part:
    """Redrawn when the as-of date or one of `reads` changes. Each piece fails on its own."""

    name: str
    reads: tuple[Parameter[Any], ...]
    pieces: tuple[Piece, ...]


@dataclass(frozen=True)
class Page:
    """`draw` gives a title and a layout. A `named` page has a region's name after its path.

    `wire` adds any callbacks that are more than parts. A page that is not `sourced` shows no one
    source, so none is opened for it.
    """

    path: str
    draw: Callable[[Visit], tuple[str, Children]]
    parts: tuple[Part, ...] = ()
    named: bool = False
    wire: Callable[[Dash, Sources], None] | None = None
    sourced: bool = True


def content(target: str, compute: Callable[[Visit], Children]) -> Piece:
    """The children of one element."""
    outputs = (Output(target, "children"),)
    return Piece(outputs, lambda visit: [compute(visit)], lambda reason: [declined(reason)])


def whole(name: str, reads: Sequence[Parameter[Any]], compute: Callable[[Visit], Children]) -> Part:
    """A part whose whole body is drawn anew."""
    return Part(name, tuple(reads), (content(name, compute),))


def plot(name: str, compute: Callable[[Visit], tuple[Figure, Children]]) -> Piece:
    """A chart's figure and note, changed in place."""
    outputs = (Output(f"{name}-chart", "figure"), Output(f"{name}-note", "children"))
    return Piece(outputs, compute, lambda reason: [blank(), declined(reason)])


def aside(target: str, compute: Callable[[Visit], Children]) -> Piece:
    """Figures beside a chart, which go quietly when the chart already says why."""
    return Piece((Output(target, "children"),), lambda visit: [compute(visit)], lambda _: [None])


def follows(parameter: Number[Any], fitted: Callable[[Visit], float | None]) -> Piece:
    """Keeps a slider on its fitted value for as long as the URL does not set one."""

    def compute(visit: Visit) -> Sequence[Any]:
        if (value := fitted(visit)) is None:
            return no_update, no_update
        stepped = round(round(value / parameter.step) * parameter.step, 10)
        stepped = min(max(stepped, parameter.low), parameter.high)
        return stepped if visit.read(parameter) is None else no_update, stepped

    outputs = (Output(control_id(parameter), "value"), Output(fitted_id(parameter), "data"))
    return Piece(outputs, compute, lambda _: [no_update, no_update])


def attempt(piece: Piece, visit: Visit) -> Sequence[Any]:
    try:
        return piece.compute(visit)
    except USER_ERRORS as error:
        return piece.instead(str(error))
    except Exception:
        log.exception("Could not draw %s", piece.outputs[0])
        return piece.instead(FAULT)


def encoded(value: Any) -> Any:
    """An output as ready JSON. Dash's own encoder first copies all of it in Python."""
    if value is no_update:
        return value
    return orjson.Fragment(orjson.dumps(value, _plain, orjson.OPT_SERIALIZE_NUMPY))


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value.to_plotly_json()


def wire_part(app: Dash, sources: Sources, part: Part, sourced: bool = True) -> None:
    outputs = [output for piece in part.pieces for output in piece.outputs]

    @app.callback(outputs, Input(f"{part.name}-refresh", "data"), State("location", "data"))
    def draw(_: object, location: object) -> list[Any]:
        visit = Visit(sources, location, sourced)
        return [encoded(value) for piece in part.pieces for value in attempt(piece, visit)]
