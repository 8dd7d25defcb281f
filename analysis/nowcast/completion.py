"""The counts that models start from: those published, and what is expected on top of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.memo import memoised
from analysis.nowcast.declared import declared
from analysis.nowcast.learned import learned
from analysis.nowcast.remainder import Offsets, Remainder
from data_cache.dataset import Dataset
from models.arrays import Floats


@dataclass(frozen=True)
class Completion:
    """Cumulative counts by region and day, with the late reports that are expected.

    `totals` is NaN on days that are left out as incomplete. `log_error` is the standard error of
    the logarithm of each new count, and 0 where that is complete. The errors of one region's days
    go together: that of a sum is the sum of count × `log_error`. `late` is False where the
    dataset has no nowcast at all.
    """

    totals: Floats
    log_error: Floats
    late: bool


def completed(dataset: Dataset, rows: Sequence[int] | slice | int = slice(None)) -> Completion:
    """These rows of a cut dataset. Where nothing is late, its own totals, at no cost."""
    remainder = remainder_of(dataset)
    return completion_of(
        dataset.totals[rows], remainder and remainder.rows(rows), newest_release(dataset)
    )


def newest_release(dataset: Dataset) -> int:
    """The day of a cut dataset's newest release; its last day if it keeps none."""
    return int(dataset.releases.published[-1]) if dataset.releases else dataset.days - 1


def remainder_of(dataset: Dataset) -> Remainder | None:
    """What is still to come of a cut dataset's counts; None if nothing is known to be late."""
    return remainder_on(dataset, newest_release(dataset), dataset.totals)


def remainder_on(dataset: Dataset, day: int, totals: Floats) -> Remainder | None:
    """What was still to come of `totals`, the dataset's counts as released on `day`."""
    subject = dataset.subject
    stated = subject.completeness_of_total or subject.completeness_of_parts
    if not (dataset.releases or stated or subject.incomplete_days):
        return None
    identity = (dataset.lineage, day) if dataset.releases else dataset.identity
    return _remainder(_Release(identity, dataset, day, totals))


def estimated(dataset: Dataset, day: int, totals: Floats) -> tuple[Remainder, Offsets] | None:
    """The nowcast of `totals`, the dataset's counts as released on `day`, with its quantiles.

    Releases come first, as they tell most; then what the source or the user declares.
    """
    released = totals[:, : max(day + 1, 0)]
    return learned(dataset, day, released) or declared(dataset, released)


def completion_of(totals: Floats, remainder: Remainder | None, released: int) -> Completion:
    """`totals` with `remainder` added, which has the same rows.

    A period that had not ended on the day that it was `released` is left out.
    """
    if unfinished := has_unfinished(totals, released):
        totals = np.where(np.arange(totals.shape[-1]) > released, np.nan, totals)
    if remainder is None:
        return Completion(totals, np.broadcast_to(0.0, totals.shape), late=unfinished)
    inside = (remainder.days >= 0) & (remainder.days < totals.shape[-1])
    days, rest = remainder.days[inside], remainder.rest[..., inside]
    expected = remainder.reported[..., inside] + rest
    log_error, added = np.zeros(totals.shape), np.zeros(totals.shape)
    relative = remainder.deviation[..., inside] / np.maximum(np.abs(expected), 1e-9)
    log_error[..., days] = np.minimum(np.nan_to_num(relative), 1)
    added[..., days] = rest
    first = days.min(initial=totals.shape[-1])
    np.cumsum(added[..., first:], axis=-1, out=added[..., first:])
    return Completion(totals + added, log_error, late=True)


def has_unfinished(totals: Floats, released: int) -> bool:
    """Whether a release has a count for a period that ends after it."""
    return not np.isnan(totals[..., max(released + 1, 0) :]).all()


@dataclass(frozen=True)
class _Release:
    """A release's nowcast is the same in every cut that holds it, so all share one `identity`."""

    identity: object
    dataset: Dataset
    day: int
    totals: Floats


@memoised(16)
def _remainder(release: _Release) -> Remainder | None:
    found = estimated(release.dataset, release.day, release.totals)
    return found[0] if found else None
