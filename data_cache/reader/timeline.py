"""Where a table keeps its dates: in a column, in several, or in the header."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from data_cache.reader import date_spelling as spelling
from data_cache.reader import limits, periods, yearless
from data_cache.reader import vocabulary as terms
from data_cache.reader.date_parts import (
    days_from_parts,
    find_parts,
    holds_seasons,
    part_values,
    years_of,
)
from data_cache.reader.dates import NO_DATE, by_pattern, distinct_days, parse_dates
from data_cache.reader.header import cell_kind
from data_cache.reader.measures import is_amount, measure_of, stated_counting
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.table import Column, Indices, Table
from data_cache.reader.text import listed, plain, quoted, words

_CALENDAR = (
    terms.DATES,
    terms.DAYS,
    terms.WEEKS,
    terms.MONTHS,
    terms.YEARS,
    terms.TIMES,
    terms.QUARTERS,
)
_ENDS = terms.Terms("end ending fin ende")
_MAX_RIVALS = 6
_MAX_SEARCHED = 60
_WHOLE_PERIODS = (spelling.WEEK, spelling.MMWR_WEEK)


@dataclass(frozen=True)
class Timeline:
    """`days` has an ordinal for each row, or for each of `columns` if the dates are `in_header`.

    `starts` has the first day of each row's period, in a file that gives both ends.
    """

    columns: tuple[Column, ...]
    days: Indices
    order: str
    in_header: bool = False
    starts: Indices | None = None
    notes: tuple[str, ...] = ()
    start_column: Column | None = None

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
    """Raises ReadError. The count of a week, month or year stands on its last day."""
    year, finer, order = calendar_parts(table)
    parts = _from_parts(year, finer, order, options) if year else None
    if options.date_column:
        if parts and options.date_column in (parts.name, *(c.name for c in parts.columns)):
            return parts
        if finer and options.date_column in (" + ".join(c.name for c in finer), finer[-1].name):
            return _from_parts(None, finer, order, options)
        column = table.named(options.date_column, "date_column")
        return _at_period_ends(_from_column(column, options, year), [], parts, options)
    if in_header := _from_header(table, options):
        return _at_period_ends(in_header, [], None, options)

    dated = sorted(date_columns(table, options), key=_unlikeliness)
    if parts and finer and (not dated or terms.VERSIONS.within(dated[0].name)):
        return parts
    if dated and not (parts and terms.VERSIONS.within(dated[0].name)):
        try:
            found = _from_column(dated[0], options, year)
        except ReadError:
            if parts and parts.order == spelling.YEAR_FIRST:
                return parts
            raise
        return _at_period_ends(found, dated[1:_MAX_RIVALS], parts, options)
    if finer:
        return _from_parts(None, finer, order, options)
    for column in table.columns:
        if terms.DATES.within(column.name) and column.sample and column is not year:
            if all(re.fullmatch(r"(1[89]|2[01])\d\d", cell) for cell in column.sample):
                return _from_parts(column, [], spelling.YEAR, options)
            raise ReadError(
                f"The dates in {quoted(column.name)}, such as {quoted(column.sample[0])}, cannot "
                "be read. They need a day, a month and a year. Give their pattern with "
                "--date-format, or another column with --date-column.",
                "date_format",
            )
    # One or two years on many rows belong to finer dates that were not recognised.
    if parts and len(distinct_days(parts.days)[0]) >= min(3, len(table.lines)):
        return parts
    raise ReadError(
        f"No dates were found among the columns {listed(table.names)}. Name their column with "
        "--date-column, and an unusual spelling with --date-format.",
        "date_column",
    )


def _at_period_ends(
    found: Timeline, rivals: list[Column], parts: Timeline | None, options: ReadOptions
) -> Timeline:
    """The ends of the periods in place of their starts: from another column, or the calendar."""
    dated = found.days != NO_DATE
    for other in filter(None, (beside(found, column, options) for column in rivals)):
        both = dated & (other.days != NO_DATE)
        if terms.VERSIONS.within(other.columns[0].name) or both.sum() < 0.9 * dated.sum():
            continue
        for start, end in ((found, other), (other, found)):
            opens = terms.STARTS.within(start.name or "") and _ENDS.within(end.name or "")
            if opens or periods.are_ends(start.days[both], end.days[both]):
                return replace(end, starts=start.days, start_column=start.columns[0])

    distinct = distinct_days(found.days)[0]
    if "%" in (options.date_format or "") or found.order in _WHOLE_PERIODS:
        return found
    if unit := periods.unit_opened_by(distinct):
        ends, period = periods.last_days(found.days, unit), {"Y": "year", "M": "month"}[unit]
    elif periods.are_weeks_apart(distinct) and (
        terms.STARTS.within(found.name or "")
        or (parts is not None and _open_weeks(found.days[dated], parts.days[dated]))
    ):
        ends, period = found.days + 6, "week"
    else:
        return found
    note = f"Each date starts a {period}, whose count stands on its last day."
    return replace(found, days=np.where(dated, ends, NO_DATE), notes=(note,))


def _open_weeks(days: Indices, week_ends: Indices) -> bool:
    """Five days allow for an ISO week's Monday, where its number was taken for an MMWR week."""
    return bool(np.isin(week_ends - days, (5, 6)).mean() >= 0.9)


