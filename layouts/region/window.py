"""The control for the days that a model is fitted on: a range slider and two date boxes."""

from datetime import date

from dash import dcc, html

from analysis import wording
from analysis.parameter_kinds import Day, Query
from layouts.components import Children, attributes
from layouts.controls import day_picker
from layouts.figures import Figure

_EPOCH = date(1970, 1, 1)


def position(when: date) -> int:
    """A day's place on the slider, which the browser can turn back into its date."""
    return (when - _EPOCH).days


def slider_id(start: Day) -> dict[str, str]:
    return {"window": start.name}


def in_use_id(start: Day) -> dict[str, str]:
    return {"window_in_use": start.name}


def caption_id(start: Day) -> str:
    return f"{start.name}-caption"


def caption(first: date, last: date) -> str:
    return f"Window: {wording.day(first)} to {wording.day(last)}. Drag either end, or enter dates."


def window_control(
    start: Day, end: Day, query: Query, limits: tuple[date, date], *buttons: Children
) -> html.Div:
    """The slider follows the window that a part sends. Dragging it writes both dates to the URL."""
    ends = [position(when) for when in limits]
    slider = dcc.RangeSlider(
        id=slider_id(start),
        min=ends[0],
        max=max(ends[1], ends[0] + 1),
        step=1,
        value=ends,
        marks=None,
        allowCross=False,
        allow_direct_input=False,
        tooltip={"placement": "top", "transform": "dayName"},
    )
    scale = html.Div([html.Span(wording.day(when)) for when in limits], className="scale")
    dragged = html.Div(
        [
            html.Div("Window", id=caption_id(start), className="label"),
            slider,
            scale,
            dcc.Store(id=in_use_id(start), data=ends),
        ],
        className="field",
        **attributes(data_window=start.name, data_window_end=end.name),
    )
    boxes = [day_picker(start, query), day_picker(end, query), *buttons]
    return html.Div([dragged, html.Div(boxes, className="window-boxes")], className="window")


def zoom_kept(figure: Figure, *subject: object) -> Figure:
    """A chart off the page's time axis keeps its zoom for as long as `subject` stays the same."""
    return figure | {"layout": figure["layout"] | {"uirevision": repr(subject)}}
