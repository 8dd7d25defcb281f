"""Delimited text, as a table."""

import csv
import io
import re
from collections import Counter
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from data_cache.reader import limits
from data_cache.reader.header import SAMPLE_ROWS, cell_kind, find_header
from data_cache.reader.options import ReadError
from data_cache.reader.report import Journal
from data_cache.reader.table import Indices, Table

SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}

_SAMPLE_BYTES = 1_000_000
_SAMPLE_CELLS = 40
_BLOCK_BYTES = 2**21
_LARGE_BYTES = 2 * _BLOCK_BYTES
_QUOTES = "Look for a quotation mark that is never closed."


def read_delimited(text: bytes, journal: Journal) -> tuple[Table, str]:
    """The table in UTF-8 text with LF line ends, and the name of its separator."""
    limits.ROWS.check(breaks := _line_breaks(text))
    text = text.rstrip(b" ")
    separator = max(SEPARATORS, key=lambda candidate: _fitness(text, candidate))
    name = SEPARATORS[separator]
    if separator == " ":
        text, separator = _tabbed(text), "\t"
    elif (padded := f'{separator} "'.encode()) in text[:_SAMPLE_BYTES]:
        text = text.replace(padded, f'{separator}"'.encode())
    if len(text) > limits.CELLS.most:
        limits.CELLS.check(text.count(separator.encode()))

    rows, ends = _first_rows(text, separator, SAMPLE_ROWS)
    limits.COLUMNS.check(max(map(len, rows), default=0))
    names, first = find_header(rows)
    body = [row for row in rows[first:] if any(map(cell_kind, row[:_SAMPLE_CELLS]))]
    width = _usual_width(body or rows)
    if width == len(names) + 1 and _has_row_names(body, width):
        names = ["", *names]
    above = ends[first - 1] if first else 0
    start = 0
    for _ in range(above):
        start = text.find(b"\n", start) + 1 or len(text)

    limits.CELLS.check(width * breaks)
    height = breaks - text.count(b"\n", 0, start) + (not text.endswith(b"\n"))
    if cells := _parse_even(text, start, separator, max(width, 1), height):
        return _merged(names, cells, np.arange(above + 1, above + 1 + height), [], journal), name
    cells, lines, uneven = _parse(text, start, above, separator, max(width, 1), height)
    if uneven and not text.endswith(b"\n"):
        line, last = uneven[-1]
        if len(last) < width and line > lines.max(initial=0):
            journal.leave_out("cut off at the end of the file", [uneven.pop()[0]])
    return _merged(names, cells, lines, uneven, journal), name


def _line_breaks(text: bytes) -> int:
    """Several times quicker than `bytes.count`."""
    codes = np.frombuffer(text, np.uint8)
    blocks = (codes[at : at + 2**18] for at in range(0, len(codes), 2**18))
    return sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)


def _first_rows(text: bytes, separator: str, most: int) -> tuple[list[list[str]], list[int]]:
    """The first rows, and the line on which each ends."""
    lines = (line.decode(errors="ignore") for line in io.BytesIO(text[:_SAMPLE_BYTES]))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows, ends = [], []
    try:
        for row in islice(reader, most):
            rows.append(row)
            ends.append(reader.line_num)
    except csv.Error:
        pass  # An overlong cell ends the sample; the full parse names the cause.
    return rows, ends


def _fitness(text: bytes, separator: str) -> int:
    """How many rows this separator splits into a date and a number, or at least into something.

    Ties go to the rarer separator, as a comma is also a decimal mark and a space is anywhere.
    """
    rows = [row for row in _first_rows(text, separator, 80)[0] if len(row) > 1]
    width = _usual_width(rows)
    even = [row[:_SAMPLE_CELLS] for row in rows if len(row) == width]
    kinds = [set(map(cell_kind, row)) for row in even]
    fitness = sum(1 + ("number" in found) + 2 * ("date" in found) for found in kinds)
    return fitness // 3 if separator == " " else fitness


def _tabbed(text: bytes) -> bytes:
    text = re.sub(rb"(?m)^ +| +(?<!  )$", b"", re.sub(rb" +", b" ", text))
    return re.sub(rb'("[^"\n]*")| ', lambda found: found[1] or b"\t", text)


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _has_row_names(body: list[list[str]], width: int) -> bool:
    """R's write.table gives the column of row numbers no cell in the header."""
    rows = [row for row in body if len(row) == width]
    numbered = all(row[0].isdecimal() for row in rows)
    return numbered and len({row[0] for row in rows}) == len(rows) and any(r[-1] for r in rows)


