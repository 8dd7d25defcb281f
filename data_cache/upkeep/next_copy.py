"""From a source's downloaded files to its next copy, which carries on the last one's history."""

import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import numpy as np

from data_cache.dataset import Counts, Dataset
from data_cache.fingerprint import fingerprinted
from data_cache.releases.history import with_release
from data_cache.remotes import Remote
from data_cache.shelf import Shelf
from data_cache.upkeep.apart import apart
from data_cache.upkeep.losses import check_losses, last_report

# Reading more takes some 200 MB, which a web worker with full caches cannot spare.
MOST_BYTES_IN_PROCESS = 10_000_000
_UNPACKING = dict.fromkeys((".parquet", ".gz", ".zip", ".xlsx", ".ods"), 20)

_TABLES = ("totals", "deaths", "recovered")
# Downloads may overlap, but files are read one at a time.
_reading = threading.Lock()


def next_copy(origin: Remote, folder: Path, shelf: Shelf, accept_losses: bool) -> Dataset:
    """Writes nothing. Raises DataError for files that cannot be read, or that lose too much."""
    size = sum(file.stat().st_size * _UNPACKING.get(file.suffix, 1) for file in folder.iterdir())
    with _reading:
        if origin.again and size > MOST_BYTES_IN_PROCESS:
            return apart(partial(_built, origin.again, folder, shelf, accept_losses))
        return _built(lambda: origin, folder, shelf, accept_losses)


def last_copy(shelf: Shelf) -> Dataset | None:
    """The spare has the releases too, so a damaged copy costs no history."""
    return shelf.read_copy() or shelf.read_spare()


def _built(
    source: Callable[[], Remote], folder: Path, shelf: Shelf, accept_losses: bool
) -> Dataset:
    origin = source()
    new = replace(origin.read(folder), fetched_at=datetime.now(UTC))
    if (last := last_copy(shelf)) is None:
        return new
    last = origin.described(last)
    if not new.releases and _same_counts(new, last):
        kept = {name: getattr(last, name) for name in (*_TABLES, "releases", "death_releases")}
        return fingerprinted(replace(new, fetched_at=last.fetched_at, **kept))
    if shelf.read_journal().recipe not in (None, origin.recipe):
        return new
    if not accept_losses:
        check_losses(new, last, shelf.source)
    return fingerprinted(with_release(last, new, datetime.now(UTC).date()))


def _same_counts(new: Dataset, last: Dataset) -> bool:
    """Whatever days without a report follow them."""

    def same(one: Counts | None, other: Counts | None) -> bool:
        if one is None or other is None:
            return one is other
        days = min(one.shape[1], other.shape[1])
        return np.array_equal(one[:, :days], other[:, :days], equal_nan=True)

    return (
        (new.start, last_report(new)) == (last.start, last_report(last))
        and [region.name for region in new.regions] == [region.name for region in last.regions]
        and all(same(getattr(new, name), getattr(last, name)) for name in _TABLES)
    )
