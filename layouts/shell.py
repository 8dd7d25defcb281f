"""What surrounds every page: the document, the header, the state of the data and the footer."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from html import escape

from dash import dcc, html

from analysis import wording
from analysis.parameter_kinds import Query
from analysis.parameters import AS_OF, DATA
from analysis.sources import SAMPLE, Served
from layouts.components import Children, attributes, link, notice, part
from layouts.controls import day_picker, set_button

STALE_DAYS = 14

_PAGES = (
    ("", "Watchboard"),
    ("compare", "Compare"),
    ("scenarios", "Scenarios"),
    ("data", "Data"),
    ("methods", "Methods"),
)
_NOTABLE_DAYS = (
    (date(2020, 3, 29), "Belgium's first projection"),
    (date(2020, 6, 1), "The recurrence paper"),
    (date(2020, 7, 18), "The total rate paper"),
    (date(2020, 8, 15), "The ISPS paper"),
    (date(2020, 10, 15), "Europe's autumn wave"),
    (date(2021, 4, 10), "Delta in India"),
    (date(2021, 12, 3), "Omicron in South Africa"),
)


def document(prefix: str) -> str:
    """Dash's page template. The theme is set before the first paint, so that nothing flashes."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>{{%metas%}}<base href="{escape(prefix)}"><title>{{%title%}}</title>
<link rel="icon" href="assets/icon.svg" type="image/svg+xml">
<script src="assets/early/theme.js"></script>{{%css%}}</head>
<body>
<noscript><p class="notice warning">The dashboard needs JavaScript. The same results are at
<a href="api/v1/status">api/v1/status</a>.</p></noscript>
{{%app_entry%}}
<div id="trouble" class="notice warning" role="alert" hidden>The server did not answer, so this
page may be out of date. <button class="button" data-reload>Try again</button></div>
{{%config%}}{{%scripts%}}{{%renderer%}}
</body>
</html>"""


def frame(reads: Mapping[str, Sequence[str]]) -> html.Div:
    """`reads` tells the browser which parts to redraw when a name in the URL changes."""
    return html.Div(
        [
            dcc.Store(id="location"),
            dcc.Store(id="page-refresh"),
            html.Div(id="page"),
        ],
        id="frame",
        **attributes(data_reads=json.dumps(reads)),
    )


def page(
    path: str,
    title: str,
    content: Children,
    served: Served | None,
    choices: Mapping[str, str],
    query: Query,
) -> html.Div:
    brand = link([html.Img(src="assets/icon.svg", alt=""), "hitwatch"], "", "brand")
    pages = [link(text, to, "current" if to == path else None) for to, text in _PAGES]
    theme = html.Button(
        "◐",
        className="button quiet",
        title="Light or dark",
        **attributes(data_theme_switch="", aria_label="Switch between light and dark"),
    )
    skip = html.Button("Skip to content", className="skip", **attributes(data_skip=""))
    top = html.Div([skip, brand, html.Nav(pages), theme], className="top-bar")
    bar = html.Div(_data_controls(served, choices, query), className="data-bar")
    credit = served.dataset.credit if served else ""
    footer = html.Footer(
        [
            html.Span(f"Data: {credit}" if credit else ""),
            html.Span(
                [html.A("API", href="api/v1/openapi.json"), " · ", link("Methods", "methods")]
            ),
        ]
    )
    pieces = content if isinstance(content, list) else [content]
    main = html.Main([part("freshness") if served else None, *pieces], id="main", tabIndex=-1)
    return html.Div(
        [html.Header([top, bar]), main, footer], **attributes(data_title=f"{title} · hitwatch")
    )


def _data_controls(served: Served | None, choices: Mapping[str, str], query: Query) -> Children:
    chosen = served.name if served else query.get(DATA.name, "")
    if chosen not in choices:
        choices = {chosen: served.dataset.title if served else "Choose a source", **choices}
    options = [
        html.Option(text, value=name, selected=name == chosen) for name, text in choices.items()
    ]
    source = html.Label(
        [html.Span(DATA.label, className="label"), html.Select(options, id="source", key=chosen)],
        className="field source",
    )
    if served is None:
        return [source]
    dataset = served.dataset
    names = [
        list(dict.fromkeys(filter(None, (r.name, r.source_name, r.code, *r.aliases))))
        for r in dataset.regions
    ]
    box = html.Div(id="search-box", **attributes(data_regions=json.dumps(names)))
    search = html.Div([html.Span("Region", className="label"), box], className="field search")
    shortcuts = [
        set_button([html.Span(text), html.Time(wording.day(when))], {AS_OF.name: str(when)}, "item")
        for when, text in _NOTABLE_DAYS
        if dataset.start <= when < dataset.end
    ]
    latest = [html.Span("Latest"), html.Time(wording.day(dataset.end))]
    menu = html.Details(
        [
            html.Summary("Go to", className="button"),
            html.Div(
                [set_button(latest, {AS_OF.name: None}, "item"), *shortcuts], className="items"
            ),
        ],
        className="menu",
    )
    steps = [
        html.Button(
            sign, className="button", title=text, **attributes(data_step=days, aria_label=text)
        )
        for sign, days, text in (
            ("«", -7, "A week earlier"),
            ("‹", -1, "A day earlier"),
            ("›", 1, "A day later"),
            ("»", 7, "A week later"),
        )
    ]
    as_of = html.Div(
        [day_picker(AS_OF, query, dataset.end), html.Div(steps, className="steps"), menu],
        className="as-of",
        **attributes(data_first=str(dataset.start), data_last=str(dataset.end)),
    )
    age = "today" if served.age_days < 1 else f"{wording.duration(served.age_days)} ago"
    fresh = html.P(
        [html.Span("Data ends", className="label"), f"{wording.day(dataset.end)}, {age}"],
        className="age" + (" stale" if served.age_days > STALE_DAYS else ""),
    )
    return [search, source, as_of, fresh]


def freshness(served: Served, as_of: date, downloading: bool) -> Children:
    """Everything that could make a reader take these figures for today's real ones."""
    end, notices = served.dataset.end, []
    if served.name == SAMPLE:
        said = [
            html.Strong("Sample data. "),
            "Belgium is real, from spring 2020; every other region is simulated. ",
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
    if as_of < end:
        said = [
            html.Strong(f"Replay of {wording.day(as_of)}. "),
            "Only reports up to that day are used. ",
            set_button("Back to the latest", {AS_OF.name: None}, "as-link"),
        ]
        notices.append(notice(said))
    elif served.age_days > STALE_DAYS and served.name != SAMPLE:
        said = [
            html.Strong(f"This data is {wording.duration(served.age_days)} old. "),
            f"It ends on {wording.day(end)}, and says nothing about today.",
        ]
        notices.append(notice(said, "warning"))
    return notices


def dead_end(title: str, reason: str, ways_on: Sequence[Children] = ()) -> html.Div:
    """A page that cannot be shown, with somewhere to go."""
    home = link("Go to the watchboard", "", "button", data="", as_of="")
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
