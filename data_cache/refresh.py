"""Downloading a source, judging what came, and swapping it in."""

import hashlib
import logging
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import numpy as np

from data_cache.dataset import Counts, Dataset
from data_cache.download import Limits, download
from data_cache.errors import DataError
from data_cache.fingerprint import fingerprinted
from data_cache.releases.history import with_release
from data_cache.remotes import Remote
from data_cache.shelf import Journal, Shelf
from data_cache.store import write_dataset
from data_cache.upkeep.files import Conditions, SharedDownloads, copy_if_changed
from data_cache.upkeep.losses import LEAST_SHARE_KEPT, check_losses, last_report

__all__ = ["LEAST_SHARE_KEPT", "refresh"]

_TABLES = ("totals", "deaths", "recovered")

log = logging.getLogger(__name__)
# Downloads may overlap, but two large files parsed at once would double a worker's peak memory.
_parsing = threading.Lock()


def refresh(
    origin: Remote,
    shelf: Shelf,
    timeout: float,
    allowed_seconds: float,
    progress: Callable[[str, int, int | None], None] | None,
    shared: SharedDownloads | None = None,
    accept_losses: bool = False,
) -> tuple[Dataset, bool]:
    """The dataset now on the shelf, and whether it is new. The caller holds the shelf's lock."""
    limits = Limits(timeout, time.monotonic() + allowed_seconds, origin.max_bytes)
    stored, journal = shelf.read_copy(), shelf.read_journal()
    is_vouched_for = stored and journal.conditions_for == _stamp(stored, origin)
    known = journal.conditions if is_vouched_for else {}

    with shelf.scratch() as folder:
        get = partial(_get, origin, folder, limits, progress, shared or SharedDownloads())
        answers = {name: get(name, known.get(name)) for name in origin.urls}
        if stored and all(answer is None for answer in answers.values()):
            dataset, conditions = stored, known
        else:
            # Downloads are not kept, so a change in one file needs the unchanged ones again.
            answers |= {name: get(name, None) for name, answer in answers.items() if answer is None}
            conditions = {name: answer or {} for name, answer in answers.items()}
            dataset = _read(origin, folder)

    if dataset is not stored:
        # The spare has the releases too, so that a damaged copy costs no history.
        last = stored or shelf.read_spare()
        if last and (journal.recipe in (None, origin.recipe) or _same_counts(dataset, last)):
            dataset = _continued(dataset, origin.described(last), shelf.source, accept_losses)
        elif last and last.releases:
            write_dataset(shelf.earlier, last)
            log.warning("%s is read another way, so its releases start afresh.", shelf.source)
        if stored and _is_unchanged(dataset, stored):
            dataset = stored
        else:
            shelf.write_copy(dataset)
    shelf.mend_spare(dataset)
    shelf.write_journal(
        Journal(
            checked_at=datetime.now(UTC),
            conditions_for=_stamp(dataset, origin),
            conditions=conditions,
            recipe=origin.recipe,
            declared=origin.declared,
        )
    )
    return dataset, dataset is not stored


def _get(
    origin: Remote,
    folder: Path,
    limits: Limits,
    progress: Callable[[str, int, int | None], None] | None,
    shared: SharedDownloads,
    name: str,
    conditions: Conditions | None,
) -> Conditions | None:
    """Save one file in `folder`. None means that it is unchanged, or optional and not to be had."""
    url, target = origin.urls[name], folder / name
    if origin.path:
        return copy_if_changed(origin.path, target, origin.max_bytes, conditions)
    try:
        return shared.get(
            url, target, conditions, lambda: download(url, target, limits, conditions, progress)
        )
    except DataError as error:
        if name not in origin.optional:
            raise
        log.info("Going on without %s. %s", name, error)
        target.unlink(missing_ok=True)
        return None


def _read(origin: Remote, folder: Path) -> Dataset:
    import pyarrow

    with _parsing:
        try:
            return replace(origin.read(folder), fetched_at=datetime.now(UTC))
        finally:
            pyarrow.default_memory_pool().release_unused()


def _continued(new: Dataset, last: Dataset, source: str, accept_losses: bool) -> Dataset:
    """`new` with the history of `last`, and with what it changes as today's release."""
    if not new.releases and _same_counts(new, last):
        kept = {name: getattr(last, name) for name in (*_TABLES, "releases", "death_releases")}
        return fingerprinted(replace(new, fetched_at=last.fetched_at, **kept))
    if not accept_losses:
        check_losses(new, last, source)
    return fingerprinted(with_release(last, new, (new.fetched_at or datetime.now(UTC)).date()))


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


def _is_unchanged(new: Dataset, stored: Dataset) -> bool:
    return replace(new, key=stored.key).identity == stored.identity


def _stamp(dataset: Dataset, origin: Remote) -> str:
    """An ETag speaks only of one copy, read one way from one address, which may be a secret."""
    return hashlib.sha256(repr((dataset.key, origin.urls, origin.declared)).encode()).hexdigest()
