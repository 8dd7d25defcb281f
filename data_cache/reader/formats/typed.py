"""Columns of numbers, dates and records, as the text cells that the reader judges."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from data_cache.reader import limits
from data_cache.reader.options import ReadError
from data_cache.reader.table import Table


def text_table(batches: Iterable[pa.RecordBatch]) -> Table:
    """Rows are numbered from 1. A record in a cell gives a column for each of its fields."""
    names: list[str] = []
    chunks: list[list[pa.Array]] = []
    rows = size = 0
    for batch in batches:
        columns = [
            pair
            for name, cells in zip(batch.schema.names, batch.columns, strict=True)
            for pair in _flat(name, cells, 1)
        ]
        limits.COLUMNS.check(len(columns))
        limits.ROWS.check(rows := rows + len(batch))
        limits.CELLS.check(rows * len(columns))
        names, chunks = [name for name, _ in columns], chunks or [[] for _ in columns]
        for (_, cells), own in zip(columns, chunks, strict=True):
            limits.BYTES.check(size := size + _spelled_out_size(cells))
            own.append(_text(cells))
    cells = [pa.chunked_array(own, pa.string()) for own in chunks]
    return Table.of(names, cells, np.arange(1, rows + 1))


def frame_table(frame: pd.DataFrame) -> Table:
    """An index that has a name, dates or labels is a column like the others."""
    if not isinstance(frame, pd.DataFrame):
        raise ReadError(f"A pandas DataFrame is needed, not a {type(frame).__name__}.")
    limits.COLUMNS.check(frame.shape[1])
    limits.ROWS.check(len(frame))
    limits.CELLS.check(frame.size)
    index = frame.index
    columns: list[tuple[object, pd.Series]] = [
        (name, frame.iloc[:, at]) for at, name in enumerate(frame.columns)
    ]
    if any(index.names) or not pd.api.types.is_integer_dtype(index):
        levels = [pd.Series(index.get_level_values(at)) for at in range(index.nlevels)]
        columns = [*zip(index.names, levels, strict=True), *columns]
    arrays = [_array(values) for _, values in columns]
    return text_table(pa.table(arrays, names=[_name(name) for name, _ in columns]).to_batches())


def _name(name: object) -> str:
    if isinstance(name, tuple):
        return " ".join(map(_name, name)).strip()
    return "" if name is None else str(name).removesuffix(" 00:00:00")


def _array(values: pd.Series) -> pa.Array:
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.end_time
    try:
        if not isinstance(values.dtype, pd.CategoricalDtype):
            return pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError, UnicodeError):
        pass
    cells = values.astype(object).where(values.notna(), "")
    return pa.array([str(cell).encode(errors="replace") for cell in cells], pa.string())


def _flat(name: str, cells: pa.Array, depth: int) -> Iterator[tuple[str, pa.Array]]:
    limits.NESTING.check(depth)
    if pa.types.is_struct(cells.type):
        for field, own in zip(cells.type, cells.flatten(), strict=True):
            yield from _flat(f"{name}.{field.name}", own, depth + 1)
    else:
        yield name, cells


def _spelled_out_size(cells: pa.Array) -> int:
    """A dictionary holds each text once, however many rows repeat it."""
    if pa.types.is_dictionary(cells.type) and len(cells.dictionary):
        lengths = pc.binary_length(_text(cells.dictionary))
        return int(pc.sum(lengths.take(cells.indices)).as_py() or 0)
    return 0 if pa.types.is_primitive(cells.type) else int(cells.nbytes)


def _text(cells: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(cells.type):
        return _text(cells.dictionary).take(cells.indices).fill_null("")
    if pa.types.is_timestamp(cells.type):
        cells = (pc.local_timestamp(cells) if cells.type.tz else cells).cast(pa.date32())
    elif pa.types.is_floating(cells.type) or pa.types.is_decimal(cells.type):
        numbers = cells.cast(pa.float64(), safe=False)
        distinct = pc.dictionary_encode(pc.if_else(pc.is_nan(numbers), None, numbers))
        # Never three decimals, which could be taken for a group of thousands.
        spelled = distinct.dictionary.cast(pa.string())
        spelled = pc.replace_substring_regex(spelled, r"(\.\d{3})$", r"\10")
        cells = spelled.take(distinct.indices)
    try:
        return cells.cast(pa.string()).fill_null("")
    except pa.ArrowException:
        # Lists, shapes and other bytes hold no counts.
        return pa.repeat("", len(cells))
