"""Weeks, months and years: where their counts stand, and totals that start anew with them."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from data_cache.reader import date_spelling as spelling
from data_cache.reader.assembly import Numbering, Reports
from data_cache.reader.report import Journal
from data_cache.reader.table import Indices, Mask
from data_cache.reader.text import listed, words

_UNIX_ZERO = date(1970, 1, 1).toordinal()
_FEWEST_PERIODS = 3
# From first day to last: a week, four weeks or a month, a quarter, a year.
_LENGTHS = (6, 13, 27, 28, 29, 30, 89, 90, 91, 363, 364, 365, 370)


def are_ends(starts: Indices, ends: Indices) -> bool:
    """Whether each of `ends` closes a week, month or year that opens on its start."""
    lengths = ends - starts
    return len(lengths) > 0 and np.isin(lengths, _LENGTHS).mean() >= 0.95


def unit_opened_by(days: Indices) -> str | None:
    """`Y` or `M`, if these distinct days are the first days of years or of months."""
    dates = _dates(days)
    if len(days) < _FEWEST_PERIODS:
        return None
    return next((unit for unit in "YM" if (dates.astype(f"M8[{unit}]") == dates).all()), None)


def last_days(days: Indices, unit: str) -> Indices:
    """The end of each day's month (`M`) or year (`Y`)."""
    following = _dates(days).astype(f"M8[{unit}]") + np.timedelta64(1, unit)  # type: ignore[call-overload]
    return np.asarray(following.astype("M8[D]").astype(np.int64) + _UNIX_ZERO - 1)


def are_weeks_apart(days: Indices) -> bool:
    return len(days) >= _FEWEST_PERIODS and len(np.unique(days % 7)) == 1


def periods_between(days: Numbering, order: str, length: int) -> Mask:
    """Which of `length` days from the first of `days` end a period of the kind that they end."""
    distinct = np.unique(days).astype(np.int64)
    every = distinct[0] + np.arange(length)
    # A few cases can fall on one weekday by chance.
    many = len(distinct) > 2 * _FEWEST_PERIODS
    if order in (spelling.WEEK, spelling.MMWR_WEEK) or (many and are_weeks_apart(distinct)):
        return np.asarray(every % 7 == distinct[0] % 7)
    for unit in "YM":
        told = (
            order in (spelling.YEAR, spelling.MONTH, spelling.WHOLE_MONTH)
            or len(distinct) >= _FEWEST_PERIODS
        )
        if told and (last_days(distinct, unit) == distinct).all():
            return np.asarray(last_days(every, unit) == every)
    return np.ones(length, bool)


def enclosing(series: Indices, starts: Indices, ends: Indices) -> Mask:
    """Periods that hold a shorter one of the same series, as a year does beside its months."""
    order = np.lexsort((-ends, starts, series))
    series, starts, ends = series[order], starts[order], ends[order]
    first = np.append(True, (np.diff(series) != 0) | (np.diff(starts) != 0) | (np.diff(ends) != 0))
    series, ends = series[first], ends[first]
    holds_next = np.append((series[1:] == series[:-1]) & (ends[1:] <= ends[:-1]), False)
    found = np.empty(len(order), bool)
    found[order] = holds_next[np.cumsum(first) - 1]
    return found


def through_new_year(reports: Reports, title: str, journal: Journal) -> Reports:
    """Totals for the year or season to date, as totals that run on."""
    newest = reports.newest()
    restarts = _restarts(newest, "season" in words(title))
    if not len(restarts):
        return reports

    def spells(of: Reports) -> Indices:
        passed = np.searchsorted(restarts, of.day, side="right")
        return np.asarray(of.series.astype(np.int64) * (len(restarts) + 1) + passed)

    closing = pd.Series(newest.value).groupby(spells(newest)).last()
    before = closing.groupby(closing.index // (len(restarts) + 1)).cumsum() - closing
    dates = [str(date.fromordinal(day)) for day in restarts]
    journal.notes.append(
        f"Totals start anew on {listed(dates, 3)}, and are carried on from before."
    )
    return replace(reports, value=reports.value + before[spells(reports)].to_numpy())


def _restarts(reports: Reports, seasonal: bool) -> Indices:
    """The days around New Year on which most totals fall by over half, and stay down."""
    value = reports.value
    continues = np.append(False, reports.series[1:] == reports.series[:-1])
    lower = np.flatnonzero(continues[1:] & (value[1:] < value[:-1])) + 1
    restarts: list[int] = []
    for day in np.unique(reports.day[lower[value[lower] < value[lower - 1] / 2]]).tolist():
        when = date.fromordinal(day)
        turning = when.month == 1 or (when.month, when.day) >= (12, 28)
        if not (turning or seasonal) or (restarts and day - restarts[-1] < 300):
            continue
        there = np.flatnonzero(continues & (reports.day == day))
        there = there[value[there - 1] > 0]
        before, after = value[there - 1], value[there + np.append(continues[1:], False)[there]]
        # A slip of one report is followed by the old total and a little more.
        recovers = (after >= before) & (after - before < before / 2)
        if ((value[there] < before / 2) & ~recovers).mean() > 0.5:
            restarts.append(day)
    return np.array(restarts, np.int64)


def _dates(days: Indices) -> np.ndarray:
    return (days - _UNIX_ZERO).astype("M8[D]")
