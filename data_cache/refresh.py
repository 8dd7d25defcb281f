"""Downloading a source, judging what came, and swapping it in."""

import hashlib
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from data_cache.dataset import Dataset
from data_cache.download import Limits, download
from data_cache.errors import DataError
from data_cache.remotes import Remote
from data_cache.shelf import Journal, Shelf

# Sources revise their past, but a download that keeps less of the last copy than this is broken.
LEAST_SHARE_KEPT = {"days": 0.5, "regions": 0.9, "reports": 0.5}


def refresh(
    origin: Remote,
    shelf: Shelf,
    timeout: float,
    allowed_seconds: float,
    progress: Callable[[str, int, int | None], None] | None,
) -> tuple[Dataset, bool]:
    """The dataset now on the shelf, and whether it is new. The caller holds the shelf's lock."""
    limits = Limits(timeout, time.monotonic() + allowed_seconds, origin.max_bytes)
    old, journal = shelf.read_copy(), shelf.read_journal()
    known = journal.conditions if old and journal.conditions_for == _stamp(old, origin) else {}

    with shelf.scratch() as folder:
        answers = {
            name: download(url, folder / name, limits, known.get(name), progress)
            for name, url in origin.urls.items()
        }
        if old and all(answer is None for answer in answers.values()):
            dataset, conditions = old, known
        else:
            # Downloads are not kept, so a change in one file needs the unchanged ones again.
            for name in [name for name, answer in answers.items() if answer is None]:
                answers[name] = download(origin.urls[name], folder / name, limits, None, progress)
            dataset = replace(origin.read(folder), fetched_at=datetime.now(UTC))
            conditions = {name: answer or {} for name, answer in answers.items()}

    if old and dataset == old:
        dataset = old
    else:
        if old:
            _check_losses(dataset, old, shelf)
        shelf.write_copy(dataset)
    shelf.mend_spare(dataset)
    stamp = _stamp(dataset, origin)
    shelf.write_journal(Journal(datetime.now(UTC), conditions_for=stamp, conditions=conditions))
    return dataset, dataset is not old


def _stamp(dataset: Dataset, origin: Remote) -> str:
    """An ETag speaks only of one copy from one address; the address may be a secret."""
    return hashlib.sha256(repr((dataset.key, origin.urls)).encode()).hexdigest()


def _check_losses(new: Dataset, old: Dataset, shelf: Shelf) -> None:
    now, before = _extent(new), _extent(old)
    for what, share in LEAST_SHARE_KEPT.items():
        if now[what] < share * before[what]:
            raise DataError(
                f"The download has {now[what]:,} {what} where the last copy has {before[what]:,}, "
                f"so it was not used. If it is right, delete {shelf.copy.name} from the cache "
                "folder and fetch again."
            )


def _extent(dataset: Dataset) -> dict[str, int]:
    reports = int(np.count_nonzero(~np.isnan(dataset.totals)))
    return {"days": dataset.days, "regions": len(dataset.regions), "reports": reports}
