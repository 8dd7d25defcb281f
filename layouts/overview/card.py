"""One source on the overview: a dated sentence, a curve, and the regions that most need a look."""

from dash import html

from analysis import wording
from analysis.overview.cards import Currency, SourceCard
from analysis.overview.glance import Glance
from analysis.sources import SourceState
from layouts.components import Children, attributes, explained, link
from layouts.header import credit_of
from layouts.overview.curve import curve_figure
from layouts.watchboard.leading import leading_list, marks, none_leading


def source_card(card: SourceCard) -> html.Article:
    source, found = card.source, card.glance
    named = attributes(data_card=source.name, aria_label=source.title)
    if found is None:
        return html.Article(_without_data(card), className="source-card without-data", **named)
    is_past = card.currency is not Currency.CURRENT
    title = link(short_title(source), "", data=source.name, **_its_date(card))
    about = html.Div(
        [
            html.P(
                [title, *(marks(found.total, in_full=False) if found.total else ())],
                className="marks",
            ),
            html.P(_sentence(found, source, is_past), className="sentence"),
            explained([_age(card, found), " ", credit_of(source.credit, source.licence)]),
            _failure("The last refresh failed, so this is the last good copy.", source.failure),
            *(html.P(caution, className="failure") for caution in found.cautions),
        ]
    )
    curve = curve_figure(found.curve, source.subject) if found.curve else html.Div()
    return html.Article([about, curve, _regions(card, found)], className="source-card", **named)


def short_title(source: SourceState) -> str:
    """Under its disease, "Influenza admissions, United States" needs only its area."""
    is_by_area = source.area and source.title.casefold().endswith(f", {source.area.casefold()}")
    return source.area if is_by_area else source.title


def _its_date(card: SourceCard) -> dict[str, str]:
    """A link drops the overview's as-of date where the source had ended by then."""
    return {} if card.is_replayed else {"as_of": ""}


def _sentence(found: Glance, source: SourceState, is_past: bool) -> str:
    if found.total:
        return wording.summary(found.total, past=is_past)
    when = wording.day(found.last_report) if found.last_report else wording.UNKNOWN
    return (
        f"On {when}, {wording.topic(source.subject)} were growing in {found.alerts or 'none'} of "
        f"the {wording.regions_of(found.group, found.reporting)} with recent data."
    )


def _age(card: SourceCard, found: Glance) -> Children:
    if card.currency is Currency.SAMPLE or found.last_report is None:
        return card.source.about
    if card.currency is Currency.CURRENT:
        revised = "; as later revised" if found.revised else ""
        return (
            f"Up to {wording.day(found.last_report)}, {wording.age(card.age_days or 0)}{revised}."
        )
    state = "Archived" if card.currency is Currency.ARCHIVED else "Out of date"
    return html.Strong(f"{state}: {wording.duration(card.age_days or 0)} old.", className="stale")


def _regions(card: SourceCard, found: Glance) -> html.Div:
    if not found.reporting:
        return html.Div(explained(card.source.about))
    among = wording.regions_of(found.group, found.reporting)
    tally = html.P(f"{found.alerts or 'None'} of {among} under alert", className="label")
    if not found.leading:
        return html.Div([tally, explained(none_leading(found.alerts))])
    return html.Div([tally, leading_list(found.leading, data=card.source.name, **_its_date(card))])


def _without_data(card: SourceCard) -> Children:
    source = card.source
    title = html.Strong(source.title)
    if card.problem:
        return [title, explained(card.problem)]
    if source.downloading:
        waiting = attributes(data_downloading="")
        return [title, html.P("Downloading…", className="help busy", **waiting)]
    again = html.Button(
        "Try again" if source.failure else "Download it now",
        id={"download": source.name},
        className="button quiet",
    )
    state = _failure("No data yet.", source.failure)
    return [
        html.P([title, again], className="marks"),
        state or explained(f"It has not been downloaded. {source.about}"),
    ]


def _failure(effect: str, cause: str | None) -> Children:
    return html.P(f"{effect} {cause}", className="failure") if cause else None
