"""Controls, each made from a parameter's declaration.

A control writes its value into the URL and nowhere else; the parts that read it then redraw.
"""

import json
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypeVar

from dash import dcc, html

from analysis.parameter_kinds import Choice, Day, Number, Parameter, Query, Switch
from analysis.parameters import DELTA
from layouts.components import Children, attributes

T = TypeVar("T")
_SHORTEST_DELTA_SLIDER = 14


class QueryWithDefaults(dict[str, str]):
    """A query that knows the defaults that its dataset brings, for controls to start from."""

    def __init__(self, values: Query, defaults: Query) -> None:
        super().__init__(values)
        self.defaults = defaults


def default_of(parameter: Parameter[T], query: Query) -> T:
    """The value that holds where the URL sets none."""
    return parameter.read_or_default(query.defaults if isinstance(query, QueryWithDefaults) else {})


def control_id(parameter: Parameter[Any]) -> dict[str, str]:
    return {"control": parameter.name}


def fitted_id(parameter: Parameter[Any]) -> dict[str, str]:
    return {"fitted": parameter.name}


def field(
    parameter: Parameter[Any], control: Children, default: object, *, explained: bool = True
) -> html.Div:
    """A labelled control. A value equal to `default` is left out of the URL."""
    symbol = getattr(parameter, "symbol", "")
    label = html.Span([parameter.label, " ", html.Var(symbol)] if symbol else parameter.label)
    explanation = html.P(parameter.help, className="help") if explained else None
    return html.Div(
        [html.Div(label, className="label"), control, explanation],
        className="field",
        **attributes(
            data_control=parameter.name,
            data_label=f"{parameter.label} {symbol}".strip(),
            data_default=None if default is None else json.dumps(default),
        ),
    )


def slider(parameter: Number[Any], query: Query, *, explained: bool = True) -> html.Div:
    """Without a default, it follows the fitted value that a part sends, until it is moved."""
    value, default = parameter.read_or_default(query), default_of(parameter, query)
    high = parameter.high
    if parameter is DELTA:
        # One range for all diseases would leave influenza a sliver of the slider.
        high = min(high, max(_SHORTEST_DELTA_SLIDER, 2 * default + 1, value))
    control: list[Children] = [
        dcc.Slider(
            id=control_id(parameter),
            min=parameter.low,
            max=high,
            step=parameter.step,
            value=parameter.low if value is None else value,
            marks=None,
        )
    ]
    if parameter.default is None:
        control.append(dcc.Store(id=fitted_id(parameter), data=parameter.low))
    track = html.Div(control, className="slider")
    return field(parameter, track, default, explained=explained)


def number(parameter: Number[Any], query: Query, *, explained: bool = True) -> html.Div:
    """A box for a value whose range is too wide for a slider. The server checks the range."""
    value = parameter.read_or_default(query)
    box = dcc.Input(id=control_id(parameter), value=value, inputMode="decimal", debounce=0.4)  # type: ignore[arg-type]
    return field(parameter, box, default_of(parameter, query), explained=explained)


def day_picker(
    parameter: Day, query: Query, default: date | None = None, *, explained: bool = False
) -> html.Div:
    value = parameter.read_or_default(query) or default
    box = dcc.Input(
        id=control_id(parameter),
        type="date",  # type: ignore[arg-type]
        value=value.isoformat() if value else "",
    )
    return field(parameter, box, default.isoformat() if default else "", explained=explained)


def set_button(
    label: Children, values: Mapping[str, object], class_name: str = "button", **more: Any
) -> html.Button:
    """A button that writes these values into the URL; None takes one out."""
    return html.Button(
        label, className=class_name, **attributes(data_set=json.dumps(values)), **more
    )


def reset(label: str, *parameters: Parameter[Any]) -> html.Button:
    return set_button(label, dict.fromkeys(p.name for p in parameters), "button quiet")


def segments(label: str, options: Iterable[tuple[str, Mapping[str, object]]]) -> html.Div:
    """Buttons side by side. The one whose values the URL holds is shown as pressed."""
    buttons = [set_button(text, values, "segment") for text, values in options]
    return html.Div(buttons, className="segments", role="group", **attributes(aria_label=label))


def choice(parameter: Choice, clears: Iterable[Parameter[Any]] = ()) -> html.Div:
    cleared = dict.fromkeys(p.name for p in clears)
    return segments(
        parameter.label,
        [
            (text, {parameter.name: None if value == parameter.default else value} | cleared)
            for value, text in parameter.choices
        ],
    )


def either(parameter: Switch, off: str, on: str) -> html.Div:
    return segments(parameter.label, [(off, {parameter.name: None}), (on, {parameter.name: "1"})])


def toggle(parameter: Switch) -> html.Button:
    return html.Button(
        parameter.label,
        className="toggle",
        title=parameter.help,
        **attributes(data_toggle=parameter.name),
    )


def toolbar(*controls: Children) -> html.Div:
    return html.Div(list(controls), className="toolbar")
