"""Whether a table has a row for each case.

The rows of a table of counts avoid each other: no two have the same date and labels. The rows of a
list meet by chance. That holds in any language, so names only say which numbers may be counts.
"""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from data_cache.reader import vocabulary as terms
from data_cache.reader.layout import may_hold_counts
from data_cache.reader.line_lists.dating import sample_days
from data_cache.reader.measures import is_amount, measure_of, qualifiers, stated_counting
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import ReadError
from data_cache.reader.place_columns import place_size
from data_cache.reader.rows import groups
from data_cache.reader.table import Column, Indices, Table

_ROWS_LOOKED_AT = 8000
_COLUMNS_LOOKED_AT = 40
_FEWEST_ROWS = 3
_FEW_ROWS = 10
# Rows avoid each other if they meet a fifth as often as chance has it, and that is no luck.
_LUCK = 5
_SHARE_OF_CHANCE = 0.2
_FULL_GRID = 0.7
_FULL_COLUMN = 0.9
_MANY_PAIRS = 30
_FLAG_SPELLINGS = 8


def has_plain_counts(table: Table) -> bool:
    """Whether a column is named as counts, and holds neither flags nor serial numbers."""
    for column in table.columns[: 10 * _COLUMNS_LOOKED_AT]:
        if names_counts(column) and column.kind is None and len(table.columns) <= 4:
            return True
        if names_counts(column) and may_hold_counts(column) and not is_flag(column):
            head = Column(column.name, column.cells[:2000])
            if stated_counting(column.name) or not (
                is_serial(head, len(table.lines)) or _is_scanty(head)
            ):
                return True
    return False


def _is_scanty(column: Column) -> bool:
    """A table's counts fill their column. One that is often blank may describe some cases."""
    return bool(column.filled.mean() < _FULL_COLUMN)


def names_counts(column: Column) -> bool:
    plain = measure_of(column.name) == "cases" and not qualifiers(column.name)
    return plain or (is_amount(column.name) and len(column.name) > 1) or column.name in ("n", "N")


def is_flag(column: Column) -> bool:
    """Whether its only numbers are 0 and 1, apart from their sum in a last row."""
    if column.kind != "number" or len(set(column.sample)) > _FLAG_SPELLINGS:
        return False
    if len(column.distinct[0]) > _FLAG_SPELLINGS:
        return False
    spelled = Column(column.name, pa.chunked_array([column.names], pa.string()))
    try:
        values = parse_numbers([spelled], None, tuple).values[:, 0]
    except ReadError:
        return False
    ones, others = column.uses[values == 1].sum(), ~np.isin(values, (0, 1)) & ~np.isnan(values)
    summed = column.uses[others].sum() == 1 and values[others][0] == ones > _FLAG_SPELLINGS
    return bool(summed or not others.any())


def is_place(column: Column) -> bool:
    """Whether it is named for a kind of place. A bare `name` may be a person's."""
    rest = " ".join(terms.other_words(column.name, terms.NAMES))
    personal = terms.PERSONAL.within(re.sub("(?i)name|patient", "", rest))
    if (
        personal
        or terms.BIRTH.within(column.name)
        or terms.ADMISSION.within(rest.replace("admin", ""))
    ):
        return False
    named = place_size(column) is not None and place_size(Column(rest, column.cells)) is not None
    return named or terms.AREA_CODES.within(column.name) or terms.POSTCODES.within(column.name)


def describes_people(table: Table) -> bool:
    """Whether it has dates of birth, or IDs and no counts in rows too few to have a shape."""
    columns = [column for column in table.columns[:_COLUMNS_LOOKED_AT] if column.kind]
    if any(terms.BIRTH.within(column.name) and column.kind == "date" for column in columns):
        return True
    identifying = [
        column
        for column in columns
        if (terms.PERSONAL.within(column.name) or terms.CODES.within(column.name))
        and not (is_place(column) or _says_measure(column))
    ]
    counts = [c for c in columns if may_count(c) and not is_flag(c) and c not in identifying]
    distinct = (len(set(column.sample)) == len(column.sample) for column in identifying)
    return len(table.lines) <= _FEW_ROWS and any(distinct) and not counts


