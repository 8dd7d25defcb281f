"""JSON, as a table: records in a list, under a key or on a line each, or lists of columns.

Records are decoded one at a time, so that a large file never exists as objects.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa

from data_cache.reader import limits
from data_cache.reader.header import SAMPLE_ROWS, find_header
from data_cache.reader.options import ReadError
from data_cache.reader.report import Journal
from data_cache.reader.table import Table
from data_cache.reader.text import listed

_START = re.compile(rb'\s*(\[\s*[{\[\]]|\{\s*["}])')
_SPACE = re.compile(r"\s*")
# Numbers stay text, but never with three decimals, which could be taken for a group of thousands.
_DECODER = json.JSONDecoder(
    parse_float=lambda text: f"{text}0" if text[-4:-3] == "." and text[-3:].isdecimal() else text,
    parse_int=str,
    parse_constant=lambda _: "",
)
_BATCH_ROWS = 10_000
_LONGEST_LINE = 1_000_000
_MOST_BRACKETS = 3
# Objects of objects are decoded whole, which takes far more memory for each value.
_COST_OF_A_MEMBER = 10

Path = tuple[str, ...]


@dataclass
class _Records:
    """The rows of one list, gathered into columns."""

    rows: int = 0
    columns: dict[str, list[pa.Array]] = field(default_factory=dict)
    waiting: list[dict[str, str]] = field(default_factory=list)
    keyed: bool = False

    def add(self, item: Any) -> None:
        self.keyed |= isinstance(item, dict)
        if isinstance(item, list):
            limits.COLUMNS.check(len(item))
            item = {str(at): cell for at, cell in enumerate(item)}
        for row in _rows_of(item if isinstance(item, dict) else {"": item}, 1):
            self.waiting.append(row)
            if len(self.waiting) >= _BATCH_ROWS:
                self.flush()

    def flush(self) -> None:
        names = dict.fromkeys([*self.columns, *(name for row in self.waiting for name in row)])
        limits.COLUMNS.check(len(names))
        limits.ROWS.check(self.rows + len(self.waiting))
        limits.CELLS.check(len(names) * (self.rows + len(self.waiting)))
        for name in names:
            chunks = self.columns.setdefault(name, [pa.repeat("", self.rows)])
            chunks.append(_array([row.get(name, "") for row in self.waiting]))
        self.rows += len(self.waiting)
        self.waiting = []


def is_json(text: bytes) -> bool:
    return _START.match(text[:1000]) is not None


def read_json(content: bytes, journal: Journal) -> tuple[Table, bool]:
    """The largest table in UTF-8 text, and whether it is the only one."""
    limits.JSON_VALUES.check(content.count(b","))
    limits.ROWS.check((content.count(b"{") + content.count(b"[")) // _MOST_BRACKETS)
    text = content.decode(errors="replace")
    lists: dict[Path, _Records] = {}
    try:
        if _has_lines(text):
            records, at = lists.setdefault((), _Records()), _skip(text, 0)
            while at < len(text):
                item, end = _DECODER.raw_decode(text, at)
                records.add(item)
                at = _skip(text, end)
            records.flush()
        elif (end := _skip(text, _walk(text, _skip(text, 0), (), lists))) < len(text):
            raise json.JSONDecodeError("More follows its end", text, end)
        if not lists:
            limits.JSON_VALUES.check(_COST_OF_A_MEMBER * content.count(b":"))
            return _of_objects(_DECODER.decode(text)), True
    except json.JSONDecodeError as error:
        raise ReadError(
            f"The JSON is damaged or cut off on line {error.lineno}, at character {error.colno}. "
            "Download or save it again."
        ) from None
    except RecursionError:
        limits.NESTING.check(limits.NESTING.most + 1)
    table, others = _largest({path: found for path, found in lists.items() if found.rows})
    if others:
        journal.notes.append(f"Not read: the smaller lists under {listed(others)}.")
    return table, not others


def _has_lines(text: str) -> bool:
    start = _skip(text, 0)
    first, _, rest = text[start : start + _LONGEST_LINE].partition("\n")
    try:
        return bool(rest.strip()) and _DECODER.decode(first) is not None
    except json.JSONDecodeError:
        return False


def _skip(text: str, at: int) -> int:
    found = _SPACE.match(text, at)
    return found.end() if found else at


def _walk(text: str, at: int, path: Path, lists: dict[Path, _Records]) -> int:
    """Gather each list in the value that starts at `at`, and return where that value ends."""
    limits.NESTING.check(len(path))
    closing = {"[": "]", "{": "}"}.get(text[at : at + 1])
    if closing is None:
        return int(_DECODER.raw_decode(text, at)[1])
    records = _Records()
    at = _skip(text, at + 1)
    while not text.startswith(closing, at):
        item, at = _DECODER.raw_decode(text, at)
        at = _skip(text, at)
        if closing == "]":
            records.add(item)
        elif isinstance(item, str) and text.startswith(":", at):
            at = _skip(text, _walk(text, _skip(text, at + 1), (*path, item), lists))
        else:
            raise json.JSONDecodeError("Expecting a name", text, at)
        if text.startswith(",", at):
            at = _skip(text, at + 1)
        elif not text.startswith(closing, at):
            raise json.JSONDecodeError("Expecting a comma", text, at)
    if closing == "]":
        records.flush()
        lists[path] = records
        limits.COLUMNS.check(len(lists))
    return at + 1


def _rows_of(record: dict[str, Any], depth: int) -> Iterator[dict[str, str]]:
    """A record's row, or a row for each record of the longest list that it holds."""
    limits.NESTING.check(depth)
    row: dict[str, str] = {}
    inner: list[dict[str, str]] = []
    for name, value in record.items():
        if type(value) is str:
            row[name] = value
        elif isinstance(value, dict | list):
            items = [value] if isinstance(value, dict) else value
            if items is value and not any(isinstance(item, dict) for item in items):
                _check_depth(items, depth + 1)
            found = [
                r for item in items if isinstance(item, dict) for r in _rows_of(item, depth + 1)
            ]
            if len(found) == 1:
                row |= {
                    f"{name}.{key}" if key in record or key in row else key: cell
                    for key, cell in found[0].items()
                }
            elif len(found) > len(inner):
                inner = found
        else:
            row[name] = "" if value is None else str(value).lower()
    yield from ({**row, **own} for own in inner) if inner else (row,)