def calendar_parts(table: Table) -> tuple[Column | None, list[Column], str]:
    """The column of years or seasons, those of finer parts, and what they spell."""
    year, finer, order = find_parts([c for c in table.columns if is_calendar_name(c.name)])
    if finer and not year:
        year = next(filter(holds_seasons, table.columns[:_MAX_SEARCHED]), None)
    return year, finer, order


def date_columns(table: Table, options: ReadOptions) -> list[Column]:
    return [column for column in table.columns if _holds_dates(column, options)]


def beside(timeline: Timeline, column: Column, options: ReadOptions) -> Timeline | None:
    """A second column's dates, spelled like those of `timeline` where they leave a doubt."""
    alike = {spelling.DAY_FIRST: "day-first", spelling.MONTH_FIRST: "month-first"}
    name = "MMWR week" if timeline.order == spelling.MMWR_WEEK else None
    for date_format in (options.date_format or alike.get(timeline.order), None):
        with suppress(ReadError):
            found = _from_column(column, replace(options, date_format=date_format), name=name)
            if (found.days != NO_DATE).any():
                return found
    return None


def _holds_dates(column: Column, options: ReadOptions) -> bool:
    if holds_seasons(column):
        return False
    if column.kind == "date":
        return True
    if (pattern := options.date_format or "").count("%") > 1 and re.search("%[YyGcx]", pattern):
        return column.mostly(lambda cell: by_pattern(plain(cell), pattern))
    if is_calendar_name(column.name) or _names_an_event(column.name):
        if column.mostly(lambda cell: spelling.number_readings(spelling.as_digits(plain(cell)))):
            return True
        return column.mostly(lambda cell: spelling.year_and_week(cell)) or _lacks_years(column)
    return holds_compact_dates(column) or _lacks_years(column)


def _names_an_event(name: str) -> bool:
    """Whether a name, such as `onset date` or `issue`, is that of dates and not of a measure."""
    if terms.VERSIONS.is_all_of(name):
        return True
    # `data` is Italian for a date, and English for anything.
    dated = terms.DATES.within(name) and words(name)[-1] != "data"
    counting = measure_of(name) or is_amount(name) or stated_counting(name)
    return dated and not (counting or terms.POPULATION.within(name) or terms.TOTALLED.within(name))


def _lacks_years(column: Column) -> bool:
    """Under another name, 1.5 is a number and 5-14 a group of ages."""
    if terms.BREAKDOWNS.within(column.name) or terms.NOT_COUNTS.within(column.name):
        return False
    named = any(kind.within(column.name) for kind in (terms.DATES, terms.DAYS))
    worded = column.kind == "text" and any(c.isalpha() or c == "/" for c in column.sample[0])
    likely = worded or is_calendar_name(column.name) or (named and column.kind == "text")
    return likely and column.mostly(lambda cell: yearless.with_year(cell, 2000))


def _unlikeliness(column: Column) -> tuple[bool, ...]:
    ways = [spelling.readings(plain(cell)) for cell in column.sample]
    return (
        len(set(column.sample)) == 1,
        column.kind != "date" and yearless.lack_years(column.sample),
        terms.VERSIONS.within(column.name),
        any(found.keys() & {spelling.WEEK, spelling.WHOLE_MONTH} for found in ways),
        column.filled.mean() < 0.5,
        terms.DEATHS.within(column.name),
        not terms.REPORTED.within(column.name),
        not is_calendar_name(column.name),
    )


