"""The column that says when each row was published."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from data_cache.reader import vocabulary as terms
from data_cache.reader.dates import NO_DATE
from data_cache.reader.layout import Source
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.rows import groups
from data_cache.reader.table import Column, Indices, Table
from data_cache.reader.timeline import Timeline, beside, date_columns

_MAX_DATE_COLUMNS = 6
_ORDERLY_SHARE = 0.9
_FEWEST_DELAYS = 3
_UNITS = terms.Terms("days weeks")


@dataclass(frozen=True)
class Publication:
    """`days` has each row's report date. A row restates its count, unless it `adds` to it."""

    column: Column
    days: Indices
    adds: bool


def publication_columns(table: Table, timeline: Timeline, options: ReadOptions) -> list[Column]:
    """The other columns of dates, and those of delays: none of them holds counts or regions."""
    rest = table.without({*timeline.columns, timeline.start_column})
    dates = date_columns(rest, options)
    dates.sort(key=lambda column: not terms.VERSIONS.within(column.name))
    return dates + [column for column in rest.columns if _holds_delays(column)]


def find_publication(
    table: Table, timeline: Timeline, region: Column | None, cases: Source, options: ReadOptions
) -> tuple[Timeline, Publication | None]:
    """The reference dates and the report dates, if some count is given on several of those.

    `timeline` may have taken a triangle's report dates, and is then replaced.
    """
    for column in publication_columns(table, timeline, options)[:_MAX_DATE_COLUMNS]:
        own = np.zeros(len(table.lines), np.int64) if timeline.in_header else timeline.days
        other = (
            _delayed(timeline, column)
            if _holds_delays(column)
            else beside(timeline, column, options)
        )
        if other is None:
            continue
        rows = (own != NO_DATE) & (other.days != NO_DATE)
        rows &= True if cases.rows is None else cases.rows
        places = region.labels[1][rows] if region else np.zeros(rows.sum(), np.int64)
        if (
            not rows.any()
            or groups(places, own[rows]).max() == groups(places, own[rows], other.days[rows]).max()
        ):
            continue
        versioned, reported = (t.within(column.name) for t in (terms.VERSIONS, terms.REPORTED))
        if (versioned or reported) if timeline.in_header else (versioned and not reported):
            return timeline, Publication(column, other.days, adds=False)
        if timeline.in_header:
            continue

        delays = (other.days - own)[rows]
        swapped = (delays <= 0).mean() >= _ORDERLY_SHARE
        reference, report = (other, timeline) if swapped else (timeline, other)
        if (swapped and options.date_column) or (
            not swapped and (delays >= 0).mean() < _ORDERLY_SHARE
        ):
            continue
        counts = _counts(cases, options)[rows]
        adds = not _restates(groups(places, reference.days[rows]), report.days[rows], counts)
        if not adds:
            is_triangle = True
        elif swapped:
            # Counts by date of report, broken down by onset among other things, stay as they are.
            bare = groups(places, own[rows], other.days[rows]).max() + 1 == rows.sum()
            is_triangle = terms.REFERENCE.within(column.name) or (
                bare and len(np.unique(delays)) >= _FEWEST_DELAYS
            )
        else:
            is_triangle = not terms.DEATHS.within(column.name)
        if is_triangle:
            return reference, Publication(report.columns[0], report.days, adds)
    return timeline, None


def _holds_delays(column: Column) -> bool:
    known = (terms.DELAYS, terms.DAYS, terms.WEEKS, terms.REPORTED, terms.FILLERS, _UNITS)
    named = terms.DELAYS.within(column.name) and not terms.other_words(column.name, *known)
    return named and column.kind == "number" and all(map(str.isdecimal, column.sample))


def _delayed(timeline: Timeline, column: Column) -> Timeline | None:
    """Weekly counts have their delays in weeks, unless the column says or shows days."""
    if timeline.in_header:
        return None
    labels, codes = column.labels
    delays = np.array([int(n) if n.isdecimal() and len(n) < 5 else -1 for n in labels])
    weekly = len(np.unique(timeline.days[timeline.days != NO_DATE] % 7)) == 1
    in_days = "day" in column.name.lower() or not (delays[delays > 0] % 7).any()
    days = timeline.days + delays[codes] * (7 if weekly and not in_days else 1)
    return Timeline(
        (column,),
        np.where((delays[codes] < 0) | (days > date.max.toordinal()), NO_DATE, days),
        timeline.order,
    )


def _counts(cases: Source, options: ReadOptions) -> np.ndarray:
    try:
        values = parse_numbers(cases.columns, options.decimal, tuple).values
    except ReadError:
        values = parse_numbers(cases.columns, ".", tuple).values
    return np.nansum(values, axis=1)


def _restates(cells: Indices, report_days: Indices, counts: np.ndarray) -> bool:
    """A restated count ends near its highest, while additions to a count dwindle."""
    by_cell = pd.Series(counts).groupby([cells, report_days]).sum().groupby(level=0)
    repeated = by_cell.size() > 1
    return bool(by_cell.last()[repeated].sum() >= 0.9 * by_cell.max()[repeated].sum())
