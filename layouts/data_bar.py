"""The header's controls: region search, source, measure, disease, as-of date and the data's age."""

import json
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlencode

from dash import html

from analysis import wording
from analysis.parameter_kinds import Choice, Query
from analysis.parameters import AS_OF, DATA, DISEASE, MEASURE
from analysis.series import Region
from analysis.sources import LOCAL, UPLOAD_PREFIX, Served, SourceState
from analysis.subject import measures, words
from layouts.components import Children, attributes, region_path
from layouts.controls import day_picker, set_button

_NOTABLE_DAYS = {
    "covid-19": (
        (date(2020, 3, 29), "Belgium's first projection"),
        (date(2020, 6, 1), "The recurrence paper"),
        (date(2020, 7, 18), "The total rate paper"),
        (date(2020, 8, 15), "The ISPS paper"),
        (date(2020, 10, 15), "Europe's autumn wave"),
        (date(2021, 4, 10), "Delta in India"),
        (date(2021, 12, 3), "Omicron in South Africa"),
    )
}
_WEEKS_BACK = ((13, "Three months before"), (26, "Six months before"), (52, "A year before"))
_STEPS = (
    ("«", -7, "A week earlier"),
    ("‹", -1, "A day earlier"),
    ("›", 1, "A day later"),
    ("»", 7, "A week later"),
)


def for_one(
    listing: Sequence[SourceState], published: Served | None, served: Served | None, query: Query
) -> Children:
    """For a page of one source: as it is `published`, and as `served` to this reader."""
    chosen = served.name if served else query.get(DATA.name, "")
    source = _source(listing, chosen, served.dataset.title if served else "Choose a source")
    if served is None or published is None:
        return [source]
    dataset = served.dataset
    age = f"{wording.day(served.last_day)}, {wording.age(served.age_days)}"
    fresh = html.P(
        [html.Span("Data ends", className="label"), age],
        className="age" + (" stale" if served.is_stale else ""),
    )
    notable = _NOTABLE_DAYS.get(dataset.subject.disease or "", ())
    return [
        _search(dataset.regions),
        source,
        _measure(published, served),
        _disease(published, query),
        _as_of(dataset.start, dataset.end, query, notable),
        fresh,
    ]


def for_all(listing: Sequence[SourceState], shown: Sequence[SourceState], query: Query) -> Children:
    """For the overview. Its search finds a region in each of the sources that are `shown`."""
    found = [
        (region, source) for source in shown if source.dataset for region in source.dataset.regions
    ]
    targets = [
        (f"{region_path(region.name)}?{urlencode({DATA.name: source.name})}", source.title)
        for region, source in found
    ]
    today = datetime.now(UTC).date()
    first = min((source.dataset.start for source in shown if source.dataset), default=today)
    return [
        _search([region for region, _ in found], json.dumps(targets)),
        _source(listing, "", "All sources"),
        _as_of(first, today, query),
    ]


def _search(regions: Sequence[Region], targets: str | None = None) -> html.Div:
    names = [
        list(dict.fromkeys(filter(None, (r.name, r.source_name, r.code, *r.aliases))))
        for r in regions
    ]
    listed = attributes(data_regions=json.dumps(names), data_targets=targets)
    box = html.Div(id="search-box", **listed)
    return html.Div([html.Span("Region", className="label"), box], className="field search")


def _source(listing: Sequence[SourceState], chosen: str, unlisted: str) -> html.Label:
    """The sources by disease, after the operator's own. An `unlisted` choice stands first."""
    groups: dict[str, list[html.Option]] = {}
    for source in listing:
        group = wording.capitalised(words(source.subject).disease) or "Other"
        group = "Samples" if source.is_sample else "Your own" if source.is_own else group
        text = source.title + (" (archived)" if source.subject.archived else "")
        option = html.Option(text, value=source.name, selected=source.name == chosen)
        groups.setdefault(group, []).append(option)
    options: list[Children] = [html.Optgroup(alike, label=name) for name, alike in groups.items()]
    if all(source.name != chosen for source in listing):
        options.insert(0, html.Option(unlisted, value=chosen, selected=True))
    return html.Label(
        [html.Span(DATA.label, className="label"), html.Select(options, id="source", key=chosen)],
        className="field source",
    )


def _measure(published: Served, served: Served) -> Children:
    own, shown = published.dataset.subject.measure, served.dataset.subject.measure
    offered = dict.fromkeys((*measures(published.dataset), shown))
    if len(offered) < 2:
        return None
    options = [("" if name == own else name, name.capitalize()) for name in offered]
    return _select(MEASURE, options, "" if shown == own else shown)


def _disease(published: Served, query: Query) -> Children:
    """A source brings its own disease, so the choice is for files, and to undo one in a link."""
    chosen = DISEASE.read_or_default(query)
    if not (chosen or published.name == LOCAL or published.name.startswith(UPLOAD_PREFIX)):
        return None
    subject = published.dataset.subject
    own = wording.capitalised(words(subject).disease) or "Not given"
    others = [(name, text) for name, text in DISEASE.choices if name != subject.disease]
    return _select(DISEASE, [("", own), *others], "" if chosen == subject.disease else chosen)


def _select(parameter: Choice, options: Sequence[tuple[str, str]], chosen: str) -> html.Label:
    """A choice that changes nouns and defaults, so that the whole page is drawn again."""
    box = html.Select(
        [html.Option(text, value=value, selected=value == chosen) for value, text in options],
        key=chosen,
        **attributes(data_reloads=parameter.name),
    )
    label = html.Span(parameter.label, className="label")
    return html.Label([label, box], className=f"field {parameter.name}-choice")


def _as_of(
    first: date, last: date, query: Query, notable: Sequence[tuple[date, str]] = ()
) -> html.Div:
    days = notable or [(last - timedelta(weeks=weeks), text) for weeks, text in _WEEKS_BACK]

    def item(text: str, when: date) -> html.Button:
        value = None if when == last else str(when)
        label = [html.Span(text), html.Time(wording.day(when))]
        return set_button(label, {AS_OF.name: value}, "item")

    items = [item("Latest", last), *(item(text, day) for day, text in days if first <= day < last)]
    menu = html.Details(
        [html.Summary("Go to", className="button"), html.Div(items, className="items")],
        className="menu",
    )
    steps = [
        html.Button(
            sign, className="button", title=text, **attributes(data_step=step, aria_label=text)
        )
        for sign, step, text in _STEPS
    ]
    return html.Div(
        [day_picker(AS_OF, query, last), html.Div(steps, className="steps"), menu],
        className="as-of",
        **attributes(data_first=str(first), data_last=str(last)),
    )
