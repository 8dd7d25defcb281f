"""Dates from separate columns for the year and the month and day, the week, or the month."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from data_cache.reader import date_spelling as spelling
from data_cache.reader import limits
from data_cache.reader import vocabulary as terms
from data_cache.reader.dates import NO_DATE, in_us_weeks
from data_cache.reader.table import Column, Indices
from data_cache.reader.text import plain

_RANGES = {
    "year": (terms.YEARS, 1800, 2200),
    "month": (terms.MONTHS, 1, 12),
    "day": (terms.DAYS, 1, 31),
    "date": (terms.DATES, 1, 31),
    "week": (terms.WEEKS, 1, 53),
}


def find_parts(named: Sequence[Column]) -> tuple[Column | None, list[Column], str]:
    """Among columns with calendar names: the year, the finer parts, and what they spell."""

    def part(kind: str) -> Column | None:
        words, low, high = _RANGES[kind]
        for column in named:
            if words.within(column.name) and column.sample:
                fitting = sum(low <= _value(cell) <= high for cell in column.sample)
                if fitting >= 0.7 * len(column.sample):
                    return column
        return None

    year, month, day, week = part("year"), part("month"), part("day") or part("date"), part("week")
    if month and day:
        return year, [month, day], spelling.YEAR_FIRST
    if week:
        return year, [week], spelling.WEEK
    return (year, [month], spelling.MONTH) if month else (year, [], spelling.YEAR)


def part_values(column: Column) -> Indices:
    """Each row's number, or 0."""
    labels, codes = column.labels
    return np.array([_value(label) for label in labels], np.int64)[codes]


def days_from_parts(
    years: Indices, parts: Sequence[Column], order: str, name: str, iso: bool
) -> tuple[Indices, str]:
    """The last day of each row's period, and its calendar. `iso` rules out MMWR weeks."""
    keys = years
    for column in parts:
        keys = keys * 10_000 + part_values(column)
    codes, distinct = pd.factorize(keys)
    limits.SPELLINGS.check(len(distinct))
    pairs = [divmod(int(key), 10_000) for key in distinct]
    if order == spelling.YEAR_FIRST:
        days = [_day(*divmod(first, 10_000), last) for first, last in pairs]
    elif order == spelling.YEAR:
        days = [spelling.month_end(year, 12) for _, year in pairs]
    elif order == spelling.MONTH:
        days = [spelling.month_end(*pair) for pair in pairs]
    elif not iso and in_us_weeks(name, pairs):
        days, order = [spelling.mmwr_week_end(*pair) for pair in pairs], spelling.MMWR_WEEK
    else:
        days = [spelling.week_day(*pair) for pair in pairs]
    ordinals = np.array([found.toordinal() if found else NO_DATE for found in days], np.int64)
    return ordinals[codes], order


def _value(cell: str) -> int:
    if number := re.fullmatch(r"(?i)(?:(?:k?w|wk|week|se) ?)?(\d{1,4})(?:[.,]0+)?", plain(cell)):
        return int(number[1])
    return 0 if cell.isdecimal() else spelling.month_number(cell)


def _day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
