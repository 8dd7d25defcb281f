"""The days that a deeper view shows, and the wiring of a range slider over them."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from dash import MATCH, ClientsideFunction, Dash, Input, Output, State, no_update

from analysis.parameter_kinds import Day
from analysis.period import Period, shown_period
from analysis.sources import Sources
from callbacks.parts import Piece
from callbacks.visit import Visit
from layouts.region.window import caption, caption_id, in_use_id, position, slider_id


def past_days(visit: Visit) -> Period:
    """The page's period, without the days ahead that only projections fill."""
    return shown_period(visit.dataset, visit.query)


def limits(visit: Visit) -> tuple[date, date]:
    return visit.dataset.start, visit.dataset.end


def follows_window(start: Day, in_use: Callable[[Visit], tuple[date, date]]) -> Piece:
    """Keeps the slider on the window in use, however that was chosen."""

    def compute(visit: Visit) -> Sequence[Any]:
        first, last = limits(visit)
        days = sorted(min(max(when, first), last) for when in in_use(visit))
        ends = [position(day) for day in days]
        return ends, ends, caption(*days)

    outputs = (
        Output(slider_id(start), "value"),
        Output(in_use_id(start), "data"),
        Output(caption_id(start), "children"),
    )
    return Piece(outputs, compute, lambda _: [no_update] * len(outputs))


def wire(app: Dash, _: Sources) -> None:
    app.clientside_callback(
        ClientsideFunction("hitwatch", "windowDragged"),
        Input({"window": MATCH}, "value"),
        State({"window_in_use": MATCH}, "data"),
        prevent_initial_call=True,
    )
