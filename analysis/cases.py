"""Reported and adjusted cases, with the reason for each change."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from analysis.memo import memoised
from analysis.series import Dated, Series
from analysis.subject import words
from data_cache.dataset import Dataset
from models.arrays import Bools, trailing_sum

Kind = Literal["spread", "backlog", "revision", "pending", "opening", "missed", "holiday", "late"]


@dataclass(frozen=True)
class Change:
    """What was done with the report of `day`, which covers the days from `first_day`.

    `cases` is the number spread, set aside, hidden by a holiday or still expected. A `pending`
    change is the days not yet reported, and a `missed` one days that never were.
    """

    kind: Kind
    first_day: date
    day: date
    cases: float
    reason: str


@dataclass(frozen=True)
class Cases:
    """`period_total` has the adjusted count of each week, month or year on its last day."""

    reported: Dated
    adjusted: Dated
    weekly_mean: Dated
    changes: tuple[Change, ...]
    period_total: Dated | None = None


@memoised(16)
def cases(series: Series, raw: bool = False) -> Cases:
    return Cases(
        reported=series.dated(series.counts.reported),
        adjusted=series.dated(series.counts.new),
        weekly_mean=series.dated(trailing_sum(series.daily(raw), 7) / 7),
        changes=_changes(series),
        period_total=series.dated(series.counts.period_total),
    )


def outcome(whole: Dataset, series: Series, raw: bool) -> Dated:
    """What was reported after the as-of date. To show beside a forecast, never to make one."""
    later = Series(whole, series.row).daily(raw)[series.dataset.days :]
    return series.dated(later, series.dataset.days)


# A kind, its first and last day, the number of cases and the reason.
_Found = Iterator[tuple[Kind, int, int, float, str]]


def _changes(series: Series) -> tuple[Change, ...]:
    if series.counts.last_report[-1] < 0:
        return ()
    date_of = series.dataset.date_of
    changes = (
        Change(kind, date_of(first), date_of(last), amount, reason)
        for find in (_opening, _spread, _set_aside, _unknown, _holidays, _late)
        for kind, first, last, amount, reason in find(series)
    )
    return tuple(sorted(changes, key=lambda change: change.day))


def _opening(series: Series) -> _Found:
    if series.opening:
        said, day = words(series.subject), int(np.argmax(series.counts.last_report >= 0))
        reason = f"opening total of {series.opening:,.0f}, which is not one {said.period}'s"
        yield "opening", day, day, 0, f"{reason} {said.noun}"


def _spread(series: Series) -> _Found:
    counts, said = series.counts, words(series.subject)
    reports = np.flatnonzero(counts.last_report == np.arange(series.dataset.days))
    for place in np.flatnonzero(np.diff(reports) > counts.period_days).tolist():
        first, day = int(reports[place]) + 1, int(reports[place + 1])
        covered = counts.period_total[first : day + 1]
        if (periods := int((covered > 0).sum())) > 1:
            amount = float(np.nansum(covered))
            first += int(np.argmax(counts.new[first:] > 0))
            noun = said.noun_for(amount)
            reason = f"{amount:,.0f} {noun} spread over the {periods} {said.period}s"
            yield "spread", first, day, amount, f"{reason} since a report"


def _set_aside(series: Series) -> _Found:
    counts = series.counts
    for day in np.flatnonzero(counts.set_aside).tolist():
        amount, change = float(counts.set_aside[day]), counts.reported[day] + counts.late[day]
        if change < 0:
            reason = f"downward revision of {-change:,.0f} set aside"
            if counts.last_report[day] == day and amount != change:
                reason += f"; the recent level stands in for the day's {words(series.subject).noun}"
            yield "revision", day, day, amount, reason
        elif amount < 0 and counts.period_days > 1:
            yield "revision", day, day, amount, f"downward revision of {-amount:,.0f} set aside"
        else:
            reason = f"backlog of {amount:,.0f} set aside: far above recent reports"
            yield "backlog", day, day, amount, reason


def _unknown(series: Series) -> _Found:
    counts, last = series.counts, series.dataset.days - 1
    newest, unknown = int(counts.last_report[-1]), np.isnan(counts.new)
    made_up = "" if counts.is_rate else ", and the next did not make up for it"
    for first, day in _runs(unknown & np.logical_or.accumulate(~unknown)):
        if day < newest:
            yield "missed", first, day, 0, f"no report{made_up}: unknown, not zero"
    # The days of a period that is not over are not overdue.
    if (series.calendar.ends > newest).any():
        reason = f"no full report since {series.dataset.date_of(newest)}: unknown, not zero"
        if counts.left_out[newest:].any():
            reason = "left out as incomplete: more reports are still to come"
        yield "pending", newest + 1, last, 0, reason


def _holidays(series: Series) -> _Found:
    for first, day in _runs(series.counts.holiday):
        hidden = float(series.counts.shortfall[first : day + 1].sum())
        reason = "holiday dip: less is reported around the holidays, so it is not read as a decline"
        yield "holiday", first, day, hidden, reason


def _late(series: Series) -> _Found:
    counts = series.counts
    for day in np.flatnonzero(np.abs(counts.late) >= 0.5).tolist():
        amount = float(counts.late[day])
        noun = words(series.subject).noun_for(abs(amount))
        change = f"adds {amount:,.0f} late" if amount > 0 else f"takes off {-amount:,.0f} revised"
        yield "late", day, day, amount, f"the nowcast {change} {noun}"


def _runs(mask: Bools) -> list[list[int]]:
    """The first and last day of each run of days."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
    return (edges - [0, 1]).tolist()
