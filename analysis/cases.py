"""Reported and adjusted cases, with the reason for each change."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from analysis.memo import memoised
from analysis.series import Dated, Series
from data_cache.dataset import Dataset
from models.arrays import trailing_sum


@dataclass(frozen=True)
class Change:
    """What was done with the report of `day`, which covers the days from `first_day`.

    `cases` is the number spread or set aside. A `pending` change is the days not yet reported.
    """

    kind: Literal["spread", "backlog", "revision", "pending", "opening"]
    first_day: date
    day: date
    cases: float
    reason: str


@dataclass(frozen=True)
class Cases:
    reported: Dated
    adjusted: Dated
    weekly_mean: Dated
    changes: tuple[Change, ...]


@memoised(16)
def cases(series: Series, raw: bool = False) -> Cases:
    return Cases(
        reported=series.dated(series.counts.reported),
        adjusted=series.dated(series.counts.new),
        weekly_mean=series.dated(trailing_sum(series.daily(raw), 7) / 7),
        changes=_changes(series),
    )


def outcome(whole: Dataset, series: Series, raw: bool) -> Dated:
    """What was reported after the as-of date. To show beside a forecast, never to make one."""
    later = Series(whole, series.row).daily(raw)[series.dataset.days :]
    return series.dated(later, series.dataset.days)


def _changes(series: Series) -> tuple[Change, ...]:
    counts, date_of = series.counts, series.dataset.date_of
    last = series.dataset.days - 1
    reports = np.flatnonzero(counts.last_report == np.arange(last + 1))
    if len(reports) == 0:
        return ()
    changes = []
    if series.opening:
        reason = f"opening total of {series.opening:,.0f}, which is not one day's cases"
        changes.append(Change("opening", date_of(reports[0]), date_of(reports[0]), 0, reason))
    for before, day in zip(reports[:-1].tolist(), reports[1:].tolist(), strict=True):
        if day - before > 1 and counts.new[day] > 0:
            amount = float(counts.new[day]) * (day - before)
            reason = f"{amount:,.0f} cases spread over the {day - before} days since a report"
            changes.append(Change("spread", date_of(before + 1), date_of(day), amount, reason))
    for day in np.flatnonzero(counts.set_aside).tolist():
        amount, when = float(counts.set_aside[day]), date_of(day)
        if counts.reported[day] < 0:
            reason = f"downward revision of {-counts.reported[day]:,.0f} set aside"
            if counts.last_report[day] == day and amount != counts.reported[day]:
                reason += "; the recent level stands in for the day's cases"
            changes.append(Change("revision", when, when, amount, reason))
        else:
            reason = f"backlog of {amount:,.0f} set aside: far above recent reports"
            changes.append(Change("backlog", when, when, amount, reason))
    if reports[-1] < last:
        reason = f"no full report since {date_of(reports[-1])}: unknown, not zero"
        changes.append(Change("pending", date_of(reports[-1] + 1), date_of(last), 0, reason))
    return tuple(sorted(changes, key=lambda change: change.day))
