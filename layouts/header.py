"""The header of every page: navigation, region search, source and as-of date."""

import json
from collections.abc import Mapping
from datetime import date

from dash import html

from analysis import wording
from analysis.parameter_kinds import Query
from analysis.parameters import AS_OF, DATA
from analysis.sources import Served
from layouts.components import Children, attributes, link
from layouts.controls import day_picker, set_button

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


def header(
    path: str, served: Served | None, choices: Mapping[str, str], query: Query
) -> html.Header:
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
    return html.Header([top, bar])


def credit(served: Served | None) -> Children:
    """Whose data a page shows, for its footer."""
    return f"Data: {served.dataset.credit}" if served and served.dataset.credit else ""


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
        className="age" + (" stale" if served.is_stale else ""),
    )
    return [search, source, as_of, fresh]
