"""The header of every page, and the notices on the state of its data."""

from analysis.sources import Served
from callbacks.visit import Visit
from layouts import notices
from layouts.components import Children
from layouts.header import header


def draw(visit: Visit, path: str, served: Served | None) -> Children:
    """The header of the page at `path`. `served` is None where no source is open."""
    return header(path, served, visit.sources.choices(), visit.query)


def freshness(visit: Visit) -> Children:
    downloading = bool(visit.served.stand_in) and visit.sources.is_downloading("jhu")
    return notices.freshness(visit.served, visit.dataset.end, downloading)
