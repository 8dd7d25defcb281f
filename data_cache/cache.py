"""The last good copy of each source: served to running processes, and refreshed under a lock."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.remotes import Source, remote
from data_cache.settings import Settings
from data_cache.shelf import Shelf

# A whole refresh may take this many timeouts: ten minutes by default.
DEADLINE_IN_TIMEOUTS = 20


@dataclass(frozen=True)
class FetchResult:
    dataset: Dataset
    changed: bool


@dataclass(frozen=True)
class SourceState:
    """When the copy in use was downloaded, and when the source last confirmed it.

    `failure` is the message of the last refresh, if that one failed. Times are in UTC.
    """

    fetched_at: datetime | None
    checked_at: datetime | None
    failed_at: datetime | None
    failure: str | None


_loading = threading.Lock()
_loaded: dict[Path, tuple[tuple[int, ...], Dataset | None]] = {}
# A full or read-only disk cannot take a note of its own failure, so the process keeps it instead.
_unsaved_failures: dict[Shelf, tuple[datetime, str]] = {}


def cached(source: Source, settings: Settings) -> Dataset | None:
    """The last good copy, if there is one. Costs one `stat` unless the file has changed."""
    shelf = Shelf(settings.cache_dir, source)
    version = shelf.version()
    with _loading:
        seen, dataset = _loaded.get(shelf.copy, (None, None))
        if version != seen:
            dataset = shelf.read_copy() or dataset or shelf.read_spare()
            _loaded[shelf.copy] = version, dataset
    return dataset


def state(source: Source, settings: Settings) -> SourceState:
    shelf = Shelf(settings.cache_dir, source)
    journal = shelf.read_journal()
    failed_at, failure = journal.failed_at, journal.failure
    unsaved = _unsaved_failures.get(shelf)
    if unsaved and all(unsaved[0] > when for when in (failed_at, journal.checked_at) if when):
        failed_at, failure = unsaved
    dataset = cached(source, settings)
    fetched_at = dataset.fetched_at if dataset else None
    checked_at = max(filter(None, (fetched_at, journal.checked_at)), default=None)
    return SourceState(fetched_at, checked_at, failed_at, failure)


def is_first_fetch_running(source: Source, settings: Settings) -> bool:
    """Whether any process that shares the cache is downloading a source that has no copy yet."""
    shelf = Shelf(settings.cache_dir, source)
    return not shelf.version() and shelf.is_locked()


def fetch(
    source: Source,
    settings: Settings,
    progress: Callable[[str, int, int | None], None] | None = None,
) -> FetchResult:
    """Bring the copy up to date, or raise DataError and leave it as it was.

    `progress` gets a file's name, the bytes received and the bytes expected, if known. A second
    refresh of the same source waits for the first.
    """
    # Web workers and most commands never download, and need not pay for importing requests.
    from data_cache.refresh import refresh

    origin, shelf = remote(source, settings), Shelf(settings.cache_dir, source)
    timeout = settings.fetch_timeout_seconds
    if timeout <= 0:
        raise DataError("HITWATCH_FETCH_TIMEOUT_SECONDS must be more than 0 to download data.")
    allowed = DEADLINE_IN_TIMEOUTS * timeout
    try:
        with shelf.locked(wait=allowed):
            try:
                return FetchResult(*refresh(origin, shelf, timeout, allowed, progress))
            except DataError as error:
                journal, now = shelf.read_journal(), datetime.now(UTC)
                shelf.write_journal(replace(journal, failed_at=now, failure=str(error)))
                raise
    except DataError as error:
        _unsaved_failures[shelf] = datetime.now(UTC), str(error)
        raise
