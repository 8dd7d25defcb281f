"""A line list, reduced to counts by its dates and by the few columns that sort its cases.

Everything that is read from a list is read from its tally, so no other cell can reach a message.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from data_cache.reader import vocabulary as terms
from data_cache.reader.layout import may_hold_counts
from data_cache.reader.line_lists.columns import kept_columns, tells_people_apart
from data_cache.reader.line_lists.dating import dating_columns, without_times
from data_cache.reader.line_lists.roles import is_flag, is_serial, may_count
from data_cache.reader.line_lists.shape import describes_people, has_plain_counts, lists_cases
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.table import Column, Table, encode_all
from data_cache.reader.text import quoted
from data_cache.reader.timeline import date_columns, has_dated_header


def is_line_list(table: Table, options: ReadOptions, perhaps: bool = False) -> bool:
    """By its shape alone, whatever the options say. `perhaps` asks only whether it may be one."""
    if table.weights is not None:
        return True
    if (has_plain_counts(table) and not perhaps) or has_dated_header(table):
        return False
    dates, parts = dating_columns(table, replace(options, date_column=None))
    if options.date_column and not (dates or parts):
        dates = [table.named(options.date_column, "date_column")]
    days = list(map(without_times, dates[:2]))
    encode_all(days)
    dating = days[:1] or parts
    every = [*date_columns(table, options), *parts]
    return describes_people(table) or (bool(dating) and lists_cases(table, dating, every, perhaps))


def anonymous(table: Table, options: ReadOptions) -> Table:
    """Only the columns that a tally has, with a weight of 1 for each row."""
    weights = np.ones(len(table.lines), np.int64)
    return Table(tuple(kept_columns(table, options)), table.lines, weights)


def tally(table: Table) -> Table:
    """An anonymous table, with a row for each kind of case, on the line of its first."""
    kind, kinds = np.zeros(len(table.lines), np.int64), 1
    for cells, codes in (column.distinct for column in table.columns):
        if kinds * len(cells) >= 2**62:
            kind, kinds = pd.factorize(kind)[0], len(kind)
        kind, kinds = kind * len(cells) + codes, kinds * len(cells)
    kind = pd.factorize(kind)[0]
    # Kinds are numbered as they appear, so each first row raises the highest number so far.
    first = np.flatnonzero(np.diff(np.maximum.accumulate(kind), prepend=-1))
    columns = (Column.coded(c.name, c.distinct[0], c.distinct[1][first]) for c in table.columns)
    return Table(tuple(columns), table.lines[first], weights=np.bincount(kind))


def with_numbers(table: Table, options: ReadOptions) -> Table | None:
    """The columns of a tally, row by row, with the numbers that the options take for counts.

    None if they take none.
    """
    if options.counts == "rows" or not (options.cases_column or options.counts):
        return None
    numbers = [c for c in table.columns if may_count(c) and not _numbers_people(c)]
    if options.cases_column:
        column = table.named(options.cases_column, "cases_column")
        if not may_hold_counts(column) or _numbers_people(column):
            raise ReadError(
                f"{quoted(column.name)} holds no counts, and the rows look like single cases. To "
                "count them, drop --cases-column.",
                "cases_column",
            )
        numbers = [column]
    elif options.counts == "daily" and all(map(is_flag, numbers)):
        return None
    kept = [c for c in kept_columns(table, options) if c.name not in {n.name for n in numbers}]
    return Table((*kept, *numbers), table.lines)


def _numbers_people(column: Column) -> bool:
    head = column.head()
    personal = terms.PERSONAL.within(column.name) and tells_people_apart(head)
    return personal or is_serial(head, len(column.cells))
