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
from data_cache.reader.options import ReadError
from data_cache.reader.table import Column, Indices
from data_cache.reader.text import plain, quoted

_SEASON = re.compile(r"(\d{4}) ?[-/–] ?(?:19|20)?(\d\d)")
_RANGES = {
    "year": (terms.YEARS, 1800, 2200),
    "month": (terms.MONTHS, 1, 12),
    "day": (terms.DAYS, 1, 31),
    "date": (terms.DATES, 1, 31),
    "week": (terms.WEEKS, 1, 53),
    "quarter": (terms.QUARTERS, 1, 4),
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
    if month:
        return year, [month], spelling.MONTH
    return (
        (year, [quarter], spelling.QUARTER)
        if (quarter := part("quarter"))
        else (year, [], spelling.YEAR)
    )


def holds_seasons(column: Column) -> bool:
    """Whether each cell joins a year to the next, as `2023/24` does."""
    if not column.sample or not _SEASON.fullmatch(column.sample[0]):
        return False
    found = [_SEASON.fullmatch(cell) for cell in column.sample]
    return all(parts and (int(parts[1]) + 1) % 100 == int(parts[2]) for parts in found)


def years_of(year: Column, finer: Sequence[Column]) -> Indices:
    """Each row's year. A season's second year starts with its week or month 1."""
    if not (finer and holds_seasons(year)):
        return part_values(year)
    labels, codes = year.labels
    first = np.array([int(found[1]) if (found := _SEASON.fullmatch(n)) else 0 for n in labels])
    numbers = part_values(finer[0])
    distinct = np.unique(numbers[numbers > 0])
    if np.diff(distinct).max(initial=0) > 2:
        opening = distinct[np.diff(distinct).argmax() + 1]
    elif distinct[0] > 1 or distinct[-1] < (12 if distinct[-1] <= 12 else 52):
        opening = 7 if terms.MONTHS.within(finer[0].name) else 27
    else:
        # Seasons run all year, so only the order of the rows shows where they meet.
        ends = pd.Series(numbers).groupby(first[codes]).agg(["first", "last"])
        before, after = ends["last"].to_numpy()[:-1], ends["first"].to_numpy()[1:]
        opening = int(ends["first"].iloc[-1])
        if opening < distinct[-1] / 3 or (after != before + 1).any():
            raise ReadError(
                f"Nothing shows where the seasons in {quoted(year.name)} start. Sort the rows by "
                "date, or add a column named year."
            )
    return np.asarray(first[codes] + (numbers < opening))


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
    elif order == spelling.QUARTER:
        days = [spelling.month_end(year, 3 * quarter) for year, quarter in pairs]
    elif not iso and in_us_weeks(name, pairs):
        days, order = [spelling.mmwr_week_end(*pair) for pair in pairs], spelling.MMWR_WEEK
    else:
        days = [spelling.week_day(*pair) for pair in pairs]
    ordinals = np.array([found.toordinal() if found else NO_DATE for found in days], np.int64)
    return ordinals[codes], order


def _value(cell: str) -> int:
    if number := re.fullmatch(r"(?i)(?:(?:k?w|wk|week|se|q) ?)?(\d{1,4})(?:[.,]0+)?", plain(cell)):
        return int(number[1])
    return 0 if cell.isdecimal() else spelling.month_number(cell)


def _day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
