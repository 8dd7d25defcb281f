"""The header of every page, and the notices on the state of its data."""

from contextlib import suppress

from analysis.errors import USER_ERRORS
from analysis.nowcast.remarks import cautions
from analysis.overview.cards import shown_sources
from analysis.regions import reporting
from analysis.sources import Served
from callbacks import overview
from callbacks.visit import Visit
from layouts import data_bar, notices
from layouts.components import Children
from layouts.header import header_with


def draw(visit: Visit, path: str, served: Served | None) -> Children:
    """The header of the page at `path`. `served` is None where no source is open."""
    listing = visit.sources.listing()
    if path == overview.PAGE.path:
        return header_with(path, data_bar.for_all(listing, shown_sources(listing), visit.query))
    published = visit.source if served else None
    return header_with(path, data_bar.for_one(listing, published, served, visit.query))


def freshness(visit: Visit) -> Children:
    dataset = visit.dataset
    rows = reporting(dataset)
    with suppress(*USER_ERRORS):
        rows = [visit.series.row] if visit.name else rows
    downloading = bool(visit.served.stand_in) and visit.sources.is_downloading("jhu")
    return [
        *notices.freshness(visit.served, dataset.end, downloading, revised=dataset.revised),
        *notices.cautions(cautions(dataset, rows)),
    ]
