"""Refreshing many sources in turn, so that none holds up another."""

import threading
from collections.abc import Callable, Iterable

from data_cache import cache
from data_cache.catalogue import Declaration
from data_cache.errors import DataError
from data_cache.settings import Settings
from data_cache.upkeep.files import SharedDownloads

# A source has the line to itself for this long. Then the next one starts beside it.
HEAD_START_SECONDS = 2.0


def refresh_all(
    sources: Iterable[Declaration],
    settings: Settings,
    report: Callable[[str, cache.FetchResult | DataError], object],
    is_wanted: Callable[[Declaration], bool] = lambda _: True,
) -> None:
    """Refresh the installation's chosen source first, and then the others from small to large.

    `report` gets each outcome as it comes, from another thread.
    `is_wanted` is asked when a source's turn has come, by when another process may have done it.
    """
    in_order = sorted(sources, key=lambda source: (source.name != settings.data, source.megabytes))
    shared = SharedDownloads(url for source in in_order for url in source.urls.values())
    on_one_file: dict[str, list[Declaration]] = {}
    for source in in_order:
        on_one_file.setdefault(source.main_address or source.name, []).append(source)

    def refresh(group: list[Declaration]) -> None:
        for name, outcome in cache.fetch_together(group, settings, shared, is_wanted).items():
            report(name, outcome)

    threads = [
        threading.Thread(target=refresh, args=[g], daemon=True) for g in on_one_file.values()
    ]
    for thread in threads:
        thread.start()
        thread.join(HEAD_START_SECONDS)
    for thread in threads:
        thread.join()
