"""The scenarios page: examples and common settings above, the editor beside the results."""

from collections.abc import Sequence

from dash import dcc, html

from analysis.scenarios.board import PRESET, REGION, SCALE, Board
from analysis.scenarios.presets import PRESETS
from layouts.components import Children, attributes, card, chart, explained, heading, link, part
from layouts.controls import choice, control_id, field, number


def scenarios_page(board: Board, regions: Sequence[str], chosen: str) -> Children:
    lead = (
        "See where a set of assumptions leads, and what an intervention would change. "
        "These are what-ifs, not forecasts. The page's link holds every setting."
    )
    common = html.Div(
        [
            _region_picker(regions, chosen),
            number(board.days, board.query, explained=False),
            html.Div([html.Div(SCALE.label, className="label"), choice(SCALE)]),
        ],
        className="scenario-common",
    )
    editor = card(
        "Edit a scenario",
        part("scenario-tabs"),
        part("scenario-editor"),
        class_name="scenario-editor",
    )
    active = chart("active", "Active cases", "People who are infectious on each day.", size="tall")
    details = [
        card("Side by side", html.Div(id="scenario-table")),
        chart("infections", "New cases", "People infected on each day."),
        chart("scenario-rt", "Reproduction number Rt", "People that each case infects."),
    ]
    results = [
        html.Div(part("scenario-active", active), className="scenario-lead"),
        html.Div(part("scenario-details", details, "stack"), className="scenario-rest"),
    ]
    return [
        heading("Scenarios", lead, link("How the models work", "methods#scenarios", "button")),
        html.Div([_examples(board), common], className="card scenario-setup"),
        html.Div([editor, *results], className="scenario-board"),
    ]


def _examples(board: Board) -> html.Div:
    links = [
        link(
            preset.title,
            "scenarios",
            "button current" if preset is board.preset else "button",
            **({} if name == PRESET.default else {PRESET.name: name}),
        )
        for name, preset in PRESETS.items()
    ]
    return html.Div(
        [
            html.Div("Begin again with an example", className="label"),
            html.Nav(links, className="actions", **attributes(aria_label="Examples")),
            explained(board.preset.about),
        ],
        className="scenario-examples",
    )


def _region_picker(regions: Sequence[str], chosen: str) -> html.Div:
    # A name that the source lacks is listed too, so that it can be cleared.
    names = list(regions) if not chosen or chosen in regions else [chosen, *regions]
    picker = dcc.Dropdown(
        names,
        chosen or None,
        id=control_id(REGION),
        placeholder="A new outbreak",
        disabled=not names,
    )
    return field(REGION, picker, "", explained=False)