def lists_cases(
    table: Table, dating: Sequence[Column], dates: Sequence[Column], perhaps: bool = False
) -> bool:
    """`dating` together give each row's date. `dates` are all that hold dates or their parts.

    `perhaps` settles a doubt in favour of a list.
    """
    day = dating[0].distinct[1] if len(dating) == 1 else groups(*(c.distinct[1] for c in dating))
    rows = _whole_days(day, dating[0])
    if len(rows) < _FEWEST_ROWS:
        return False
    day = groups(day[rows])
    names = {column.name for column in dating}
    others = [column for column in table.columns if column.name not in names and column.kind]
    seen = {c: Column(c.name, c.at(rows)) for c in others[:_COLUMNS_LOOKED_AT]}
    variety = {column: len(own.distinct[0]) for column, own in seen.items()}
    serials = [
        column
        for column, own in seen.items()
        if column not in dates and not is_place(column) and is_serial(own, len(table.lines))
    ]
    numbers = [column for column in others if column not in dates and may_count(column)]
    labels = [c for c in seen if c not in serials and variety[c] > 1 and not names_counts(c)]
    labels.sort(key=lambda column: (column in numbers, variety[column]))
    words = [column for column in labels if column not in numbers]
    counts = [column for column in numbers if column not in serials]
    identified = any(c.kind == "text" or terms.CODES.within(c.name) for c in serials)
    measured = any(_says_measure(column) and not is_flag(column) for column in counts)

    if day.max() + 1 >= 0.9 * len(day):
        # With a row for each date, no rows can meet. Only a list has IDs on scattered dates.
        if not numbers or (identified and counts and all(map(is_flag, counts))):
            return True
        return bool(serials and words) and not measured and _are_scattered(dating[0])
    if _avoid_each_other(day, [seen[column].distinct[1] for column in labels]):
        return False
    if len(others) <= 2 and counts and serials and not terms.CODES.within(serials[0].name):
        # A date, a name and a number: the names are places.
        return serials[0].kind == "number"
    plain = any(names_counts(column) and not is_flag(column) for column in counts)
    if not counts or (identified and not (plain and len(words) < 3)):
        return True
    # A table that has lost a column of labels also has rows that meet.
    varied = [
        c
        for c in counts
        if len(set(c.sample)) > 4 and not (c in seen and _is_scanty(seen[c]) and len(words) > 2)
    ]
    ages = any(
        terms.BREAKDOWNS.within(c.name)
        and c.kind == "number"
        and variety[c] > min(20, len(day) / 2)
        for c in words
    )
    if any(_says_measure(c) or names_counts(c) for c in varied) and not ages:
        return perhaps and len(words) > 1
    key = day
    for column in words:
        key = groups(key, seen[column].distinct[1])
    repeats = len(key) - (key.max() + 1) >= max(2, 0.02 * len(key))
    return bool(serials or repeats or _pairs(day) >= _MANY_PAIRS)


def _are_scattered(dates: Column) -> bool:
    """Whether the dates keep to no step. Months differ by up to three days."""
    steps = np.diff(np.unique(sample_days(dates)))
    usual = np.median(steps) if len(steps) else 0
    return bool(len(steps)) and (np.abs(steps - usual) <= usual // 10).mean() < 0.5


def _says_measure(column: Column) -> bool:
    counted = measure_of(column.name) or stated_counting(column.name)
    return bool(counted or terms.TOTALLED.within(column.name) or terms.RATES.within(column.name))


def may_count(column: Column) -> bool:
    """Whether its numbers are not known to be ages or codes."""
    if not may_hold_counts(column):
        return False
    described = terms.BREAKDOWNS.within(column.name) or terms.CODES.within(column.name)
    coded = described or (is_place(column) and len(set(column.sample)) <= 0.5 * len(column.sample))
    return _says_measure(column) or not coded


def is_serial(column: Column, rows: int) -> bool:
    """Whether nearly all cells differ, as names do, or as numbers do that are given out in turn."""
    filled = int(column.filled.sum())
    if len(column.distinct[0]) < 0.95 * filled:
        return False
    cells = [cell for cell in column.distinct[0].to_pylist() if cell]
    if filled < max(_FEWEST_ROWS + 2, len(column.cells) / 2) or len(cells) < 0.95 * filled:
        return False
    if column.kind != "number":
        return column.kind == "text"
    digits = [cell.removesuffix(".0") for cell in cells]
    if not all(cell.isdecimal() and len(cell) < 40 for cell in digits):
        return False
    numbers = list(map(int, digits))
    one_width = len(set(map(len, digits))) == 1 and len(digits[0]) >= 4
    return one_width or max(numbers) - min(numbers) < 1.5 * rows


def _whole_days(day: Indices, dates: Column) -> Indices:
    """A sample of the dated rows that has all rows of its dates, so that they can meet."""
    uses = np.bincount(day)
    order = np.random.default_rng(0).permutation(len(uses))
    blank = dates.distinct[0].index("").as_py()
    if blank >= 0:
        order = order[order != day[(dates.distinct[1] == blank).argmax()]]
    taken = np.zeros(len(uses), bool)
    taken[order[np.cumsum(uses[order]) - uses[order] < _ROWS_LOOKED_AT]] = True
    return np.flatnonzero(taken[day])[: 2 * _ROWS_LOOKED_AT]


def _avoid_each_other(day: Indices, labels: Sequence[Indices]) -> bool:
    """Whether the first few `labels` keep the rows of each date apart."""
    all_pairs = len(day) * (len(day) - 1) / 2
    kind = np.zeros(len(day), np.int64)
    for codes in labels:
        kind = groups(kind, codes)
        met = _pairs(groups(day, kind))
        by_chance = _pairs(day) * _pairs(kind) / all_pairs
        full = len(day) >= _FULL_GRID * (day.max() + 1) * (kind.max() + 1)
        if met <= _SHARE_OF_CHANCE * (by_chance - _LUCK) or (full and not met):
            return True
    return False


def _pairs(group: Indices) -> float:
    sizes = np.bincount(group).astype(float)
    return float((sizes * (sizes - 1)).sum() / 2)
