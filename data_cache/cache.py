"""The last good copy of each source: served to running processes, and refreshed under a lock."""

import logging
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from data_cache.catalogue import PUBLISHED, Declaration, catalogue, declaration_of
from data_cache.catalogue.lookup import published
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.remotes import Source, remote
from data_cache.settings import Settings
from data_cache.shelf import Shelf
from data_cache.upkeep.apart import release_memory
from data_cache.upkeep.files import Progress, SharedDownloads

# A whole refresh may take this many timeouts: ten minutes by default.
DEADLINE_IN_TIMEOUTS = 20

log = logging.getLogger(__name__)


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


@dataclass(frozen=True)
class _Loaded:
    version: tuple[int, ...] | None = None
    source: Declaration | None = None
    dataset: Dataset | None = None


_loading = threading.Lock()
_loaded: dict[Path, _Loaded] = {}
# A full or read-only disk cannot take a note of its own failure, so the process keeps it instead.
_unsaved_failures: dict[Shelf, tuple[datetime, str]] = {}


def cached(source: Source | Declaration, settings: Settings) -> Dataset | None:
    """The last good copy, if there is one. Costs one `stat` unless the file has changed."""
    source = declaration_of(source, settings)
    shelf = Shelf(settings.cache_dir, source.name)
    version = shelf.version()
    with _loading:
        loaded = _loaded.get(shelf.copy, _Loaded())
        if (version, source) != (loaded.version, loaded.source):
            stored = shelf.read_copy() or loaded.dataset or shelf.read_spare()
            loaded = _Loaded(version, source, stored and source.described(stored))
            _loaded[shelf.copy] = loaded
    return loaded.dataset


def state(source: Source | Declaration, settings: Settings) -> SourceState:
    source = declaration_of(source, settings)
    shelf = Shelf(settings.cache_dir, source.name)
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
    source: Source | Declaration,
    settings: Settings,
    progress: Progress | None = None,
    accept_losses: bool = False,
) -> FetchResult:
    """Bring the copy up to date, or raise DataError and leave it as it was.

    `progress` gets a file's name, the bytes received and the bytes expected, if known. A second
    refresh of the same source waits for the first. If its file has changed, the other sources on
    that file are brought up to date too. `accept_losses` lets in a much smaller download.
    """
    wanted = declaration_of(source, settings)
    known = published(settings) if wanted.name in PUBLISHED else catalogue(settings)
    address = wanted.main_address
    others = [
        s for s in known.values() if s.main_address == address != "" and s.name != wanted.name
    ]
    shared = SharedDownloads(member.main_address for member in (wanted, *others))
    outcome = fetch_together(
        [wanted, *others],
        settings,
        shared,
        lambda member: member is wanted or shared.holds(address),
        progress,
        wanted.name if accept_losses else None,
    )[wanted.name]
    if isinstance(outcome, DataError):
        raise outcome
    return outcome


def fetch_together(
    sources: Sequence[Declaration],
    settings: Settings,
    shared: SharedDownloads,
    is_wanted: Callable[[Declaration], bool],
    progress: Progress | None = None,
    accept_losses_of: Source | None = None,
) -> dict[Source, FetchResult | DataError]:
    """Refresh those of the sources on one file that are wanted, while holding all their locks."""
    # Web workers and most commands never download, and need not pay for importing requests.
    from data_cache.refresh import refresh

    timeout = settings.fetch_timeout_seconds
    allowed = DEADLINE_IN_TIMEOUTS * timeout
    shelves = {source.name: Shelf(settings.cache_dir, source.name) for source in sources}

    def attempt(source: Declaration) -> FetchResult | DataError:
        origin, shelf = remote(source, settings), shelves[source.name]
        accept_losses = source.name == accept_losses_of
        try:
            return FetchResult(
                *refresh(origin, shelf, timeout, allowed, progress, shared, accept_losses)
            )
        except DataError as error:
            failure = error
        except Exception as error:
            log.exception("%s could not be read.", source.name)
            failure = DataError(f"{source.title} could not be read ({type(error).__name__}).")
        finally:
            release_memory()
        journal = shelf.read_journal()
        journal = replace(journal, failed_at=datetime.now(UTC), failure=str(failure))
        shelf.write_journal(replace(journal, failures=journal.failures + 1, tried=origin.attempt))
        return failure

    outcomes: dict[Source, FetchResult | DataError]
    try:
        if timeout <= 0:
            raise DataError("HITWATCH_FETCH_TIMEOUT_SECONDS must be more than 0 to download data.")
        with ExitStack() as locks:
            for name in sorted(shelves):
                locks.enter_context(shelves[name].locked(wait=allowed))
            outcomes = {source.name: attempt(source) for source in sources if is_wanted(source)}
    except DataError as error:
        outcomes = {source.name: error for source in sources if is_wanted(source)}
    for name, outcome in outcomes.items():
        if isinstance(outcome, DataError):
            _unsaved_failures[shelves[name]] = datetime.now(UTC), str(outcome)
    return outcomes
