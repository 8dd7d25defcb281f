"""Every release of a dataset with its nowcast, stacked as rows so that models take many at once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analysis.nowcast.completion import completion_of, remainder_on
from analysis.nowcast.remainder import Remainder
from data_cache.dataset import Dataset
from models.arrays import Floats

# Stacks of this many values stay in the processor's cache and bound the working memory.
STACK_CELLS = 50_000
# The most regions × days × releases that are replayed, which takes about half a minute. A release
# also costs as much as _DAYS_A_NOWCAST more days of each region, and _CELLS_A_RELEASE.
MOST_CELLS = 30_000_000
_DAYS_A_NOWCAST = 200
_CELLS_A_RELEASE = 3000


@dataclass(frozen=True)
class Span:
    """Some rows of a dataset, and the days on which one release of them stood."""

    rows: list[int]
    days: slice


@dataclass(frozen=True)
class Stack:
    """The rows of `dataset` are those of each of `spans` in turn, as that release had them.

    `expected` and `log_error` are their nowcast, or None where nothing is late.
    """

    spans: tuple[Span, ...]
    dataset: Dataset
    expected: Floats | None
    log_error: Floats | None

    @property
    def first_day(self) -> int:
        return int(self.spans[0].days.start)


@dataclass(frozen=True)
class _Piece:
    span: Span
    totals: Floats
    remainder: Remainder | None
    released: int


def first_days(dataset: Dataset) -> list[int]:
    """The day from which each release stood. The first also stands for the days before it."""
    if dataset.releases is None:
        return [0]
    return [0, *np.clip(dataset.releases.published[1:], 0, dataset.days).tolist()]


def beyond_limit(dataset: Dataset) -> int:
    """How many of the oldest releases a replay of every day has no time for; nearly always 0."""
    ends = np.array([*first_days(dataset)[1:], dataset.days])
    cells = len(dataset.regions) * (ends + _DAYS_A_NOWCAST) + _CELLS_A_RELEASE
    return int((cells[::-1].cumsum()[1:] > MOST_CELLS).sum())


def stacks(
    dataset: Dataset, rows: Sequence[int], skipped: int = 0, edges: Sequence[int] = ()
) -> Iterator[Stack]:
    """Stacks whose spans cover each of `rows` once on each day.

    With `edges`, only the days between the first and the last of them are covered: those between
    each two by one release, in order, after the first `skipped`.
    """
    waiting: list[_Piece] = []
    height = 0
    if not edges:
        skipped = beyond_limit(dataset)
        edges = [0, *first_days(dataset)[skipped + 1 :], dataset.days]
    for piece in _pieces(dataset, rows, skipped, edges):
        if waiting and (height + len(piece.totals)) * piece.span.days.stop > STACK_CELLS:
            yield _stacked(dataset, waiting)
            waiting, height = [], 0
        waiting.append(piece)
        height += len(piece.totals)
    if waiting:
        yield _stacked(dataset, waiting)


def paste(spans: Sequence[Span], values: NDArray[np.generic], whole: NDArray[np.generic]) -> None:
    """Copy a stack's results, which start on its first day, to the days on which each stood.

    `whole` has every row of the dataset, or else the only one that was stacked.
    """
    top, first = 0, spans[0].days.start
    for span in spans:
        rows = span.rows if len(whole) > 1 else [0]
        whole[rows, span.days] = values[
            top : top + len(rows), span.days.start - first : span.days.stop - first
        ]
        top += len(rows)


def _pieces(
    dataset: Dataset, rows: Sequence[int], skipped: int, edges: Sequence[int]
) -> Iterator[_Piece]:
    vintages: Iterable[tuple[int, Floats]] = [(dataset.days - 1, dataset.totals)]
    if dataset.releases:
        vintages = dataset.releases.vintages(dataset.totals.shape, skipped)
    for (first, end), (day, totals) in zip(pairwise(edges), vintages, strict=False):
        if first == end:
            continue
        remainder = remainder_on(dataset, day, totals)
        height = max(1, STACK_CELLS // end)
        for top in range(0, len(rows), height):
            picked = list(rows[top : top + height])
            span = Span(picked, slice(first, end))
            yield _Piece(span, totals[picked], remainder and remainder.rows(picked), day)


def _stacked(dataset: Dataset, pieces: list[_Piece]) -> Stack:
    days = pieces[-1].span.days.stop
    rows = replace(
        dataset,
        regions=tuple(dataset.regions[row] for piece in pieces for row in piece.span.rows),
        totals=np.concatenate([piece.totals[:, :days] for piece in pieces]),
        deaths=None,
        recovered=None,
        releases=None,
        death_releases=None,
    )
    spans = tuple(piece.span for piece in pieces)
    completions = [completion_of(p.totals[:, :days], p.remainder, p.released) for p in pieces]
    if not any(each.late for each in completions):
        return Stack(spans, rows, None, None)
    expected = np.concatenate([each.totals for each in completions])
    return Stack(spans, rows, expected, np.concatenate([each.log_error for each in completions]))
