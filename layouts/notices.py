"""What a reader is told about the state of the data, and where a page cannot be shown."""

from collections.abc import Sequence
from datetime import date

from dash import html

from analysis import wording
from analysis.parameters import AS_OF
from analysis.sources import SAMPLE, SEASONAL_SAMPLE, Served
from layouts.components import Children, attributes, link, notice
from layouts.controls import set_button

_SAMPLES = {
    SAMPLE: "Belgium is real, from spring 2020; every other region is simulated. ",
    SEASONAL_SAMPLE: "It is simulated: neither the disease nor the islands exist. ",
}


def freshness(served: Served, as_of: date, downloading: bool, revised: bool = False) -> Children:
    """Everything that could make a reader take these figures for today's real ones.

    `revised` says that a replay has no release as old as its date.
    """
    notices = []
    if served.is_sample:
        said = [
            html.Strong("Sample data. "),
            _SAMPLES[served.name],
            served.stand_in,
            " ",
            link("Get real data", "data"),
        ]
        notices.append(notice(said, "warning"))
    if downloading:
        notices.append(html.Div(hidden=True, **attributes(data_awaits="jhu")))
    if served.failure:
        checked = f" on {wording.day(served.checked_at.date())}" if served.checked_at else ""
        kept = f"This is the last good copy{checked and ', confirmed' + checked}. "
        notices.append(
            notice([html.Strong("The last refresh failed. "), kept, served.failure], "warning")
        )
    if as_of < served.dataset.end:
        notices.append(replay_notice(as_of, revised))
    elif served.is_stale and not served.is_sample:
        closed = "Its archive is closed. " if served.dataset.subject.archived else ""
        said = [
            html.Strong(f"This data is {wording.duration(served.age_days)} old. "),
            f"{closed}It ends on {wording.day(served.last_day)}, and says nothing about today.",
        ]
        notices.append(notice(said, "warning"))
    return notices


def replay_notice(as_of: date, revised: bool = False) -> html.Div:
    """Says that the page shows a past date, and whether it has the counts as they stood then."""
    basis = "Only reports up to that day are used. "
    if revised:
        basis += "No release is that old, so revised counts are shown. "
    back = set_button("Back to the latest", {AS_OF.name: None}, "as-link")
    return notice([html.Strong(f"Replay of {wording.day(as_of)}. "), basis, back])


def cautions(sentences: Sequence[str]) -> list[html.Div]:
    """Warnings about the newest reports, such as a release that looks faulty."""
    return [notice(sentence, "warning") for sentence in sentences]


def dead_end(title: str, reason: str, ways_on: Sequence[Children] = ()) -> html.Div:
    """A page that cannot be shown, with somewhere to go."""
    home = link("Go to the overview", "now", "button", data="", as_of="")
    return html.Div(
        [
            html.H1(title),
            html.P(reason, className="lead"),
            html.Div([*ways_on, home], className="actions"),
        ],
        className="card dead-end",
    )


def download_offer(source: str, downloading: bool) -> Children:
    """Starts a download, or waits for the running one and then shows the page."""
    if downloading:
        return html.Span(
            "This page will follow.", className="busy", **attributes(data_awaits=source)
        )
    return html.Button("Download it now", id={"download": source}, className="button primary")
