"""Every release of a dataset with its nowcast, stacked as rows so that models take many at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analysis.nowcast.completion import completion_of, remainder_on
from analysis.nowcast.remainder import Remainder
from data_cache.dataset import Dataset
from models.arrays import Floats

# Stacks of this many values stay in the processor's cache and bound the working memory.
STACK_CELLS = 50_000


@dataclass(frozen=True)
class Span:
    """The days on which one release stood, and a run of the rows that were asked for."""

    places: slice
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

    def paste(self, values: NDArray[np.generic], whole: NDArray[np.generic]) -> None:
        """Copy results, which start on `first_day`, to the days on which their release stood."""
        top = 0
        for span in self.spans:
            bottom = top + span.places.stop - span.places.start
            days = slice(span.days.start - self.first_day, span.days.stop - self.first_day)
            whole[span.places, span.days] = values[top:bottom, days]
            top = bottom


@dataclass(frozen=True)
class _Piece:
    span: Span
    rows: list[int]
    totals: Floats
    remainder: Remainder | None


def stacks(dataset: Dataset, rows: Sequence[int]) -> Iterator[Stack]:
    """Stacks whose spans cover each of `rows` on each day once. The first release has the past."""
    waiting: list[_Piece] = []
    height = 0
    for piece in _pieces(dataset, rows):
        if waiting and (height + len(piece.rows)) * piece.span.days.stop > STACK_CELLS:
            yield _stacked(dataset, waiting)
            waiting, height = [], 0
        waiting.append(piece)
        height += len(piece.rows)
    if waiting:
        yield _stacked(dataset, waiting)


def _pieces(dataset: Dataset, rows: Sequence[int]) -> Iterator[_Piece]:
    releases, last = dataset.releases, dataset.days - 1
    vintages = releases.vintages(dataset.totals.shape) if releases else [(last, dataset.totals)]
    later = np.clip(releases.published[1:], 0, dataset.days).tolist() if releases else []
    edges = [0, *later, dataset.days]
    for (day, totals), first, end in zip(vintages, edges, edges[1:], strict=False):
        if first == end:
            continue
        remainder = remainder_on(dataset, day, totals)
        height = max(1, STACK_CELLS // end)
        for top in range(0, len(rows), height):
            picked = list(rows[top : top + height])
            span = Span(slice(top, top + len(picked)), slice(first, end))
            yield _Piece(span, picked, totals[picked], remainder and remainder.rows(picked))


def _stacked(dataset: Dataset, pieces: list[_Piece]) -> Stack:
    days = pieces[-1].span.days.stop
    rows = replace(
        dataset,
        regions=tuple(dataset.regions[row] for piece in pieces for row in piece.rows),
        totals=np.concatenate([piece.totals[:, :days] for piece in pieces]),
        deaths=None,
        recovered=None,
        releases=None,
        death_releases=None,
    )
    spans = tuple(piece.span for piece in pieces)
    if all(piece.remainder is None for piece in pieces):
        return Stack(spans, rows, None, None)
    completions = [completion_of(piece.totals[:, :days], piece.remainder) for piece in pieces]
    expected = np.concatenate([each.totals for each in completions])
    return Stack(spans, rows, expected, np.concatenate([each.log_error for each in completions]))
