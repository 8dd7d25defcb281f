"""Each day's status as it was known on that day, for one region or a whole dataset."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from datetime import date

import numpy as np
from numpy.typing import NDArray

from analysis.memo import memoised
from analysis.nowcast.vintages import Stack, stacks
from analysis.series import Series, adjusted_from, cut
from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject
from models.artefacts import Adjusted
from models.status import Evidence, classify, gather


@dataclass(frozen=True)
class Replay:
    """A row per region and a column per day from `start`. No column depends on a later one.

    Where a dataset has releases, each column comes from that day's release and its nowcast.
    """

    regions: tuple[Region, ...]
    start: date
    delay: int
    threshold: float
    evidence: Evidence
    status: NDArray[np.int8]
    subject: Subject = field(default_factory=Subject)


def replay_region(series: Series, delay: int, threshold: float) -> Replay:
    evidence, dataset = _region_evidence(series, delay), series.dataset
    status = classify(evidence, threshold)
    return Replay(
        (series.region,), dataset.start, delay, threshold, evidence, status, dataset.subject
    )


def replay_all(dataset: Dataset, delay: int, threshold: float, as_of: date | None = None) -> Replay:
    """Every region up to `as_of`.

    An earlier date is served as the first columns of the one replay of `dataset`, which is what
    makes stepping through time instant. It equals the replay of the data cut at that date.
    """
    known = cut(dataset, as_of)
    whole = known if known.end > dataset.end else dataset
    evidence = _evidence(whole, delay)
    shown = Evidence(*(getattr(evidence, part.name)[:, : known.days] for part in fields(Evidence)))
    status = _status(whole, delay, threshold)[:, : known.days]
    return Replay(dataset.regions, dataset.start, delay, threshold, shown, status, dataset.subject)


@memoised(8)
def _region_evidence(series: Series, delay: int) -> Evidence:
    return _stitched(_region_counts(series), (1, series.dataset.days), delay)


@memoised(48)
def _evidence(dataset: Dataset, delay: int) -> Evidence:
    return _stitched(_counts(dataset, range(len(dataset.regions))), dataset.totals.shape, delay)


@memoised(16)
def _status(dataset: Dataset, delay: int, threshold: float) -> NDArray[np.int8]:
    return classify(_evidence(dataset, delay), threshold)


@memoised(16)
def _region_counts(series: Series) -> list[tuple[Stack, Adjusted]]:
    return list(_counts(series.dataset, [series.row]))


def _counts(dataset: Dataset, rows: Sequence[int]) -> Iterator[tuple[Stack, Adjusted]]:
    for stack in stacks(dataset, rows):
        yield stack, adjusted_from(stack.dataset, slice(None), stack.expected, stack.log_error)


def _stitched(
    counts: Iterable[tuple[Stack, Adjusted]], shape: tuple[int, ...], delay: int
) -> Evidence:
    """The evidence of each day, taken from the release that stood on it."""
    whole: dict[str, NDArray[np.generic]] = {}
    for stack, adjusted in counts:
        for name, values in vars(gather(adjusted, delay, stack.first_day)).items():
            if name not in whole:
                whole[name] = np.empty(shape, values.dtype)
            stack.paste(values, whole[name])
    return Evidence(**whole)  # type: ignore[arg-type]
