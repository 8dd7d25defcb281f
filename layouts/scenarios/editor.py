"""The controls of the scenario that is being edited."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import dcc, html

from analysis.parameter_kinds import Number, Parameter
from analysis.scenarios import parameters as p
from analysis.scenarios.board import (
    BASELINE,
    EDITED,
    LONGEST_NAME,
    MOST_SCENARIOS,
    MOST_STAGES,
    NAME,
    STAGES,
    Board,
)
from analysis.scenarios.changes import stage_parameters
from analysis.scenarios.comparison import SET_BY_REGION
from analysis.series import Region
from layouts.components import Children, explained, part
from layouts.controls import choice, control_id, field, number, segments, set_button, slider
from layouts.scenarios.results import marked

# A slider ends where the usual values do, unless the URL holds a larger one.
_REACH: dict[Parameter[Any], float] = {
    p.CONTACTS: 20,
    p.PROBABILITY: 0.2,
    p.DURATION: 30,
    p.DURATION_SD: 10,
    p.LATENT: 21,
    p.VACCINATION_PACE: 0.02,
    p.VACCINATION_START: 365,
    p.DEATH_RATE: 0.1,
}
_STAGE_REACH = (365, 200, 200, 90)
_FOLDS: dict[str, tuple[Parameter[Any], ...]] = {
    "Immunity and vaccination": (
        p.IMMUNE,
        p.VACCINATION_PACE,
        p.VACCINATION_START,
        p.VACCINATION_COVERAGE,
    ),
    "Population and deaths": (p.POPULATION, p.INITIAL, p.DEATH_RATE),
    "Model and latent period": (p.MODEL, p.DURATION_SD, p.LATENT),
    "Seasons": (p.SEASONALITY, p.SEASON_PEAK),
}


def tabs(board: Board) -> Children:
    return segments(
        EDITED.label,
        [
            (marked(place, name), {EDITED.name: None if letter == BASELINE else letter})
            for place, (letter, name) in enumerate(board.names.items())
        ],
    )


def actions(board: Board) -> Children:
    buttons = []
    if len(board.letters) < MOST_SCENARIOS:
        buttons.append(set_button("Add a scenario", board.adding(), "button quiet"))
        buttons.append(set_button("Duplicate", board.duplicating(), "button quiet"))
    if board.edited != BASELINE:
        buttons.append(set_button("Remove", board.removing(), "button quiet"))
    return html.Div(buttons, className="actions")


def editor(board: Board, region: Region | None) -> Children:
    hidden: list[Parameter[Any]] = [*SET_BY_REGION] if region else []
    if region and region.population:
        hidden.append(p.POPULATION)

    def controls(parameters: Sequence[Parameter[Any]]) -> list[Children]:
        return [_control(board, parameter) for parameter in parameters if parameter not in hidden]

    def differs(parameter: Parameter[Any]) -> bool:
        name, values = parameter.name, board.values(board.edited)
        return values.get(name) != board.values(BASELINE).get(name)

    role = (
        "This is the baseline. The others follow it, except where you change them."
        if board.edited == BASELINE
        else "It follows the first scenario, except where you change it."
    )
    folds = [
        html.Details(
            [html.Summary(title), *controls(parameters)], open=any(map(differs, parameters))
        )
        for title, parameters in _FOLDS.items()
    ]
    return [
        part("scenario-actions"),
        html.Div([_name_box(board), explained(role)]),
        *controls((p.CONTACTS, p.PROBABILITY, p.DURATION)),
        explained("The region's trend sets how fast it spreads at first.") if region else None,
        part("scenario-stages"),
        html.Div(folds),
    ]


def stages(board: Board) -> Children:
    counter = board.control(STAGES)
    count = counter.read_or_default(board.query)

    def stage(ordinal: int) -> html.Fieldset:
        parameters: Sequence[Number[Any]] = stage_parameters(ordinal)
        pairs = zip(parameters, _STAGE_REACH, strict=True)
        sliders = [_slider(board, parameter, reach, explained=False) for parameter, reach in pairs]
        return html.Fieldset([html.Legend(f"Intervention {ordinal}"), *sliders])

    buttons = []
    if count < MOST_STAGES:
        buttons.append(set_button("Add an intervention", {counter.name: count + 1}))
    if count:
        last = dict.fromkeys(board.control(each).name for each in stage_parameters(count))
        buttons.append(set_button("Drop the last", last | {counter.name: count - 1}))
    return [*(stage(i + 1) for i in range(count)), html.Div(buttons, className="actions")]


def _name_box(board: Board) -> html.Div:
    parameter = board.control(NAME)
    box = dcc.Input(
        id=control_id(parameter),
        value=parameter.read_or_default(board.query),
        placeholder=board.names[board.edited],
        maxLength=LONGEST_NAME,
    )
    return field(parameter, box, parameter.default, explained=False)


def _control(board: Board, parameter: Parameter[Any]) -> Children:
    if not isinstance(parameter, Number):
        model = board.control(p.MODEL)
        if model.name in board.query:
            # The URL may name the very model that the baseline has since been given.
            model = replace(model, default="")
        return html.Div([choice(model), explained(model.help)])
    if parameter in (p.POPULATION, p.INITIAL):
        return number(board.control(parameter), board.query)
    return _slider(board, parameter, _REACH.get(parameter, parameter.high))


def _slider(
    board: Board, parameter: Number[Any], reach: float, *, explained: bool = True
) -> html.Div:
    own = board.control(parameter)
    high = max(reach, own.default, own.read_or_default(board.query))
    # A preset may lie between two steps. It counts in full until the slider is moved.
    shown = round(round(own.default / own.step) * own.step, 10)
    return slider(replace(own, high=high, default=shown), board.query, explained=explained)
