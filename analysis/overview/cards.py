"""The overview's cards, one for each source, sorted by how current they are."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum

from analysis.errors import USER_ERRORS
from analysis.overview.glance import Glance, glance
from analysis.sources import SourceState, stale_after_days

log = logging.getLogger("hitwatch")


class Currency(IntEnum):
    """How current a source is, in the order of the page."""

    CURRENT = 0
    SAMPLE = 1
    STALE = 2
    ARCHIVED = 3
    ABSENT = 4


@dataclass(frozen=True)
class SourceCard:
    """Without a `glance`, the source has no data yet or `problem` says what is wrong with it.

    `age_days` runs from the last count to the overview's date. A card `is_replayed` if the source
    has data from after that date.
    """

    source: SourceState
    currency: Currency
    glance: Glance | None = None
    age_days: int | None = None
    problem: str = ""
    is_replayed: bool = False


def source_cards(listing: Sequence[SourceState], as_of: date) -> list[SourceCard]:
    """The most current first. The samples stand in for as long as no other source has data."""
    cards = [_card(source, as_of) for source in shown_sources(listing)]
    return sorted(cards, key=lambda card: card.currency)


def shown_sources(listing: Sequence[SourceState]) -> list[SourceState]:
    real = [source for source in listing if not source.is_sample]
    return real if any(source.dataset for source in real) else list(listing)


def _card(source: SourceState, as_of: date) -> SourceCard:
    dataset = source.dataset
    if dataset is None:
        return SourceCard(source, Currency.CURRENT if source.downloading else Currency.ABSENT)
    if as_of < dataset.start:
        return SourceCard(source, Currency.ABSENT, problem="Its data starts after this date.")
    is_closed = source.subject.archived and not source.is_sample and as_of > dataset.end
    try:
        # A source that has ended shows where it last stood, and not a row of "no recent data".
        found = glance(dataset, min(as_of, dataset.end), not is_closed)
    except USER_ERRORS as error:
        return SourceCard(source, Currency.ABSENT, problem=str(error))
    except Exception:
        log.exception("Could not summarise the source %s", source.name)
        return SourceCard(source, Currency.ABSENT, problem="A fault has been logged.")
    if found.last_report is None:
        return SourceCard(source, Currency.ABSENT, problem="It had no reports by this date.")
    age = (as_of - found.last_report).days
    currency = Currency.ARCHIVED if is_closed else _currency(source, age)
    return SourceCard(source, currency, found, age, is_replayed=as_of < dataset.end)


def _currency(source: SourceState, age_days: int) -> Currency:
    if source.is_sample:
        return Currency.SAMPLE
    allowed = stale_after_days(source.subject, source.renewed_days)
    return Currency.STALE if age_days > allowed else Currency.CURRENT
