"""The elements that the methods page is written in."""

import re
from dataclasses import dataclass
from typing import Any

from dash import html

from analysis.parameter_kinds import Number
from layouts.components import Children, table


@dataclass(frozen=True)
class Section:
    """`name` follows the # in a link to it."""

    name: str
    title: str
    body: tuple[Children, ...]


def text(words: str) -> html.P:
    return html.P(_marked_up(words))


def points(*items: str) -> html.Ul:
    return html.Ul([html.Li(_marked_up(item)) for item in items])


def formula(*lines: str) -> html.Div:
    return html.Div([html.P(_marked_up(line)) for line in lines], className="formula")


def rows(caption: str, header: tuple[str, ...], *body: tuple[str, ...]) -> html.Div:
    cells = [[_marked_up(cell) for cell in row] for row in body]
    return table(caption, header, cells, text_columns=len(header))


def choosing(parameter: Number[Any], advice: str) -> html.P:
    """Advice on a parameter, under the range and default that its declaration has."""
    default = "fitted" if parameter.default is None else f"{parameter.default:g}"
    limits = f" {parameter.low:g} to {parameter.high:g}; default {default}"
    name = html.Strong(f"{parameter.label} {parameter.symbol}".strip())
    return html.P([name, html.Span(limits, className="remark"), html.Br(), *_marked_up(advice)])


def _marked_up(words: str) -> list[Children]:
    """`*bold*`, `^{raised}` and `` `code` ``."""
    marks = {"*": html.Strong, "^": html.Sup, "`": html.Code}
    pieces = re.split(r"(\*.+?\*|\^\{.+?\}|`.+?`)", words)
    return [
        marks[piece[0]](piece.strip("*^{}`")) if index % 2 else piece
        for index, piece in enumerate(pieces)
        if piece
    ]
