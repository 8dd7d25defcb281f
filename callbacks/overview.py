"""The overview of every source."""

from datetime import UTC, datetime

from analysis.overview.cards import source_cards
from analysis.parameters import AS_OF
from callbacks.parts import Page, whole
from callbacks.visit import Visit
from layouts.components import Children
from layouts.overview.page import overview, overview_page


def _cards(visit: Visit) -> Children:
    today = datetime.now(UTC).date()
    as_of = min(visit.read(AS_OF) or today, today)
    visit.sources.start_downloads()
    cards = source_cards(visit.sources.listing(), as_of)
    return overview(cards, as_of if as_of < today else None)


PAGE = Page(
    "now",
    lambda _: ("Overview", overview_page()),
    (whole("overview", (), _cards),),
    sourced=False,
)