def _check_depth(items: list[Any], depth: int) -> None:
    limits.NESTING.check(depth)
    for item in items:
        if isinstance(item, list):
            _check_depth(item, depth + 1)


def _largest(lists: dict[Path, _Records]) -> tuple[Table, list[str]]:
    """Lists of like records are joined, with their keys as names. Bare lists are columns."""
    if not lists:
        raise ReadError("The JSON holds no list of records. Save its table as records, or as CSV.")
    bare = {path: found for path, found in lists.items() if list(found.columns) == [""]}
    tables = {path: found for path, found in lists.items() if path not in bare}
    if not tables:
        rows = Counter(found.rows for found in bare.values()).most_common(1)[0][0]
        columns = {
            path[-1] if path else "": f.columns[""] for path, f in bare.items() if f.rows == rows
        }
        return _table(columns, rows), []

    path, largest = max(tables.items(), key=lambda pair: pair[1].rows)
    if not largest.keyed:
        named = [
            f for p, f in bare.items() if p[-1:] == ("columns",) and f.rows == len(largest.columns)
        ]
        return _under_header(largest, named[0] if named else None), []
    fields = largest.columns.keys()
    alike = {
        own: found
        for own, found in tables.items()
        if len(own) == len(path) and 2 * len(fields & found.columns.keys()) > len(found.columns)
    }
    names = dict.fromkeys(name for found in alike.values() for name in found.columns)
    rows = sum(found.rows for found in alike.values())
    limits.ROWS.check(rows)
    limits.CELLS.check(rows * len(names))
    columns = {
        name: [c for f in alike.values() for c in f.columns.get(name, [pa.repeat("", f.rows)])]
        for name in names
    }
    if len(alike) > 1:
        level = next(at for at in range(len(path)) if len({own[at] for own in alike}) > 1)
        keys = [pa.repeat(_array([own[level]])[0], found.rows) for own, found in alike.items()]
        columns = {"list" if "name" in columns else "name": keys} | columns
    return _table(columns, rows), [".".join(own) for own in tables if own not in alike]


def _of_objects(whole: dict[str, Any]) -> Table:
    """An object for each column or for each row, as pandas writes them. Keys are a first column."""
    while (
        len(whole) == 1 and all(isinstance(v, dict) for v in _only(whole).values()) and _only(whole)
    ):
        whole = _only(whole)
    objects = {key: value for key, value in whole.items() if isinstance(value, dict)} or {
        "value": whole
    }
    inner = dict.fromkeys(key for value in objects.values() for key in value)
    limits.CELLS.check(len(inner) * len(objects))
    records = _Records()
    if len(inner) > len(objects):
        for key in inner:
            records.add({"": key} | {name: column.get(key) for name, column in objects.items()})
    else:
        for key, row in objects.items():
            records.add({"": key} | row)
    records.flush()
    return _table(records.columns, records.rows)


def _only(whole: dict[str, Any]) -> dict[str, Any]:
    value = next(iter(whole.values()))
    return value if isinstance(value, dict) else {}


def _under_header(records: _Records, header: _Records | None) -> Table:
    """Rows that are lists, with their names in the first of them or under `columns`."""
    cells = [pa.chunked_array(chunks, pa.string()) for chunks in records.columns.values()]
    if header:
        names, first = pa.chunked_array(header.columns[""]).to_pylist(), 0
    else:
        head = zip_longest(*(column[:SAMPLE_ROWS].to_pylist() for column in cells))
        names, first = find_header([list(row) for row in head])
    lines = np.arange(first, records.rows) + 1
    return Table.of(names, [column[first:] for column in cells], lines)


def _table(columns: dict[str, list[pa.Array]], rows: int) -> Table:
    cells = [pa.chunked_array(chunks, pa.string()) for chunks in columns.values()]
    limits.BYTES.check(sum(column.nbytes for column in cells))
    return Table.of(list(columns), cells, np.arange(1, rows + 1))


def _array(cells: list[str]) -> pa.Array:
    limits.BYTES.check(sum(map(len, cells)))
    try:
        return pa.array(cells, pa.string())
    except UnicodeError:
        return pa.array([cell.encode(errors="replace") for cell in cells], pa.string())
