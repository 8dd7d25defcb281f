"""Where a table keeps its dates: in a column, in several, or in the header."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from data_cache.reader import date_spelling as spelling
from data_cache.reader import limits
from data_cache.reader import vocabulary as terms
from data_cache.reader.dates import NO_DATE, by_pattern, parse_dates
from data_cache.reader.header import cell_kind
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.table import Column, Indices, Table
from data_cache.reader.text import listed, plain, quoted, unaccented, words

_CALENDAR = (terms.DATES, terms.DAYS, terms.WEEKS, terms.MONTHS, terms.YEARS, terms.TIMES)


@dataclass(frozen=True)
class Timeline:
    """`days` has an ordinal for each row, or for each of `columns` if the dates are `in_header`."""

    columns: tuple[Column, ...]
    days: Indices
    order: str
    in_header: bool = False

    @property
    def name(self) -> str | None:
        return None if self.in_header else " + ".join(column.name for column in self.columns)


def is_calendar_name(name: str) -> bool:
    known = (*_CALENDAR, terms.FILLERS, terms.CALENDAR_FILLERS)
    return any(t.within(name) for t in _CALENDAR) and not terms.other_words(name, *known)


def holds_compact_dates(column: Column) -> bool:
    """Whether every number is a date such as 20210301."""
    ways = (spelling.number_readings(plain(cell)) for cell in column.sample)
    return len(column.sample) > 2 and all(spelling.YEAR_FIRST in found for found in ways)


def find_timeline(table: Table, options: ReadOptions) -> Timeline:
    parts = _from_parts(table)
    if options.date_column:
        if parts and options.date_column in (parts.name, *(c.name for c in parts.columns)):
            return parts
        return _from_column(table.named(options.date_column, "date_column"), options)
    if in_header := _from_header(table, options):
        return in_header

    dated = [column for column in table.columns if _holds_dates(column, options)]
    dated.sort(key=_unlikeliness)
    if parts and (not dated or terms.VERSIONS.within(dated[0].name)):
        return parts
    if dated:
        try:
            return _from_column(dated[0], options)
        except ReadError:
            if parts and parts.order == spelling.YEAR_FIRST:
                return parts
            raise
    for column in table.columns:
        if terms.DATES.within(column.name) and column.sample:
            raise ReadError(
                f"The dates in {quoted(column.name)}, such as {quoted(column.sample[0])}, cannot "
                "be read. They need a day, a month and a year. Give their pattern with "
                "--date-format, or another column with --date-column.",
                "date_format",
            )
    raise ReadError(
        f"No dates were found among the columns {listed(table.names)}. Name their column with "
        "--date-column, and an unusual spelling with --date-format.",
        "date_column",
    )


def _holds_dates(column: Column, options: ReadOptions) -> bool:
    if column.kind == "date":
        return True
    cells = [plain(cell) for cell in column.sample]
    if (pattern := options.date_format or "").count("%") > 1:
        return 2 * sum(by_pattern(cell, pattern) is not None for cell in cells) > len(cells)
    if is_calendar_name(column.name):
        return 2 * sum(bool(spelling.number_readings(cell)) for cell in cells) > len(cells)
    return holds_compact_dates(column)


def _unlikeliness(column: Column) -> tuple[bool, ...]:
    ways = [spelling.readings(plain(cell)) for cell in column.sample]
    return (
        len(set(column.sample)) == 1,
        terms.VERSIONS.within(column.name),
        any(spelling.WEEK in found for found in ways),
        column.filled.mean() < 0.5,
        terms.DEATHS.within(column.name),
        not terms.REPORTED.within(column.name),
        not is_calendar_name(column.name),
    )


def _from_column(column: Column, options: ReadOptions) -> Timeline:
    cells, codes = column.distinct
    limits.SPELLINGS.check(len(cells))
    days, order = parse_dates(cells.to_pylist(), column.name, options.date_format)
    return Timeline((column,), days[codes], order)


def _from_header(table: Table, options: ReadOptions) -> Timeline | None:
    # A repeated name got its column number, which must not hide that it is a date.
    names = {column: re.sub(r" \(\d+\)$", "", column.name) for column in table.columns}
    dated = [column for column, name in names.items() if cell_kind(name) == "date"]
    if len(dated) < 2 and (pattern := options.date_format or "").count("%") > 1:
        dated = [column for column, name in names.items() if by_pattern(name, pattern)]
    if len(dated) < 2:
        dated = [column for column, name in names.items() if spelling.number_readings(name)]
        # Postal codes look like day numbers, but only regions have a column of dates beside them.
        if len(dated) < 3 or any(column.kind == "date" for column in table.columns[:20]):
            return None
    days, order = parse_dates([names[c] for c in dated], "the header", options.date_format)
    return Timeline(tuple(dated), days, order, in_header=True)


def _from_parts(table: Table) -> Timeline | None:
    """Dates from columns for the year and either month and day, or week, or month alone."""
    named = [column for column in table.columns if is_calendar_name(column.name)]

    def part(kind: terms.Terms, low: int, high: int) -> Column | None:
        for column in named:
            if kind.within(column.name) and column.sample:
                fitting = sum(low <= _part_value(cell) <= high for cell in column.sample)
                if fitting >= 0.7 * len(column.sample):
                    return column
        return None

    year, month = part(terms.YEARS, 1800, 2200), part(terms.MONTHS, 1, 12)
    day = part(terms.DAYS, 1, 31) or part(terms.DATES, 1, 31)
    week = part(terms.WEEKS, 1, 53)
    if year and month and day:
        columns, order = [year, month, day], spelling.YEAR_FIRST
    elif year and week:
        columns, order = [year, week], spelling.WEEK
    elif year and month:
        columns, order = [year, month], spelling.MONTH
    else:
        return None

    keys = np.zeros(len(table.lines), np.int64)
    for column in columns:
        labels, codes = column.labels
        keys = keys * 10_000 + np.array([_part_value(label) for label in labels])[codes]
    codes, distinct = pd.factorize(keys)
    limits.SPELLINGS.check(len(distinct))
    pairs = [divmod(int(key), 10_000) for key in distinct]
    if order == spelling.YEAR_FIRST:
        days = [_day(*divmod(first, 10_000), last) for first, last in pairs]
    elif order == spelling.MONTH:
        days = [spelling.month_end(*pair) for pair in pairs]
    elif "mmwr" in words(columns[1].name) or any(
        number == 53 and not spelling.week_day(in_year, 53) for in_year, number in pairs
    ):
        days, order = [spelling.mmwr_week_end(*pair) for pair in pairs], "year and MMWR week"
    else:
        days = [spelling.week_day(*pair) for pair in pairs]
    ordinals = np.array([found.toordinal() if found else NO_DATE for found in days], np.int64)
    return Timeline(tuple(columns), ordinals[codes], order)


def _part_value(cell: str) -> int:
    if number := re.fullmatch(r"(?i)(?:k?w|week )?(\d{1,4})(?:[.,]0+)?", plain(cell)):
        return int(number[1])
    return spelling.month_numbers().get(unaccented(cell).rstrip("."), 0)


def _day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