def _parse_even(
    text: bytes, start: int, separator: str, width: int, height: int
) -> list[pa.ChunkedArray] | None:
    """The columns of a large file, read on all cores, if each line is a row of `width` cells."""
    if len(text) - start < _LARGE_BYTES:
        return None
    names, quotes = list(map(str, range(width))), b'"' in text
    try:
        cells = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(text)[start:]),
            arrow_csv.ReadOptions(column_names=names, block_size=_BLOCK_BYTES),
            arrow_csv.ParseOptions(
                delimiter=separator,
                quote_char=quotes and '"',
                newlines_in_values=quotes,
                ignore_empty_lines=False,
            ),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    return cells.columns if len(cells) == height else None


def _parse(
    text: bytes, start: int, above: int, separator: str, width: int, height: int
) -> tuple[list[pa.ChunkedArray], Indices, list[tuple[int, list[str]]]]:
    """The columns and line numbers of rows with `width` cells, and the other rows apart."""
    others: dict[int, str] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        others[row.number - 1] = row.text
        return "skip" if len(others) <= limits.UNEVEN_ROWS.most else "error"

    if start >= len(text):
        return [], np.empty(0, np.int64), []
    names = list(map(str, range(width)))
    try:
        cells = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(text)[start:]),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
            arrow_csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        ).columns
        uneven = {at: next(csv.reader([row], delimiter=separator)) for at, row in others.items()}
    except (pa.ArrowInvalid, csv.Error) as error:
        limits.UNEVEN_ROWS.check(len(others))
        raise ReadError(f"The file cannot be split into rows. {_QUOTES}") from error

    pa.default_memory_pool().release_unused()
    heights = np.ones(len(cells[0]) + len(others), np.int64)
    even = np.delete(np.arange(len(heights)), list(others))
    tall = {at: row for at, row in others.items() if "\n" in row}
    if len(heights) < height:
        for column in cells:
            found = np.flatnonzero(pc.match_substring(column, "\n").to_numpy())
            for at, cell in zip(even[found], column.take(found).to_pylist(), strict=True):
                tall[at] = tall.get(at, "") + cell
    for at, cell in tall.items():
        heights[at] += cell.count("\n")
    lines = above + 1 + np.cumsum(heights) - heights
    for at, cell in sorted(tall.items()):
        inner = [line.split(separator) for line in cell.split("\n", 4)[1:4]]
        if any(len(row) >= width and any(map(cell_kind, row[:_SAMPLE_CELLS])) for row in inner):
            raise ReadError(f"A cell on line {lines[at]} swallows the rows below it. {_QUOTES}")
    return cells, lines[even], [(int(lines[at]), row) for at, row in uneven.items()]


def _merged(
    names: list[str],
    cells: list[pa.ChunkedArray],
    lines: Indices,
    uneven: list[tuple[int, list[str]]],
    journal: Journal,
) -> Table:
    """All rows under the header. Short ones are padded, and those that spill are left out."""
    width = len(names)
    limits.CELLS.check(width * (len(lines) + len(uneven)))
    fits = np.ones(len(lines), bool)
    for column in cells[width:]:
        fits &= pc.equal(pc.utf8_trim_whitespace(column), "").to_numpy()
    spilling = [*lines[~fits], *(line for line, row in uneven if "".join(row[width:]).strip())]
    if len(spilling) > max(2, 0.02 * len(lines)):
        raise ReadError(
            f"Line {min(spilling)} and {len(spilling) - 1:,} more have more cells than the header. "
            "Put quotation marks around names and numbers that hold the separator.",
            columns=tuple(names),
        )
    journal.leave_out("more cells than the header", spilling)
    cells = cells[:width]
    if missing := width - len(cells):
        cells += [pa.chunked_array([pa.repeat("", len(lines))])] * missing
    if not fits.all():
        cells, lines = [column.filter(fits) for column in cells], lines[fits]

    padded = {line: row for line, row in uneven if not "".join(row[width:]).strip()}
    if padded:
        cells = [
            pa.chunked_array(
                [*column.chunks, [row[at] if at < len(row) else "" for row in padded.values()]],
                pa.string(),
            )
            for at, column in enumerate(cells)
        ]
        lines = np.concatenate([lines, list(padded)])
    return Table.of(names, cells, lines)
