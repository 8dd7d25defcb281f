"""A table of text cells. Cells are interpreted once for each distinct value, not once a row."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from data_cache.reader import limits
from data_cache.reader.header import cell_kind
from data_cache.reader.options import EmptyError, ReadError
from data_cache.reader.text import folded, is_missing, listed, quoted, tidy, words

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

_SAMPLE_SIZE = 60
_HEAD_ROWS = 2000
_MANY_ROWS = 50_000
_NUMERIC_CODE = re.compile(r"0*(\d+?)(?:\.0)?")


def label_key(label: str) -> str:
    """The same for `North` and `NORTH`, and for `01`, `1` and `1.0`."""
    code = _NUMERIC_CODE.fullmatch(label)
    return code[1] if code else folded(label)


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: pa.ChunkedArray

    @classmethod
    def coded(cls, name: str, distinct: pa.Array, codes: Indices) -> "Column":
        """From the distinct cells, all of them in use, and the index of each row's."""
        column = cls(name, pa.chunked_array([distinct.take(codes)]))
        vars(column)["distinct"] = distinct, codes
        return column

    @cached_property
    def distinct(self) -> tuple[pa.Array, Indices]:
        """The distinct cells, and for each row the index of its own."""
        return _encoded(self)

    @cached_property
    def labels(self) -> tuple[list[str], Indices]:
        """Like `distinct`, but tidied, and one label for spellings of one name or code."""
        labels, numbers, _ = self._spellings
        return labels, numbers[self.distinct[1]]

    @property
    def names(self) -> list[str]:
        """The labels alone, which costs nothing for each row."""
        return self._spellings[0]

    @property
    def uses(self) -> Indices:
        """How many rows have each label."""
        return self._spellings[2]

    @cached_property
    def _spellings(self) -> tuple[list[str], Indices, Indices]:
        """The labels, that of each distinct cell, and their uses."""
        cells, codes = self.distinct
        limits.SPELLINGS.check(len(cells))
        spellings = [tidy(cell) for cell in cells.to_pylist()]
        keys = list(map(label_key, spellings))
        uses = np.bincount(codes, minlength=len(cells))

        def rank(at: int) -> tuple[bool, int, str]:
            # Spreadsheets take leading zeros away, and never add them.
            return not re.fullmatch(r"0\d+", spellings[at]), -uses[at], spellings[at]

        best: dict[str, str] = {}
        for at in sorted(range(len(cells)), key=rank):
            best.setdefault(keys[at], spellings[at])
        numbers = {key: number for number, key in enumerate(sorted(best))}
        merged = np.array([numbers[key] for key in keys], np.int64)
        return [best[key] for key in numbers], merged, np.bincount(merged, uses).astype(np.int64)

    @cached_property
    def filled(self) -> Mask:
        return np.asarray(pc.not_equal(self.cells, "").to_numpy())

    @cached_property
    def sample(self) -> list[str]:
        """Cells that hold something, from all over the column."""
        drawn = np.random.default_rng(0)
        cells = []
        if len(self.cells) > _MANY_ROWS:
            rows = np.unique(drawn.integers(len(self.cells), size=5 * _SAMPLE_SIZE))
            cells = [cell for cell in self.at(rows).to_pylist() if not is_missing(cell)]
        if len(cells) < _SAMPLE_SIZE:
            rows = np.flatnonzero(self.filled)
            if len(rows) > 5 * _SAMPLE_SIZE:
                rows = drawn.choice(rows, 5 * _SAMPLE_SIZE)
            cells = [cell for cell in self.cells.take(rows).to_pylist() if not is_missing(cell)]
        return [tidy(cell) for cell in cells[:: len(cells) // _SAMPLE_SIZE + 1]]

    @cached_property
    def kind(self) -> str | None:
        """`date`, `number` or `text`; None for an empty column."""
        kinds: Counter[str | None] = Counter(map(cell_kind, self.sample))
        kind = max(("date", "number"), key=lambda kind: kinds[kind])
        if not self.sample:
            return None
        # Small counts may be withheld far more often than counts are shown.
        others = [cell for cell in self.sample if cell_kind(cell) is None]
        few = len(set(others)) <= 2 and kinds["number"] and kind == "number"
        if few and all(cell.startswith(("<", "≤", "*")) for cell in others):
            return kind
        return kind if 3 * kinds[kind] >= len(self.sample) else "text"

    def relabelled(self, cells: Sequence[str], codes: Indices) -> "Column":
        """With `cells[code]` in each row, where some of `cells` may be the same."""
        numbers, distinct = pd.factorize(np.array(cells, object))
        return Column.coded(self.name, pa.array(distinct, pa.string()), numbers[codes])

    def head(self) -> "Column":
        """The first rows, for tests that need cells in their order and not all of them."""
        return Column(self.name, self.cells[:_HEAD_ROWS])

    def at(self, rows: Indices) -> pa.ChunkedArray:
        """The cells of rising `rows`. Arrow's own `take` would first copy the whole column."""
        starts = np.cumsum([0, *map(len, self.cells.chunks)])
        parts = np.split(rows, np.searchsorted(rows, starts[1:-1]))
        chunks = zip(self.cells.chunks, parts, starts, strict=False)
        return pa.chunked_array([c.take(own - start) for c, own, start in chunks], pa.string())

    def mostly(self, fits: Callable[[str], object]) -> bool:
        """Whether most of the sample fits."""
        misses = 0
        for cell in self.sample:
            if 2 * (misses := misses + (not fits(cell))) >= len(self.sample):
                return False
        return bool(self.sample)

    def cell(self, row: int) -> str:
        return str(self.cells[int(row)].as_py())


def encode_all(columns: Sequence[Column]) -> None:
    """Find the distinct cells of several long columns at once, on all cores."""
    waiting = [c for c in columns if len(c.cells) > _MANY_ROWS and "distinct" not in vars(c)]
    if len(waiting) > 1:
        with ThreadPoolExecutor() as pool:
            for column, found in zip(waiting, pool.map(_encoded, waiting), strict=True):
                vars(column)["distinct"] = found


def _encoded(column: Column) -> tuple[pa.Array, Indices]:
    encoded = pc.dictionary_encode(column.cells)
    if not encoded.num_chunks:
        return pa.array([], pa.string()), np.empty(0, np.int64)
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks], dtype=np.int64)
    return encoded.chunks[-1].dictionary, codes


