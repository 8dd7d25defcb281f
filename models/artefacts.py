"""Adjusted counts: daily cases with the artefacts of reporting taken out.

Each report is judged on the day it arrives, from earlier reports alone, and changes only the days
since the report before it. So adjusting data cut at day t gives exactly the adjusted full series up
to the last report known on t, and a replay of history needs one pass, not one per day.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from models.arrays import (
    Bools,
    Floats,
    Ints,
    carry_forward,
    last_true,
    next_true,
    shift,
    take,
    trailing_max,
)
from models.calendar import WEEK
from models.gaps import ZEROS_BELIEVED_DAYS, catches_up

# A first total above this is an opening balance: the series starts in mid-epidemic.
FRESH_START_CASES = 20
# A count under this share of the usual largest report of a week is a side report (a territory's).
SIDE_REPORT_SHARE = 0.04
# With fewer cases than this in the fortnight up to the last one, a zero is believed.
QUIET_FORTNIGHT_CASES = 20
# A backlog is at least this many cases, twice the usual largest report, and these multiples of the
# last fortnight's highest day and the last week's mean. A report that covers several days may have
# grown by so much on each.
BACKLOG_CASES = 100
BACKLOG_OVER_PEAK = 2.5
BACKLOG_OVER_MEAN = 4.0
BACKLOG_DAILY_GROWTH = 1.2


def _unset() -> Floats:
    return np.zeros(())


@dataclass(frozen=True)
class Adjusted:
    """Daily series, all of the input's shape.

    `reported` is the change in the published total and `new` the adjusted count, unknown after the
    last report. `set_aside` is what a backlog (positive) or a downward revision (negative) took out
    on its day: up to any report, `new` and `set_aside` add up to `reported`. `last_report` is the
    latest day with a report, −1 before the first; `from_zero` has one value per series and says
    that it starts before its epidemic does.

    Where a period is longer than a day, `new` is its count spread evenly over its days, and
    `period_total` that count on its last day. Both are unknown for a missed period. A rate
    (`is_rate`) is held as if it were a count. `shortfall` is what a holiday dip is taken to hide.
    `late` is what the nowcast added to `reported`, and `log_error` the standard deviation that it
    gives to the logarithm of `new`. It has `left_out` the reports that are too incomplete to use.
    """

    reported: Floats
    new: Floats
    set_aside: Floats
    last_report: Ints
    from_zero: Bools
    period_days: int = 1
    is_rate: bool = False
    period_total: Floats = field(default_factory=_unset)
    shortfall: Floats = field(default_factory=_unset)
    late: Floats = field(default_factory=_unset)
    log_error: Floats = field(default_factory=_unset)
    left_out: Bools = field(default_factory=lambda: np.zeros((), bool))

    def __post_init__(self) -> None:
        zeros = np.broadcast_to(0.0, self.new.shape)
        defaults = {"period_total": self.new, "shortfall": zeros, "late": zeros, "log_error": zeros}
        none = {"left_out": np.broadcast_to(False, self.new.shape)}
        for name, default in (defaults | none).items():
            if getattr(self, name).ndim == 0:
                object.__setattr__(self, name, default)

    @property
    def holiday(self) -> Bools:
        """The days of a holiday dip. Of daily counts, the days that end a week which has one."""
        return self.shortfall > 0

    def rows(self, picked: Sequence[int] | Ints | slice | int) -> "Adjusted":
        """The same for some of the series."""
        arrays = {name: part for name, part in vars(self).items() if isinstance(part, np.ndarray)}
        parts: dict[str, Any] = {name: part[picked] for name, part in arrays.items()}
        return replace(self, **parts)

    def since(self, start: int) -> "Adjusted":
        """The same without the days before `start`."""
        if start == 0:
            return self
        shape = self.new.shape
        daily = {name: v[..., start:] for name, v in vars(self).items() if np.shape(v) == shape}
        daily["last_report"] = np.maximum(daily["last_report"] - start, -1)
        return replace(self, from_zero=np.zeros_like(self.from_zero), **daily)


@dataclass(frozen=True)
class Published:
    """The `change` of the total on each day, which is 0 without a row and in an `unknown_start`."""

    observed: Bools
    change: Floats
    unknown_start: Bools
    from_zero: Bools

    @property
    def new(self) -> Floats:
        return np.where(self.observed & ~self.unknown_start, self.change, np.nan)


def published(totals: Floats, *, summed: bool = False) -> Published:
    """New cases from cumulative ones, with no judgement but of an opening balance."""
    observed = ~np.isnan(totals)
    first = np.argmax(observed, axis=-1, keepdims=True)
    from_zero = take(totals, first) <= FRESH_START_CASES
    change = np.diff(np.nan_to_num(carry_forward(totals)), axis=-1, prepend=0)
    unknown_start = ~from_zero & (np.arange(totals.shape[-1]) < first + (0 if summed else 1))
    change[unknown_start] = 0
    return Published(observed, change, unknown_start, from_zero[..., 0])


def adjust(
    totals: Floats,
    *,
    summed: bool = False,
    zero_filled: bool = False,
    estimated: Bools | None = None,
) -> Adjusted:
    """Spread each report over the days that it covers; set revisions and backlogs aside.

    `totals` is cumulative, with NaN on days without a row. `summed` says that it was added up from
    new cases, so that even a large first total is that day's cases. `zero_filled` says that the
    source writes zeros where it got no report. Days that a nowcast has `estimated` are believed.
    """
    days = np.arange(totals.shape[-1])
    given = published(totals, summed=summed)
    observed, change, unknown_start = given.observed, given.change, given.unknown_start
    first = np.argmax(observed, axis=-1, keepdims=True)
    rises = np.maximum(change, 0)
    running = np.cumsum(rises, axis=-1)

    usual_peak = _usual_peak(rises)
    is_report, is_revision = _find_reports(change, running, observed, usual_peak)
    is_report |= unknown_start | (days <= first) & observed.any(axis=-1, keepdims=True)
    if estimated is not None:
        is_report |= estimated
    last_report = last_true(is_report)
    previous = np.concatenate([np.full(first.shape, -1), last_report[..., :-1]], axis=-1)
    covering = next_true(is_report)
    span = days - previous
    amount = running - take(running, previous, fill=0)
    unknown = unknown_start
    if zero_filled:
        span = _weeks_covered(amount, span, previous)
        unknown = unknown | (covering - days >= take(span.astype(float), covering))
        last_count = last_true(change > 0)
        lapsed = (days - last_count > ZEROS_BELIEVED_DAYS) & (last_count >= 0)
        last_report = last_true(is_report & ~lapsed)
        unknown |= days > last_report[..., -1:]
    rate = amount / span

    spread = take(rate, covering, fill=0)
    established = take(shift(running, 7, fill=0), previous, fill=0) > 0
    large = is_report & established & (amount >= np.maximum(BACKLOG_CASES, 2 * usual_peak))
    if estimated is not None:
        large &= ~estimated
    kept, is_backlog = rate, large
    # The second pass judges against days freed of backlogs, so that one does not hide the next.
    for _ in range(2):
        believed = take(kept, covering, fill=0)
        level, limit = _level_before(believed, previous), _limit(believed, spread, previous)
        is_backlog = large & (rate > limit)
        kept = np.where(is_backlog, np.maximum(level, take(believed, previous, fill=0)), rate)
    # A revision hides that day's true count. The recent level stands in for it, since a hole
    # would read as a recession and then as a rebound.
    kept = np.where(is_revision, _level_before(take(kept, covering, fill=0), previous), kept)

    set_aside = np.minimum(change, 0) + np.where(is_backlog | is_revision, amount - kept * span, 0)
    return Adjusted(
        reported=given.new,
        new=np.where(unknown, np.nan, take(kept, covering)),
        set_aside=set_aside,
        last_report=np.where(days < first, -1, last_report),
        from_zero=given.from_zero,
    )


def as_published(counts: Adjusted) -> Floats:
    """Daily counts exactly as reported, with 0 on the days between two rows."""
    known = ~np.isnan(counts.reported)
    between = (last_true(known) >= 0) & (next_true(known) < known.shape[-1])
    before_first_case = counts.from_zero[..., None] & (counts.last_report < 0)
    return np.where(~known & (between | before_first_case), 0, counts.reported)


def _usual_peak(rises: Floats) -> Floats:
    """A week's largest report: the median of three weeks, which no backlog or missed week moves."""
    one = shift(trailing_max(rises, 7), 1, fill=0)
    two, three = shift(one, 7, fill=0), shift(one, 14, fill=0)
    return np.maximum(np.minimum(one, two), np.minimum(np.maximum(one, two), three))


