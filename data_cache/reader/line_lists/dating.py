"""The columns that date the cases of a list."""

import re
from statistics import median

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from data_cache.reader import date_spelling as spelling
from data_cache.reader import vocabulary as terms
from data_cache.reader.line_lists.roles import is_serial
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.subject import dated_by
from data_cache.reader.table import Column, Table
from data_cache.reader.text import plain, quoted
from data_cache.reader.timeline import calendar_parts, date_columns
from data_cache.reader.yearless import lack_years

_MOST_DATES = 3
# Dates that lie this far before the others are of birth.
_LONGEST_ILLNESS_DAYS = 730
_TIME = (
    r"(T|,? |_)\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])?"
    r"( ?(Z|[A-Z]{3,4}))?( ?[-+]\d\d(:?\d\d)?)?"
)


def dating_columns(table: Table, options: ReadOptions) -> tuple[list[Column], list[Column]]:
    """A few columns of dates, with the report's first, and any parts that dates are made of."""
    table = table.without([column for column in table.columns if terms.BIRTH.within(column.name)])
    year, finer, _ = calendar_parts(table)
    parts = [*([year] if year else []), *finer]
    dates = date_columns(table, options)
    if not dates and not finer:
        # They are kept as they are spelled, for a pattern to settle.
        dates = [c for c in table.columns if terms.DATES.within(c.name) and c.sample][:1]
    usual = {column: median(sample_days(column) or [0]) for column in dates}
    latest = max(usual.values(), default=0)
    recent = [c for c in dates if not 0 < usual[c] < latest - _LONGEST_ILLNESS_DAYS or _is_named(c)]
    recent.sort(key=lambda column: (*_unlikeliness(column), -usual[column]))
    events = sorted(
        (
            column
            for column in recent[1:]
            if len(set(column.sample)) > 1 and not _ends_illness(column)
        ),
        key=lambda column: dated_by(column.name) == "report",
    )
    dates = [*recent[:1], *events][:_MOST_DATES]
    if options.date_column and " + " not in options.date_column:
        asked = table.named(options.date_column, "date_column")
        if not (asked in usual or asked in parts or _may_be_dates(asked)):
            raise ReadError(
                f"{quoted(asked.name)} holds no dates that can be read. Choose another column with "
                "--date-column, or give their pattern with --date-format.",
                "date_column",
            )
        dates += [] if asked in dates or asked in parts else [asked]
    return dates, parts if not dates or lack_years(dates[0].sample) else []


def without_times(column: Column) -> Column:
    """The time of day would tell one case from another."""
    cells = column.sample
    if any(re.search(_TIME, cell) for cell in cells):
        iso = pc.match_substring_regex(column.cells, r"^(\d{4}-\d\d-\d\d|$)")
        if pc.all(iso).as_py():
            return Column(column.name, pc.utf8_slice_codeunits(column.cells, 0, 10))
        return Column(column.name, pc.replace_substring_regex(column.cells, _TIME, ""))
    if cells and all(re.fullmatch(r"\d{5}([.,]\d+)?", cell) for cell in cells):
        return Column(column.name, pc.replace_substring_regex(column.cells, r"[.,]\d+$", ""))
    if cells and all(re.fullmatch(r"\d{10}(\d{3})?", cell) for cell in cells):
        seconds = pc.utf8_slice_codeunits(column.cells, 0, 10)
        seconds = pc.if_else(pc.match_substring_regex(seconds, r"^\d{10}$"), seconds, None)
        days = seconds.cast(pa.int64()).cast(pa.timestamp("s")).cast(pa.date32())
        return Column(column.name, days.cast(pa.string()).fill_null(""))
    return column


def _may_be_dates(column: Column) -> bool:
    """By its name, or by numbers that can be days, as a spreadsheet's can, and that are no IDs."""
    if terms.DATES.within(column.name):
        return True
    mostly_days, head = 2 * len(sample_days(column)) > len(column.sample), column.head()
    return mostly_days and not is_serial(head, len(head.cells))


def _is_named(column: Column) -> bool:
    return terms.REPORTED.within(column.name) or dated_by(column.name) != "report"


def _ends_illness(column: Column) -> bool:
    return any(t.within(column.name) for t in (terms.DEATHS, terms.RECOVERED, terms.OUTCOMES))


def _unlikeliness(column: Column) -> tuple[float, ...]:
    """Where names say nothing, the report's dates are the fullest, and then the latest."""
    spread = column.at(np.arange(0, len(column.cells), len(column.cells) // 5000 + 1))
    filled = pc.mean(pc.match_substring_regex(spread, r"\d")).as_py()
    return (
        len(set(column.sample)) == 1,
        _ends_illness(column),
        filled < 0.5,
        terms.WEEKS.within(column.name) or terms.MONTHS.within(column.name),
        terms.VERSIONS.within(column.name) and not terms.REPORTED.within(column.name),
        not terms.REPORTED.within(column.name),
        not terms.CONFIRMED.within(column.name),
        filled < 0.97,
        dated_by(column.name) != "report",
        terms.ONSET.within(column.name),
    )


def sample_days(column: Column) -> list[int]:
    """The ordinals of a sample, in its commonest spelling. A doubt on that does no harm here."""
    ways = [spelling.readings(c) or spelling.number_readings(c) for c in map(plain, column.sample)]
    orders = [order for found in ways for order in found]
    order = max(dict.fromkeys(orders), key=orders.count, default="")
    return [found[order].toordinal() for found in ways if order in found]
