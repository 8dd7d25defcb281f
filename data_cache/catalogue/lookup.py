"""The sources of one installation, at the addresses that its settings give them."""

from dataclasses import replace
from functools import lru_cache
from urllib.parse import urlsplit

from data_cache.catalogue.declaration import Declaration
from data_cache.catalogue.own_sources import own_sources
from data_cache.catalogue.published import PUBLISHED
from data_cache.errors import DataError
from data_cache.settings import Settings

# These two have address settings of their own, and any installation may download them.
PANDEMIC_SOURCES = ("jhu", "owid")


def catalogue(settings: Settings) -> dict[str, Declaration]:
    """The operator's sources and then the published ones, by name."""
    return (own_sources(settings.sources) if settings.sources else {}) | published(settings)


def published(settings: Settings) -> dict[str, Declaration]:
    return dict(_located(settings.mirror_url, settings.jhu_url, settings.owid_url))


def declaration_of(source: str | Declaration, settings: Settings) -> Declaration:
    if isinstance(source, Declaration):
        return source
    # A mistake in the operator's file must not hold up a published source.
    known = published(settings) if source in PUBLISHED else catalogue(settings)
    if source not in known:
        raise DataError(
            f"There is no source “{source[:40]}” to download. Choose one of {', '.join(known)}."
        )
    return known[source]


def is_permitted(source: Declaration, settings: Settings) -> bool:
    """Whether it may be downloaded without a command that names it.

    An installation that has chosen its data or its addresses, and has no mirror, may be one that
    must not reach other hosts.
    """
    has_chosen = settings.data or settings.jhu_url or settings.owid_url or settings.refresh_sources
    named = (*PANDEMIC_SOURCES, settings.data, *(settings.refresh_sources or "").split())
    return bool(settings.mirror_url) or not has_chosen or source.is_own or source.name in named


def fetched_unasked(source: Declaration, settings: Settings) -> bool:
    """Whether a refresh that names no source includes it."""
    if settings.refresh_sources:
        return source.name in settings.refresh_sources.split()
    return is_permitted(source, settings)


@lru_cache(16)
def _located(
    mirror: str | None, jhu_url: str | None, owid_url: str | None
) -> dict[str, Declaration]:
    def address(source: str, file: str, url: str) -> str:
        if source == "jhu" and jhu_url:
            return f"{jhu_url.rstrip('/')}/{file}"
        if source == "owid" and owid_url:
            return owid_url
        path_and_query = urlsplit(url)._replace(scheme="", netloc="").geturl()
        return mirror.rstrip("/") + path_and_query if mirror else url

    return {
        name: replace(source, urls={f: address(name, f, url) for f, url in source.urls.items()})
        for name, source in PUBLISHED.items()
    }