def _find_reports(
    change: Floats, running: Floats, observed: Bools, usual_peak: Floats
) -> tuple[Bools, Bools]:
    """Days that bring the count up to date, and those of them that revise it downwards."""
    substantial = np.abs(change) > SIDE_REPORT_SHARE * usual_peak
    is_rise = substantial & (change > 0)

    fortnight = running - shift(running, 14, fill=0)
    quiet = take(fortnight, last_true(change > 0), fill=0) < QUIET_FORTNIGHT_CASES
    # Between two weekly reports a fall hides no cases: the next report will bring them all.
    report_due = shift(is_rise.astype(float), 7, fill=0) > 0
    is_revision = substantial & (change < 0) & report_due & ~quiet
    return is_rise | is_revision | (quiet & observed), is_revision


def _weeks_covered(amount: Floats, span: Ints, previous: Ints) -> Ints:
    """`span`, but one week where a weekly reporter missed some and did not catch up."""
    in_weeks = span % WEEK == 0
    irregular = ~(in_weeks & (take(in_weeks.astype(float), previous) > 0))
    return np.where(catches_up(amount, span / WEEK, previous, irregular), span, WEEK)


def _level_before(daily: Floats, previous: Ints) -> Floats:
    """Mean daily cases in the week up to the previous report."""
    running = np.cumsum(daily, axis=-1)
    return take(running - shift(running, 7, fill=0), previous, fill=0) / 7


def _limit(believed: Floats, spread: Floats, previous: Ints) -> Floats:
    """The most cases a day that a report can bring without being a backlog."""
    # The report before counts in full, so a lasting jump is believed from its second day.
    peak = take(np.fmax(trailing_max(believed, 14), spread), previous, fill=0)
    level = _level_before(believed, previous)
    span = np.arange(previous.shape[-1]) - previous
    allowance = (BACKLOG_DAILY_GROWTH ** np.arange(14))[np.minimum(span, 14) - 1]
    return np.maximum(BACKLOG_OVER_PEAK * peak, BACKLOG_OVER_MEAN * level) * allowance
