"""A table of text cells. Cells are interpreted once for each distinct value, not once a row."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from data_cache.reader import limits
from data_cache.reader.header import cell_kind
from data_cache.reader.options import ReadError
from data_cache.reader.text import folded, is_missing, listed, quoted, tidy, words

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

_SAMPLE_SIZE = 60


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: pa.ChunkedArray

    @cached_property
    def distinct(self) -> tuple[pa.Array, Indices]:
        """The distinct cells, and for each row the index of its own."""
        encoded = pc.dictionary_encode(self.cells).combine_chunks()
        return encoded.dictionary, encoded.indices.to_numpy().astype(np.int64)

    @cached_property
    def labels(self) -> tuple[list[str], Indices]:
        """Like `distinct`, but tidied, and one label for spellings that differ in letter case."""
        cells, codes = self.distinct
        limits.SPELLINGS.check(len(cells))
        spellings = [tidy(cell) for cell in cells.to_pylist()]
        uses = np.bincount(codes, minlength=len(cells))
        commonest: dict[str, str] = {}
        for at in sorted(range(len(cells)), key=lambda at: (-uses[at], spellings[at])):
            commonest.setdefault(folded(spellings[at]), spellings[at])
        numbers = {key: number for number, key in enumerate(sorted(commonest))}
        merged = np.array([numbers[folded(spelling)] for spelling in spellings], np.int64)
        return [commonest[key] for key in numbers], merged[codes]

    @cached_property
    def filled(self) -> Mask:
        return np.asarray(pc.not_equal(self.cells, "").to_numpy())

    @cached_property
    def sample(self) -> list[str]:
        """Cells that hold something, from all over the column."""
        rows = np.flatnonzero(self.filled)
        if len(rows) > 5 * _SAMPLE_SIZE:
            rows = np.random.default_rng(0).choice(rows, 5 * _SAMPLE_SIZE)
        cells = [cell for cell in self.cells.take(rows).to_pylist() if not is_missing(cell)]
        return [tidy(cell) for cell in cells[:: len(cells) // _SAMPLE_SIZE + 1]]

    @cached_property
    def kind(self) -> str | None:
        """`date`, `number` or `text`; None for an empty column."""
        kinds: Counter[str | None] = Counter(map(cell_kind, self.sample))
        kind = max(("date", "number"), key=lambda kind: kinds[kind])
        if not self.sample:
            return None
        return kind if 3 * kinds[kind] >= len(self.sample) else "text"

    def cell(self, row: int) -> str:
        return str(self.cells[int(row)].as_py())


@dataclass(frozen=True)
class Table:
    """Columns with unique names, and the line of the file on which each row starts."""

    columns: tuple[Column, ...]
    lines: Indices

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
                filled |= np.asarray(pc.not_equal(pc.utf8_trim_whitespace(column), ""))
        if not filled.any():
            raise ReadError(
                "The file has no rows of dates and cases under a header.", columns=tuple(unique)
            )
        if not filled.all():
            cells, lines = [column.filter(filled) for column in cells], lines[filled]
        chunked = [pa.chunked_array([c]) if isinstance(c, pa.Array) else c for c in cells]
        return cls(tuple(map(Column, unique, chunked)), lines)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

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
