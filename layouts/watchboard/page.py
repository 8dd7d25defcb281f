"""The watchboard's frame, its summary, and its lists of leading regions and recent alerts."""

from collections import Counter
from collections.abc import Sequence

from dash import dcc, html

from analysis import wording
from analysis.board import GROUP, RECENT_DAYS, Board
from analysis.parameter_kinds import Parameter, Query
from analysis.parameters import THRESHOLD
from analysis.regions import GROUPS
from analysis.status import Crossing, Standing, Status
from layouts.components import (
    Children,
    attributes,
    badge,
    card,
    chart,
    explained,
    heading,
    link,
    part,
    region_path,
    table,
)
from layouts.controls import control_id, field, segments, set_button, slider, toolbar
from layouts.watchboard.leading import leading_list, marks, none_leading

_MOST_LISTED = 7
_MOST_NAMED = 12
_FIND = Parameter[str](name="find", label="Filter by name", help="", default="")


def watchboard_page(groups: Sequence[str], query: Query, mapped: bool, about: str = "") -> Children:
    """`about` says what is watched: the source and its counts."""
    kinds = [(GROUPS[name], {GROUP.name: name if i else None}) for i, name in enumerate(groups)]
    feed = html.A("Alert feed", href="feed.atom", className="button", **attributes(data_carry=""))
    actions = [
        segments(GROUP.label, kinds) if len(kinds) > 1 else None,
        html.Div(slider(THRESHOLD, query, explained=False), className="threshold"),
        feed,
    ]
    recent = card(f"New alerts in the last {RECENT_DAYS} days", html.Div(id="board-recent"))
    first = card("Where to look first", html.Div(id="board-leading"))
    world = chart("map", "Status by place", "Larger marks stand for larger figures.", size="tall")
    find = dcc.Input(id=control_id(_FIND), value=_FIND.read_or_default(query), type="search")
    download = html.A(
        "CSV",
        href="api/v1/status?format=csv",
        className="button quiet",
        **attributes(data_carry=""),
    )
    ranking = card(
        None,
        html.Div([html.H2("Every region"), download], className="chart-head"),
        toolbar(
            html.Div(field(_FIND, find, "", explained=False), className="find"),
            html.Button(
                "Only my watch list", className="toggle", **attributes(data_toggle="watched")
            ),
        ),
        html.Div(id="board-table"),
        dcc.Store(id="board-rows"),
    )
    body = [
        html.Div(id="board-summary", className="part-body"),
        html.Div([first, html.Div(world, hidden=not mapped)], className="pair" if mapped else None),
        ranking,
        recent,
    ]
    return [heading("Watchboard", about or None, actions), part("board", body, "stack")]


def summary(board: Board, total_of_all: Standing | None = None, late: str = "") -> Children:
    """How many regions have each status. Their total stands apart, and is not counted.

    `late` says how complete the total's newest period is.
    """
    counts = Counter(standing.status for standing in board.standings)
    alerts, total = counts[Status.GROWING], len(board.standings)
    among = wording.regions_of(board.group, total)
    said = f"{alerts or 'None'} of {among} {'is' if alerts < 2 else 'are'} under alert"
    if total == 1:
        said = f"{board.standings[0].region.name} is {'' if alerts else 'not '}under alert"
    tiles = [
        set_button(
            [html.Strong(f"{counts[status]:,}"), badge(status)],
            {"status": str(status.value)},
            "tile",
            title=f"List only: {status.label}",
        )
        for status in Status
    ]
    return card(
        None,
        html.H2(f"{said} on {wording.day(board.as_of)}", className="headline"),
        html.P(
            "Γ is the number of people that each infected person infects. An alert starts when "
            f"Γ is above {board.threshold:g} and the newest figures confirm the rise, "
            "and ends when the rise does.",
            className="lead",
        ),
        html.Div(tiles, className="tiles"),
        None if total_of_all is None else _total(total_of_all),
        explained(late) if late else None,
    )


def where_to_look(board: Board) -> Children:
    """The leading regions with their reasons, or why there are none."""
    if board.group in ("aggregate", "whole"):
        return html.P("Totals are not ranked: they contain other regions.", className="lead")
    if not board.leading:
        said = none_leading(sum(each.status is Status.GROWING for each in board.standings))
        if all(standing.status is Status.NO_RECENT_DATA for standing in board.standings):
            said = "No region has recent data."
        return html.P(said, className="lead")
    surging = any(standing.concern == "surge" for standing in board.leading)
    meaning = explained(wording.surge_meaning(board.subject)) if surging else None
    return [leading_list(board.leading), meaning]


def _total(standing: Standing) -> html.P:
    name = link(standing.region.name, region_path(standing.region.name))
    counted = wording.capitalised(wording.newest_count(standing))
    return html.P(
        [html.Span("Total", className="label"), name, *marks(standing), counted and f"{counted}."],
        className="marks total",
    )


def recent_alerts(board: Board) -> Children:
    rows = [
        (
            link(crossing.region.name, region_path(crossing.region.name)),
            wording.day_and_month(crossing.known_on),
            wording.day_and_month(crossing.infection_day),
            wording.total_rate(standing),
            wording.chance(standing.chance_growing),
        )
        for crossing, standing in board.started[:_MOST_LISTED]
    ]
    header = ("Region", "Known on", "Infections up to", "Γ now", "Chance that Γ > 1")
    more = [crossing for crossing, _ in board.started[_MOST_LISTED:]]
    return [
        table("New alerts", header, rows) if rows else html.P("None.", className="lead"),
        _names("Also new", more),
        _names("Alerts ended", board.ended),
    ]


def _names(label: str, crossings: Sequence[Crossing]) -> Children:
    if not crossings:
        return None
    said: list[Children] = [html.Strong(f"{label}: ")]
    for crossing in crossings[:_MOST_NAMED]:
        said += [link(crossing.region.name, region_path(crossing.region.name)), ", "]
    rest = len(crossings) - _MOST_NAMED
    return explained([*said[:-1], f" and {rest:,} more." if rest > 0 else "."])
