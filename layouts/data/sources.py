"""The public sources, side by side."""

from collections.abc import Sequence
from datetime import datetime

from dash import html

from analysis import wording
from analysis.source_states import SourceState
from layouts.components import Children, attributes, explained, facts, link, notice
from layouts.notices import download_offer


def source_cards(states: Sequence[SourceState], in_use: str | None) -> html.Section:
    cards = [_card(state, state.name == in_use) for state in states]
    return html.Section(
        [html.H2("Sources"), html.Div(cards, className="source-cards")], className="deeper"
    )


def _card(state: SourceState, in_use: bool) -> html.Div:
    mark = html.Span("In use", className="badge in-use") if in_use else None
    failure = None
    if state.failure:
        when = f"Failed on {_moment(state.failed_at)}. " if state.failed_at else ""
        failure = notice([html.Strong(when), state.failure], "warning")
    if state.dataset:
        action = link("Use this source", "", "button", data=state.name)
    else:
        action = download_offer(state.name, state.downloading)
    credit = state.dataset and state.dataset.credit
    return html.Div(
        [
            html.Div([html.H3(state.title), mark], className="source-title"),
            explained(state.about),
            facts(_facts(state)),
            failure,
            explained(f"Credit: {credit}") if credit else None,
            html.Div(action, className="actions"),
        ],
        className="card",
        role="group",
        **attributes(aria_label=state.title),
    )


def _facts(state: SourceState) -> list[tuple[str, Children]]:
    if (dataset := state.dataset) is None:
        return [("State", "Being downloaded" if state.downloading else "Not downloaded")]
    times = (("Downloaded", state.fetched_at), ("Last checked", state.checked_at))
    return [
        ("Period", f"{wording.day(dataset.start)} to {wording.day(dataset.end)}"),
        ("Regions", wording.count(len(dataset.regions))),
        *((label, _moment(when)) for label, when in times if when),
    ]


def _moment(when: datetime) -> str:
    return f"{wording.day(when.date())}, {when:%H:%M} UTC"