@dataclass(frozen=True)
class Table:
    """Columns with unique names, and the line of the file on which each row starts.

    A line list that has been counted has `weights`: how many of its rows each row stands for.
    """

    columns: tuple[Column, ...]
    lines: Indices
    weights: Indices | None = None

    @classmethod
    def of(cls, names: Sequence[str], cells: Sequence[pa.Array], lines: Indices) -> "Table":
        unique: dict[str, None] = {}
        for number, name in enumerate(map(tidy, names), start=1):
            name = name or f"column {number}"
            while name in unique:
                name = f"{name} ({number})"
            unique[name] = None
        filled = np.zeros(len(lines), bool)
        for column in cells:
            if not filled.all():
                blank = pc.or_(pc.equal(pc.binary_length(column), 0), pc.utf8_is_space(column))
                filled |= ~np.asarray(blank)
        if not filled.any():
            raise EmptyError(
                "The file has no rows of dates and cases under a header.", columns=tuple(unique)
            )
        if not filled.all():
            cells, lines = [column.filter(filled) for column in cells], lines[filled]
        chunked = [pa.chunked_array([c]) if isinstance(c, pa.Array) else c for c in cells]
        return cls(tuple(map(Column, unique, chunked)), lines)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    def where(self, keep: Mask) -> "Table":
        if keep.all():
            return self
        columns = tuple(Column(column.name, column.cells.filter(keep)) for column in self.columns)
        weights = None if self.weights is None else self.weights[keep]
        return Table(columns, self.lines[keep], weights)

    def without(self, columns: Collection[Column | None]) -> "Table":
        return replace(self, columns=tuple(c for c in self.columns if c not in columns))

    def named(self, name: str, option: str) -> Column:
        """The column that the user asked for, forgiving letter case, accents and punctuation."""
        found = [column for column in self.columns if column.name == tidy(name)]
        loose = "".join(words(name))
        found = found or [c for c in self.columns if "".join(words(c.name)) == loose]
        if len(found) != 1:
            raise ReadError(
                f"The file has no column {quoted(name)}. Set --{option.replace('_', '-')} to one "
                f"of {listed(self.names, 30)}.",
                option,
            )
        return found[0]
