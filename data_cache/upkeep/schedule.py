"""When a source is due for a refresh that nobody has asked for."""

from datetime import UTC, datetime, timedelta

from data_cache.catalogue import Declaration
from data_cache.remotes import remote
from data_cache.settings import Settings
from data_cache.shelf import Shelf
from data_cache.upkeep.files import version_of

# Twice the refresher's usual interval, so that a server beside one has nothing to do.
CHECK_AFTER = timedelta(hours=12)
FIRST_RETRY = timedelta(minutes=5)


def is_due(source: Declaration, settings: Settings) -> bool:
    """Whether it is missing, outdated or long unchecked. Each failure doubles the wait."""
    shelf = Shelf(settings.cache_dir, source.name)
    journal, now = shelf.read_journal(), datetime.now(UTC)
    if journal.failed_at and journal.tried in (None, remote(source, settings).attempt):
        return now - journal.failed_at >= retry_wait(journal.failures, FIRST_RETRY, CHECK_AFTER)
    if not shelf.version() or is_outdated(source, settings):
        return True
    if source.subject.archived:
        return False
    return journal.checked_at is None or now - journal.checked_at >= CHECK_AFTER


def is_outdated(source: Declaration, settings: Settings) -> bool:
    """Whether the copy was made under another declaration, or from a file that has changed."""
    journal = Shelf(settings.cache_dir, source.name).read_journal()
    if source.path and list(journal.conditions.values()) != [version_of(source.path)]:
        return True
    return journal.declared not in (None, remote(source, settings).declared)


def retry_wait(failures: int, first: timedelta, longest: timedelta) -> timedelta:
    return min(first * (1 << min(max(failures - 1, 0), 20)), longest)
