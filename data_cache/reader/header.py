"""Which of a file's first rows names its columns."""

import re
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from data_cache.reader import vocabulary
from data_cache.reader.date_spelling import number_readings, readings
from data_cache.reader.options import EmptyError
from data_cache.reader.text import is_missing, plain, tidy

SAMPLE_ROWS = 150

_MAX_TITLE_ROWS = 100
_SAMPLE_COLUMNS = 60
_NUMBER = re.compile(r"[-+−]?\d[\d.,'’ ]*([eE][-+]?\d+)?[*%]?")
_KNOWN = (vocabulary.DATES, vocabulary.CASES, vocabulary.COUNTRIES, vocabulary.REGIONS)


def cell_kind(cell: str) -> Literal["date", "number"] | None:
    return _kind(cell) if len(cell) < 80 else None


@lru_cache(maxsize=8192)
def _kind(cell: str) -> Literal["date", "number"] | None:
    cell = plain(cell)
    if not cell.isdecimal() and readings(cell):
        return "date"
    return "number" if _NUMBER.fullmatch(cell) else None


def find_header(rows: list[list[str]]) -> tuple[list[str], int]:
    """The column names, and the index of the first row below them.

    The header is the row that best sets words, or dates, above columns of numbers.
    """
    if not any(cell.strip() for row in rows for cell in row):
        raise EmptyError("The file is empty. It needs a column of dates and a column of cases.")
    sample = [[tidy(cell) for cell in row[:_SAMPLE_COLUMNS]] for row in rows]
    below: list[Counter[str | None]] = [Counter() for _ in range(_SAMPLE_COLUMNS)]
    scores = [0.0] * len(rows)
    for at in reversed(range(len(rows))):
        filled = [(column, cell) for column, cell in enumerate(sample[at]) if not is_missing(cell)]
        if at < _MAX_TITLE_ROWS and len(sample[at]) > 1:
            scores[at] = sum(_contrast(cell, below[column]) for column, cell in filled)
            scores[at] += _numbered_days([cell for _, cell in filled])
        if any(cell_kind(cell) for _, cell in filled):
            for column, cell in filled:
                below[column][cell_kind(cell)] += 1

    best = max(scores)
    kinds = [set(map(cell_kind, row)) for row in sample]
    first_data = next((at for at, found in enumerate(kinds) if {"date", "number"} <= found), None)
    top = next(at for at, row in enumerate(rows) if any(cell.strip() for cell in row))
    if "date" in kinds[top] and best < 1:
        # A list of single cases may have no numbers, and its first row must not become names.
        first_data = top
    at = next(at for at, score in enumerate(scores) if score >= 0.9 * best)
    if best < 1 and first_data is not None:
        return [""] * len(rows[first_data]), first_data
    if best < 1:
        at = top
    return _with_group_names(rows, at)


def _contrast(cell: str, below: Counter[str | None]) -> float:
    kind = cell_kind(cell)
    if not below:
        return 0
    usual = max(below, key=below.__getitem__)
    if kind is None and usual is None:
        return 0.3 * any(terms.within(cell) for terms in _KNOWN)
    if kind is None:
        # A short known name beats a title or a row of units that stands above the same column.
        return 1 + 0.5 * (len(cell) < 30 and any(terms.within(cell) for terms in _KNOWN))
    if usual == "date":
        return -2 if kind == "date" else 0
    return float(kind == "date" and usual == "number")


def _numbered_days(cells: list[str]) -> int:
    """How many numbers a row has, if all are consecutive days, weeks or years: 2020, 2021."""
    numbers = [cell for cell in cells if cell_kind(cell) == "number"]
    if len(numbers) >= 3 and all(re.fullmatch(r"(1[89]|2[01])\d\d", cell) for cell in numbers):
        steps = {int(later) - int(earlier) for earlier, later in pairwise(numbers)}
        return len(numbers) if steps in ({1}, {-1}) else 0
    found = [number_readings(cell) for cell in numbers]
    if len(found) < 3 or not all(found):
        return 0
    days = [next(iter(ways.values())) for ways in found]
    steps = {abs((later - earlier).days) for earlier, later in pairwise(days)}
    return len(days) if steps in ({1}, {7}) else 0


def _with_group_names(rows: list[list[str]], at: int) -> tuple[list[str], int]:
    """Names that repeat, such as cases and deaths, take the merged cell above them."""
    names = rows[at]
    filled = [name for name in names if name.strip()]
    groups = rows[at - 1] if at else []
    if len(set(filled)) == len(filled) or sum(bool(group.strip()) for group in groups) < 2:
        return names, at + 1
    joined, group = [], ""
    for column, name in enumerate(names):
        group = groups[column].strip() or group if column < len(groups) else group
        joined.append(f"{group} {name}")
    return joined, at + 1