def _from_column(
    column: Column, options: ReadOptions, year: Column | None = None, name: str | None = None
) -> Timeline:
    """`year` completes dates that lack one. `name` stands in for the column's own."""
    distinct, codes = column.distinct
    limits.SPELLINGS.check(len(distinct))
    cells = distinct.to_pylist()
    pattern = options.date_format or ""
    if not pattern and not year and yearless.are_months(cells, column.name):
        cells = [re.sub(r"[-' ]+(\d\d)$", lambda year: f" {_full_year(year[1])}", c) for c in cells]
    elif not (re.search("%[YyGcx]|(?i:yy)", pattern)) and yearless.lack_years(column.sample):
        days, order = _in_years(cells, codes, column.name, options, year)
        return Timeline((column, year) if year else (column,), days, order)
    days, order = parse_dates(cells, name or column.name, options.date_format)
    return Timeline((column,), days[codes], order)


def _full_year(digits: str) -> int:
    return int(digits) + (2000 if int(digits) < 69 else 1900)


def _in_years(
    cells: list[str], codes: Indices, name: str, options: ReadOptions, year: Column | None
) -> tuple[Indices, str]:
    def parsed(in_year: int) -> tuple[Indices, str]:
        return yearless.parse_in_year(cells, name, options.date_format, in_year)

    if year:
        years, days = part_values(year), np.full(len(codes), NO_DATE)
        for in_year in np.unique(years[(years > 1800) & (years < 2200)]).tolist():
            days[years == in_year] = parsed(in_year)[0][codes[years == in_year]]
    elif options.year:
        days = yearless.from_year(options.year, lambda in_year: parsed(in_year)[0][codes], name)
    else:
        raise yearless.missing_year(name, next(c for c in cells if yearless.with_year(c, 2000)))
    return days, parsed(2000)[1]


def has_dated_header(table: Table) -> bool:
    try:
        return _from_header(table, ReadOptions()) is not None
    except ReadError:
        return True


def _from_header(table: Table, options: ReadOptions) -> Timeline | None:
    # A repeated name got its column number, which must not hide that it is a date.
    names = {column: re.sub(r" \(\d+\)$", "", column.name) for column in table.columns}
    dated = [column for column, name in names.items() if cell_kind(name) == "date"]
    if len(dated) < 2 and (pattern := options.date_format or "").count("%") > 1:
        with suppress(ReadError):
            dated = [column for column, name in names.items() if by_pattern(name, pattern)]
    if len(dated) < 2:
        # Postal codes look like day numbers, but only regions have a column of dates beside them.
        if any(column.kind == "date" for column in table.columns[:20]):
            return None
        dated = [column for column, name in names.items() if spelling.number_readings(name)]
        if len(dated) < 3:
            return _from_partial_header(names, options)
    days, order = parse_dates([names[c] for c in dated], "the header", options.date_format)
    return Timeline(tuple(dated), days, order, in_header=True)


def _from_partial_header(names: dict[Column, str], options: ReadOptions) -> Timeline | None:
    """A column for each year, or for each day without its year."""
    years = {c: int(n) for c, n in names.items() if re.fullmatch(r"(1[89]|2[01])\d\d", n)}
    if len(years) >= 3:
        days, order = days_from_parts(np.array([*years.values()]), [], spelling.YEAR, "", True)
        return Timeline(tuple(years), days, order, in_header=True)
    cells = {column: name for column, name in names.items() if yearless.with_year(name, 2000)}
    if len(cells) < max(3, 0.6 * len(names)) or any(is_calendar_name(n) for n in names.values()):
        return None
    days, order = _in_years([*cells.values()], np.arange(len(cells)), "the header", options, None)
    return Timeline(tuple(cells), days, order, in_header=True)


def _from_parts(
    year: Column | None, finer: list[Column], order: str, options: ReadOptions
) -> Timeline:
    columns = (year, *finer) if year else tuple(finer)
    name = " ".join(column.name for column in columns)
    iso = "%V" in (options.date_format or "")
    if year:
        return Timeline(columns, *days_from_parts(years_of(year, finer), finer, order, name, iso))
    if not options.year:
        raise yearless.missing_year(finer[0].name, finer[0].sample[0])

    def parsed(in_year: int) -> tuple[Indices, str]:
        return days_from_parts(np.full(len(finer[0].cells), in_year), finer, order, name, iso)

    days = yearless.from_year(options.year, lambda in_year: parsed(in_year)[0], finer[0].name)
    return Timeline(columns, days, parsed(options.year)[1])
