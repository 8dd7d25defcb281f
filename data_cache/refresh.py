"""Downloading a source, judging what came, and swapping it in."""

import hashlib
import logging
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from data_cache.dataset import Dataset
from data_cache.download import Limits, download
from data_cache.errors import DataError
from data_cache.remotes import Remote
from data_cache.shelf import Journal, Shelf
from data_cache.store import write_dataset
from data_cache.upkeep.files import Conditions, SharedDownloads, copy_if_changed
from data_cache.upkeep.losses import LEAST_SHARE_KEPT
from data_cache.upkeep.next_copy import last_copy, next_copy

__all__ = ["LEAST_SHARE_KEPT", "refresh"]

log = logging.getLogger(__name__)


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
            dataset = next_copy(origin, folder, shelf, accept_losses)

    if dataset is not stored:
        if journal.recipe not in (None, origin.recipe) and not dataset.releases:
            _set_history_aside(shelf)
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


def _set_history_aside(shelf: Shelf) -> None:
    if (last := last_copy(shelf)) and last.releases:
        write_dataset(shelf.earlier, last)
        log.warning("%s is read another way, so its releases start afresh.", shelf.source)


def _is_unchanged(new: Dataset, stored: Dataset) -> bool:
    return replace(new, key=stored.key).identity == stored.identity


def _stamp(dataset: Dataset, origin: Remote) -> str:
    """An ETag speaks only of one copy, read one way from one address, which may be a secret."""
    return hashlib.sha256(repr((dataset.key, origin.urls, origin.declared)).encode()).hexdigest()
