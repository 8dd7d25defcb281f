"""Whether counts are new cases or running totals."""

from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from data_cache.dataset import Counts
from data_cache.reader import vocabulary
from data_cache.reader.assembly import Numbering, Reports
from data_cache.reader.measures import stated_counting
from data_cache.reader.options import Counting, ReadError
from data_cache.reader.report import Journal
from data_cache.reader.text import quoted, words

# Totals fall only when they are revised; new counts fall about as often as they rise.
_REVISION_SHARE = 0.1
_DAILY_SHARE = 0.2
_FEWEST_RISES = 4
_FEWEST_FALLS = 3
_ENOUGH_CHANGES = 20
_SHORTEST_PART = 3


def decide_counting(title: str, reports: Reports) -> tuple[Counting, str]:
    """The kind of the counts, and the reason for it."""
    reports = reports.where(~reports.superseded())
    # Parts by day of onset last a report or two, which is too short to show a trend.
    parts = np.count_nonzero(reports.series[1:] != reports.series[:-1]) + 1
    if len(reports.series) >= _SHORTEST_PART * parts or np.ptp(reports.day) < 7:
        with suppress(ReadError):
            return _judge(title, reports.series, reports.value)
    # Parts such as "unassigned" rise and fall as cases are moved, while their sums only rise.
    sums = pd.Series(reports.value).groupby([reports.region, reports.day]).sum()
    return _judge(title, sums.index.get_level_values(0).to_numpy(), np.asarray(sums, float))


def _judge(title: str, series: Numbering, values: Counts) -> tuple[Counting, str]:
    changes = _changes(series, values)
    falls = changes < 0
    share = falls.mean() if len(changes) else 0.0
    depth = -changes[falls].sum() / max(changes.sum(where=~falls), 1)
    tally = f"they fall in {falls.sum():,} of {len(changes):,} changes"

    stated = stated_counting(title)
    if stated == "cumulative" and len(changes) >= _ENOUGH_CHANGES and share > 0.35 and depth > 0.5:
        raise _unclear(title, f"the name says cumulative, but {tally}")
    if stated:
        return stated, f"the name {quoted(title)} says so"

    totalled = vocabulary.TOTALLED.within(title)
    if not falls.any():
        if totalled or len(changes) >= _FEWEST_RISES:
            return "cumulative", "they never fall"
        if not values.any():
            return "daily", "they are all zero"
        raise _unclear(title, "they change too seldom to tell")
    if share >= _DAILY_SHARE and (depth >= 0.25 or (falls.sum() > 2 and not totalled)):
        reported = values != 0
        between = _changes(series[reported], values[reported])
        if (between > 0).sum() >= _ENOUGH_CHANGES and (between >= 0).all():
            raise _unclear(title, "they only rise, apart from zeros that may stand for no report")
        return "daily", tally
    # A smooth wave of new cases also falls seldom, but on days in a row.
    in_runs = (falls[2:] & falls[1:-1] & falls[:-2]).sum() > falls.sum() / 4
    if in_runs and depth >= 0.25 and not totalled:
        return "daily", "they fall for days on end"
    if totalled or (share <= _REVISION_SHARE and not in_runs):
        return "cumulative", f"{tally} only"
    raise _unclear(title, tally)


def refuse_rolling_sums(title: str) -> None:
    """Weekly counts on daily rows hold each case seven times."""
    if {"weekly", "biweekly"} & set(words(title)):
        raise ReadError(
            f"{quoted(title)} has a row for every day, so it seems to hold rolling sums, not "
            "counts. Choose counts with --cases-column, or insist with --counts daily.",
            "cases_column",
        )


def is_neutral(title: str) -> bool:
    """Whether a name, such as `cases`, says nothing of how it counts."""
    return not (stated_counting(title) or vocabulary.TOTALLED.within(title))


def note_thin_evidence(reports: Reports, journal: Journal) -> None:
    """For counts taken as totals. An outbreak's new cases can also rise for weeks on end."""
    if np.count_nonzero(_moved(reports.series, reports.value)) < _ENOUGH_CHANGES:
        journal.notes.append(
            "The file is short, and new cases that keep rising look like totals. If these are new "
            "cases, read them with --counts daily."
        )


def refuse_totals_beside_new_deaths(title: str, deaths: Reports) -> None:
    """Deaths are few, so as new counts they go up and down even while cases only rise."""
    changes = _changes(deaths.series, deaths.value)
    falls = int((changes < 0).sum())
    if falls >= max(_FEWEST_FALLS, _DAILY_SHARE * len(changes)):
        raise _unclear(title, "they rise like totals, but the deaths beside them go up and down")


def note_restarts(reports: Reports, journal: Journal) -> None:
    before, after = reports.value[:-1], reports.value[1:]
    # Falls are few, so looking at them alone spares a large file's memory.
    falls = np.flatnonzero(after < before)
    steep = (before[falls] >= 100) & (after[falls] < before[falls] / 4)
    fallen = falls[steep & (reports.series[falls + 1] == reports.series[falls])]
    if len(fallen):
        journal.notes.append(
            f"A total drops by over three quarters on line {reports.line[1:][fallen].min()}. That "
            "is taken as a revision; if counting starts anew there, read the new cases instead."
        )


def _moved(series: Numbering, values: Counts) -> NDArray[np.bool_]:
    return np.asarray((series[1:] == series[:-1]) & (values[1:] != values[:-1]))


def _changes(series: Numbering, values: Counts) -> NDArray[np.float32]:
    # Single precision keeps each step's sign and rough size, in half the memory.
    moved = _moved(series, values)
    steps = np.subtract(values[1:], values[:-1], out=np.empty(len(moved), np.float32))
    return steps[moved]


def _unclear(title: str, reason: str) -> ReadError:
    where = f" in {quoted(title)}" if title.strip() else ""
    return ReadError(
        f"The counts{where} can be new cases or running totals: {reason}. Set --counts to daily or "
        "cumulative.",
        "counts",
    )
