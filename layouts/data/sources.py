"""The public sources, side by side."""

from collections.abc import Sequence
from datetime import datetime

from dash import html

from analysis import wording
from analysis.source_states import SourceState
from analysis.subject import words
from layouts.components import Children, attributes, explained, facts, link, notice
from layouts.notices import download_offer


def source_cards(states: Sequence[SourceState], in_use: str | None) -> html.Section:
    cards = [_card(state, state.name == in_use) for state in sorted(states, key=_place)]
    return html.Section(
        [html.H2("Sources"), html.Div(cards, className="source-cards")], className="deeper"
    )


def _place(state: SourceState) -> tuple[bool, ...]:
    return not state.is_own, state.is_sample, state.dataset is None, state.subject.archived


def _card(state: SourceState, in_use: bool) -> html.Div:
    mark = html.Span("In use", className="badge in-use") if in_use else None
    failure = None
    if state.failure:
        when = f"Failed on {_moment(state.failed_at)}. " if state.failed_at else ""
        kept = " The last good copy is in use." if state.dataset else ""
        failure = notice([html.Strong(when), state.failure + kept], "warning")
    if state.dataset:
        # Another source has its own disease, measures and days.
        action = link("Use this source", "", "button", data=state.name, measure="", disease="")
    else:
        action = download_offer(state.name, state.downloading)
    return html.Div(
        [
            html.Div([html.H3(state.title), mark], className="source-title"),
            explained(state.about) if state.about else None,
            facts(_facts(state)),
            failure,
            explained(credit) if (credit := _credit(state)) else None,
            html.Div(action, className="actions"),
        ],
        className="card",
        role="group",
        **attributes(aria_label=state.title),
    )


def _facts(state: SourceState) -> list[tuple[str, Children]]:
    name = ("Name", html.Code(state.name))
    if (served := state.served) is None:
        return [name, ("State", "Being downloaded" if state.downloading else "Not downloaded")]
    dataset, said = served.dataset, words(state.subject)
    period = f"{wording.day(dataset.start)} to {wording.day(served.last_day)}"
    if served.is_stale and not state.is_sample:
        period += f" (ended {wording.duration(served.age_days)} ago)"
    releases = len(dataset.releases.published) if dataset.releases else 0
    times = (("Downloaded", state.fetched_at), ("Last checked", state.checked_at))
    return [
        name,
        ("Counts", f"{said.cadence.capitalize()} {said.noun}"),
        ("Regions", wording.count(len(dataset.regions))),
        *([("Releases", wording.count(releases))] if releases else []),
        ("Period", period),
        *((label, _moment(when)) for label, when in times if when),
    ]


def _credit(state: SourceState) -> str:
    given = (("Credit", state.credit), ("Licence", state.licence))
    return " ".join(f"{label}: {text.rstrip('.')}." for label, text in given if text)


def _moment(when: datetime) -> str:
    return f"{wording.day(when.date())}, {when:%H:%M} UTC"
