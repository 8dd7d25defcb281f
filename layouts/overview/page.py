"""The overview: for each disease, what every source says of it."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

from dash import html

from analysis import wording
from analysis.overview.cards import Currency, SourceCard
from analysis.status import Status
from analysis.subject import words
from layouts.components import Children, heading, link, notice, part
from layouts.notices import replay_notice
from layouts.overview.card import short_title, source_card

_SECTIONS = {
    Currency.CURRENT: ("Current", ""),
    Currency.SAMPLE: ("Samples", "Built in, so that every page can be tried without a download."),
    Currency.STALE: (
        "Out of date",
        "These sources have fallen behind. Each shows where it last stood, which says nothing "
        "about today.",
    ),
    Currency.ARCHIVED: ("Archived", "These sources are closed, and get no more reports."),
    Currency.ABSENT: ("Without data", ""),
}


def overview_page() -> Children:
    lead = "Which outbreaks are growing, how high they stand, and where to look first."
    return [heading("Overview", lead), part("overview", None, "stack")]


def overview(cards: Sequence[SourceCard], replayed: date | None) -> Children:
    """`cards` are in the order of their currency. `replayed` is the as-of date, if a past one."""
    sections = [
        _section(currency, list(alike))
        for currency, alike in groupby(cards, key=lambda card: card.currency)
    ]
    return [replay_notice(replayed) if replayed else None, _stand_in_notice(cards), *sections]


def _stand_in_notice(cards: Sequence[SourceCard]) -> Children:
    if not any(card.source.is_sample for card in cards):
        return None
    if any(card.source.downloading for card in cards):
        return notice("The sources are being downloaded. Each fills in as it arrives.")
    said = [
        html.Strong("No source has been downloaded. "),
        "Only the samples are shown. ",
        link("Get real data", "data"),
    ]
    return notice(said, "warning")


def _section(currency: Currency, cards: Sequence[SourceCard]) -> html.Section:
    title, about = _SECTIONS[currency]
    about = _growing(cards) if currency is Currency.CURRENT else about
    by_disease: dict[str, list[SourceCard]] = {}
    for card in cards:
        disease = words(card.source.subject).disease or "other data"
        by_disease.setdefault("" if currency is Currency.ABSENT else disease, []).append(card)
    blocks = [
        html.Section(
            [
                html.H3(wording.capitalised(disease), className="disease-name")
                if disease
                else None,
                *map(source_card, sorted(alike, key=_freshest_first)),
            ],
            className="card disease",
        )
        for disease, alike in by_disease.items()
    ]
    top = html.Div(
        [html.H2(title), html.P(about, className="lead") if about else None],
        className="section-title",
    )
    return html.Section([top, *blocks], className="stack")


def _growing(cards: Sequence[SourceCard]) -> str:
    """The page in one line: which diseases are under alert as a whole, and where."""
    totals = [(c.source, c.glance.total) for c in cards if c.glance and c.glance.total]
    places: dict[str, list[str]] = {}
    for source, total in totals:
        if total.status is Status.GROWING:
            topic = words(source.subject).disease or wording.topic(source.subject)
            places.setdefault(topic, []).append(short_title(source))
    if not places:
        return "No source's total is under alert." if totals else ""
    listed = (f"{disease} ({', '.join(names)})" for disease, names in places.items())
    return f"Under alert as a whole: {'; '.join(listed)}."


def _freshest_first(card: SourceCard) -> int:
    """Current sources keep their order, so that a card does not move from one day to the next."""
    return (card.age_days or 0) if card.currency is Currency.STALE else 0
