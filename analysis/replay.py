"""Each day's status as it was known on that day, for one region or a whole dataset."""

from dataclasses import dataclass, fields
from datetime import date

import numpy as np
from numpy.typing import NDArray

from analysis.memo import memoised
from analysis.series import Series, cut
from data_cache.dataset import Dataset, Region
from models.artefacts import adjust
from models.status import Evidence, classify, gather

# Blocks of this many values stay in the processor's cache and bound the working memory.
_BLOCK_CELLS = 50_000


@dataclass(frozen=True)
class Replay:
    """A row per region and a column per day from `start`. No column depends on a later one."""

    regions: tuple[Region, ...]
    start: date
    delay: int
    threshold: float
    evidence: Evidence
    status: NDArray[np.int8]


def replay_region(series: Series, delay: int, threshold: float) -> Replay:
    evidence = _region_evidence(series, delay)
    status = classify(evidence, threshold)
    return Replay((series.region,), series.dataset.start, delay, threshold, evidence, status)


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
    return Replay(dataset.regions, dataset.start, delay, threshold, shown, status)


@memoised(8)
def _region_evidence(series: Series, delay: int) -> Evidence:
    return gather(adjust(series.totals[None], summed=series.dataset.summed), delay)


@memoised(48)
def _evidence(dataset: Dataset, delay: int) -> Evidence:
    height = max(1, _BLOCK_CELLS // dataset.days)
    whole: dict[str, NDArray[np.generic]] = {}
    for top in range(0, len(dataset.regions), height):
        rows = slice(top, top + height)
        block = gather(adjust(dataset.totals[rows], summed=dataset.summed), delay)
        for name, values in vars(block).items():
            if name not in whole:
                whole[name] = np.empty(dataset.totals.shape, values.dtype)
            whole[name][rows] = values
    return Evidence(**whole)  # type: ignore[arg-type]


@memoised(16)
def _status(dataset: Dataset, delay: int, threshold: float) -> NDArray[np.int8]:
    return classify(_evidence(dataset, delay), threshold)
