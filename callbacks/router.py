"""From a URL to its page, and from every control back to the URL."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from dash import ALL, MATCH, ClientsideFunction, Dash, Input, Output, State, ctx, set_props

from analysis.errors import USER_ERRORS, UnknownRegionError
from analysis.parameter_kinds import Query
from analysis.sources import NotDownloadedError, Served, Sources
from callbacks import header
from callbacks.parts import FAULT, Page, encoded, log, whole, wire_part
from callbacks.visit import Visit
from layouts import notices, shell
from layouts.components import Children, link, region_path

_CLICK_PAUSE_SECONDS = 15
_OVERVIEW = "now"
# Mail and social media add these to a link, and they ask for nothing.
_TRACKING_KEY = re.compile(r"utm_.*|mc_.*|.*clid")


def exists(sources: Sources, pages: Sequence[Page], path: str, query: Query) -> bool:
    """Whether there is such a page and, if it is a region's, such a region."""
    # The server has decoded the path, so a slash at its end may or may not belong to the name.
    first, slash, name = path.partition("/")
    spellings = {quote(path), quote(first) + slash + quote(name, safe="")}
    visits = (Visit(sources, {"path": each, "query": dict(query)}) for each in spellings)
    return any(_can_be_found(pages, visit) for visit in visits)


def _can_be_found(pages: Sequence[Page], visit: Visit) -> bool:
    if (page := _find_page(pages, visit)) is None:
        return False
    try:
        return not page.named or bool(visit.series)
    except USER_ERRORS as error:
        return not isinstance(error, UnknownRegionError)


def wire(app: Dash, sources: Sources, pages: Sequence[Page]) -> None:
    freshness = whole("freshness", (), header.freshness)
    parts = [freshness, *(part for page in pages for part in page.parts)]
    app.layout = shell.frame({part.name: [read.name for read in part.reads] for part in parts})
    wire_part(app, sources, freshness)
    for page in pages:
        for part in page.parts:
            wire_part(app, sources, part, page.sourced)
        if page.wire:
            page.wire(app, sources)

    @app.callback(
        Output("page", "children"),
        Input("page-refresh", "data"),
        State("location", "data"),
        prevent_initial_call=True,
    )
    def show(_: object, location: object) -> Children:
        visit = Visit(sources, location)
        page = _find_page(pages, visit)
        visit.sourced = page is None or page.sourced
        title, content = _draw(page, visit)
        path, served = page.path if page else visit.page, _served(visit)
        top, front_page = header.draw(visit, path, served), _front_page(pages, sources)
        # With a header of its own, the page needs neither the sources' names nor the query.
        return encoded(shell.page(path, title, content, served, {}, {}, top, front_page))

    @app.callback(Input({"download": ALL}, "n_clicks"), prevent_initial_call=True)
    def download(clicks: Any) -> None:
        for source in sources.choices():
            if clicks and any(clicks) and ctx.triggered_id == {"download": source}:
                sources.download(source, _CLICK_PAUSE_SECONDS)
                set_props("page-refresh", {"data": f"download {source} {clicks}"})

    def in_browser(function: str, *dependencies: Input | State, at_start: bool = False) -> None:
        app.clientside_callback(
            ClientsideFunction("hitwatch", function),
            *dependencies,
            prevent_initial_call=not at_start,
        )

    in_browser("start", Input("frame", "id"), at_start=True)
    in_browser("controlChanged", Input({"control": MATCH}, "value"), State({"fitted": ALL}, "data"))


def _front_page(pages: Sequence[Page], sources: Sources) -> str:
    """The path of the page that the bare address shows: the overview, unless a source is set."""
    offered = any(page.path == _OVERVIEW for page in pages)
    return _OVERVIEW if offered and not sources.settings.data else ""


def _find_page(pages: Sequence[Page], visit: Visit) -> Page | None:
    asks = any(value and not _TRACKING_KEY.fullmatch(key) for key, value in visit.asked.items())
    path = visit.page or ("" if asks else _front_page(pages, visit.sources))
    wanted = path, bool(visit.name)
    return next((page for page in pages if (page.path, page.named) == wanted), None)


def _served(visit: Visit) -> Served | None:
    """What the header shows. After a wrong measure that is the source itself, to choose again."""
    served = None
    with suppress(*USER_ERRORS):
        if visit.sourced:
            served = visit.source
            served = visit.served
    return served


def _draw(page: Page | None, visit: Visit) -> tuple[str, Children]:
    ways_on = []
    try:
        if page:
            return page.draw(visit)
        title, reason = "Page not found", "There is nothing at this address."
    except UnknownRegionError as error:
        title, reason = "Region not found", str(error)
        ways_on = [
            link(name, region_path(name, visit.page), "button") for name in error.suggestions
        ]
    except NotDownloadedError as error:
        title, reason = "No data yet", str(error)
        ways_on = [notices.download_offer(error.source, visit.sources.is_downloading(error.source))]
    except USER_ERRORS as error:
        title, reason = "This view cannot be shown", str(error)
    except Exception:
        log.exception("Could not draw the page %r", visit.page)
        title, reason = "This view cannot be shown", FAULT
    return title, notices.dead_end(title, reason, ways_on)
