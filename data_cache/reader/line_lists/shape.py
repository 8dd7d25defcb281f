"""Whether a table has a row for each case.

The rows of a table of counts avoid each other: no two have the same date and labels. The rows of a
list meet by chance. That holds in any language, so names only say which numbers may be counts.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from data_cache.reader import vocabulary as terms
from data_cache.reader.layout import may_hold_counts
from data_cache.reader.line_lists.dating import sample_days
from data_cache.reader.line_lists.roles import (
    is_flag,
    is_place,
    is_scanty,
    is_serial,
    may_count,
    names_counts,
    rises_down,
    says_measure,
)
from data_cache.reader.measures import stated_counting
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
_MANY_PAIRS = 30
_SAME_SIZE = 0.9


def has_plain_counts(table: Table) -> bool:
    """Whether a column is named as counts, and holds neither flags nor what may be IDs."""
    for column in table.columns[: 10 * _COLUMNS_LOOKED_AT]:
        if names_counts(column) and column.kind is None and len(table.columns) <= 4:
            return True
        if names_counts(column) and may_hold_counts(column) and not is_flag(column):
            head = column.head()
            if stated_counting(column.name) or not (
                is_serial(head, len(table.lines)) or is_scanty(head) or rises_down(head)
            ):
                return True
    return False


def describes_people(table: Table) -> bool:
    """Whether it has dates of birth, or IDs and no counts in rows too few to have a shape."""
    columns = [column for column in table.columns[:_COLUMNS_LOOKED_AT] if column.kind]
    if any(terms.BIRTH.within(column.name) and column.kind == "date" for column in columns):
        return True
    identifying = [
        column
        for column in columns
        if (terms.PERSONAL.within(column.name) or terms.CODES.within(column.name))
        and not (is_place(column) or says_measure(column))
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
    sample = _sample(table, rows, groups(day[rows]), dating, dates)
    if sample.day.max() + 1 >= 0.9 * len(rows):
        return _has_scattered_ids(sample, dating[0])
    if _avoid_each_other(sample.day, [column.distinct[1] for column in sample.labels]):
        return False
    if sample.is_regular:
        # Large counts all differ and have one width, as IDs do, but they are not given out in turn.
        ids = [c for c in sample.serials if _is_surely_id(c) or rises_down(c, sample.day)]
        sample = replace(sample, serials=ids)
    return _meet_as_cases(sample, perhaps)


@dataclass(frozen=True)
class _Sample:
    """Some rows of a table: the number of each one's date, and the other columns by their shape.

    `labels` may tell the rows of a date apart, and have the likeliest first. `words` are those of
    them that cannot be counts.
    """

    day: Indices
    columns: list[Column]
    serials: list[Column]
    numbers: list[Column]
    labels: list[Column]

    @property
    def counts(self) -> list[Column]:
        return [column for column in self.numbers if column not in self.serials]

    @property
    def words(self) -> list[Column]:
        return [column for column in self.labels if column not in self.numbers]

    @property
    def has_ids(self) -> bool:
        return any(map(_is_surely_id, self.serials))

    @cached_property
    def group_sizes(self) -> Indices:
        """How many rows share each date and set of `words`."""
        key = self.day
        for column in self.words:
            key = groups(key, column.distinct[1])
        return np.bincount(key)

    @property
    def is_regular(self) -> bool:
        """Whether nearly all groups have the same few rows, which chance does not give."""
        sizes = self.group_sizes
        commonest = np.bincount(sizes)[2:].max(initial=0)
        return bool(len(sizes) >= _FEW_ROWS and commonest >= _SAME_SIZE * len(sizes))


def _is_surely_id(serial: Column) -> bool:
    return serial.kind == "text" or terms.CODES.within(serial.name)


def _sample(
    table: Table, rows: Indices, day: Indices, dating: Sequence[Column], dates: Sequence[Column]
) -> _Sample:
    own, dated = {column.name for column in dating}, {column.name for column in dates}
    others = [c for c in table.columns[: 10 * _COLUMNS_LOOKED_AT] if c.name not in own and c.kind]
    columns = {column: Column(column.name, column.at(rows)) for column in others}
    undated = {whole: part for whole, part in columns.items() if whole.name not in dated}
    serials = [
        column
        for column in undated.values()
        if not is_place(column) and (is_serial(column, len(table.lines)) or rises_down(column, day))
    ]
    numbers = [part for whole, part in undated.items() if may_count(whole)]
    varied = [column for column in columns.values() if len(column.distinct[0]) > 1]
    labels = [column for column in varied if column not in serials and not names_counts(column)]
    labels.sort(key=lambda column: (column in numbers, len(column.distinct[0])))
    return _Sample(day, list(columns.values()), serials, numbers, labels[:_COLUMNS_LOOKED_AT])


def _has_scattered_ids(sample: _Sample, dates: Column) -> bool:
    """With a row for each date, no rows can meet. Only a list has IDs on scattered dates."""
    counts = sample.counts
    if not sample.numbers or (sample.has_ids and counts and all(map(is_flag, counts))):
        return True
    measured = any((says_measure(c) or names_counts(c)) and not is_flag(c) for c in counts)
    return bool(sample.serials and sample.words) and not measured and _are_scattered(dates)


def _meet_as_cases(sample: _Sample, perhaps: bool) -> bool:
    """For rows that do not clearly avoid each other: a list's, or those of an untidy table."""
    counts, words, serials = sample.counts, sample.words, sample.serials
    if len(sample.columns) <= 2 and counts and serials and not terms.CODES.within(serials[0].name):
        # A date, a name and a number: the names are places.
        return serials[0].kind == "number"
    plain = any(names_counts(column) and not is_flag(column) for column in counts)
    if not counts or (sample.has_ids and not (plain and len(words) < 3)):
        return True
    if any(_holds_ages(column) for column in words):
        return True
    # A table that has lost a column of labels has rows that meet, but still its counts.
    full = [column for column in counts if not (is_scanty(column) and len(words) > 2)]
    if any((says_measure(c) or names_counts(c)) and len(set(c.sample)) > 4 for c in full):
        return perhaps and len(words) > 1
    if not serials and sample.is_regular:
        return perhaps
    repeats = len(sample.day) - len(sample.group_sizes)
    if serials or repeats >= max(2, 0.02 * len(sample.day)):
        return True
    # No rows meet in a sparse table either, but most of its counts are 1.
    sparse = any(c.sample.count("1") >= len(c.sample) / 3 and not is_flag(c) for c in counts)
    return len(words) > 1 and _pairs(sample.day) >= _MANY_PAIRS and (perhaps or not sparse)


def _holds_ages(column: Column) -> bool:
    """In single years: a table has a few groups."""
    named = terms.BREAKDOWNS.within(column.name) and column.kind == "number"
    return named and len(column.distinct[0]) > min(20, len(column.cells) / 2)


def _are_scattered(dates: Column) -> bool:
    """Whether the dates keep to no step. Months differ by up to three days."""
    steps = np.diff(np.unique(sample_days(dates)))
    usual = np.median(steps) if len(steps) else 0
    return bool(len(steps)) and (np.abs(steps - usual) <= usual // 10).mean() < 0.5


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
