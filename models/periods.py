"""Adjusted counts of a series that is reported by the week, month or year, or is a rate.

As with daily counts, each report is judged on its day from earlier reports alone. No rise is set
aside: between two periods an outbreak can grow as much as a backlog would.
"""

import numpy as np

from models.arrays import Bools, Floats, Ints, divide, last_true, next_true, shift, take
from models.artefacts import Adjusted, Published, published
from models.calendar import WEEK, Calendar
from models.gaps import (
    QUIET_PERIOD_CASES,
    SHORT_GAP_PERIODS,
    ZEROS_BELIEVED_DAYS,
    catches_up,
    joined,
)

# Under this level a zero is believed when it is repeated. The level is the last count, or the mean
# of the periods up to it if that is lower.
FADING_PERIOD_CASES = 50
_LEVEL_PERIODS = 4
_STEEPEST_CATCH_UP = 2.0


def adjust_periods(
    totals: Floats,
    calendar: Calendar,
    *,
    summed: bool = False,
    zero_filled: bool = False,
    is_rate: bool = False,
) -> Adjusted:
    """Spread each period's count over its days, and leave a missed period unknown.

    `zero_filled` says that the source writes zeros where it got no report. The totals of a rate
    are running sums of its values.
    """
    whole = published(totals, summed=summed or is_rate)
    # One period more, which is never known, stands for the days after the last that is over.
    ends = np.append(calendar.ends, totals.shape[-1])
    lengths = np.append(calendar.lengths, 1)
    newest = last_true(~np.isnan(totals))[..., calendar.ends]
    by_period = np.full((*totals.shape[:-1], len(ends)), np.nan)
    by_period[..., :-1] = take(totals, np.where(newest > (ends - lengths)[:-1], newest, -1))
    given = published(by_period, summed=summed or is_rate)

    if is_rate:
        is_report = given.observed & (given.change >= 0)
        count = np.where(is_report, given.change, np.nan)
    else:
        is_report = _find_reports(given)
        count = _counts(given, is_report, complete=not summed and not zero_filled)
    if zero_filled:
        last_count = last_true(given.change > 0)
        lapsed = ends - ends[last_count] > max(ZEROS_BELIEVED_DAYS, calendar.period_days)
        is_report &= ~lapsed | (last_count < 0)
    last_report = last_true(is_report)
    count[np.arange(len(ends)) > last_report[..., -1:]] = np.nan

    days = np.arange(totals.shape[-1])
    period = np.searchsorted(ends, days)
    is_end = days == ends[period]
    report_days = np.where(is_end & is_report[..., period], days, -1)
    return Adjusted(
        reported=whole.new,
        new=(count / lengths)[..., period],
        set_aside=np.where(is_end, np.minimum(given.change, 0)[..., period], 0),
        last_report=np.maximum.accumulate(report_days, axis=-1),
        from_zero=whole.from_zero & (not is_rate),
        period_days=calendar.period_days,
        is_rate=is_rate,
        period_total=np.where(is_end, count[..., period], np.nan),
    )


def bridged(counts: Adjusted) -> Floats:
    """`new` with short gaps filled, and the holiday dips of weekly counts.

    Up to any report, it rests on no later one.
    """
    new = counts.new + counts.shortfall if counts.period_days > 1 else counts.new
    unknown = np.isnan(new)
    resumed = (unknown[..., :-1] & ~unknown[..., 1:]).sum(axis=-1)
    if (resumed <= unknown[..., 0]).all():
        return new
    return joined(new, (SHORT_GAP_PERIODS - 1) * max(counts.period_days, WEEK) + 1)


def _find_reports(given: Published) -> Bools:
    """The periods with a count, or with a zero that the recent level makes plausible."""
    periods = np.arange(given.change.shape[-1])
    rises = np.maximum(given.change, 0)
    running, rows = np.cumsum(rises, axis=-1), np.cumsum(given.observed, axis=-1).astype(float)
    mean = divide(
        running - shift(running, _LEVEL_PERIODS, fill=0), rows - shift(rows, _LEVEL_PERIODS, fill=0)
    )
    last_count = last_true(rises > 0)
    level = take(np.minimum(rises, mean), last_count, fill=0)
    repeated = periods - last_count > 1
    quiet = level < np.where(repeated, FADING_PERIOD_CASES, QUIET_PERIOD_CASES)
    return np.asarray(given.observed & ((rises > 0) | quiet))


def _counts(given: Published, is_report: Bools, *, complete: bool) -> Floats:
    """Each period's count. `complete` says that a total covers the periods that have no row."""
    periods = np.arange(is_report.shape[-1])
    previous = shift(last_true(is_report).astype(float), 1, fill=-1).astype(np.intp)
    span = np.where(previous < 0, 1, periods - previous)
    amount = np.where(given.unknown_start, np.nan, np.maximum(given.change, 0))
    # Some regions of a weekly file report by the month: that is a rhythm, not missed weeks.
    span_before = take(span.astype(float), previous)
    in_rhythm = (span_before > 1) & (np.abs(span - span_before) <= span_before / 4)
    in_rhythm &= amount >= QUIET_PERIOD_CASES
    no_rows_between = shift(last_true(given.observed).astype(float), 1) == previous
    caught_up = catches_up(amount, span, previous, no_rows_between & (in_rhythm | complete))
    mean = np.where(caught_up, amount / span, amount)
    reach = take(np.where(caught_up, span, 1.0), previous)
    covering = next_true(is_report)
    covered = is_report | (take(caught_up.astype(float), covering) > 0)
    covered &= last_true(is_report) >= 0
    growth = divide(mean, take(mean, previous)) ** (2 / (span + reach))
    shares = _shares(np.where(covered, 1.0, 0), growth, span, covering)
    return np.where(covered, take(amount, covering) * shares, np.nan)


def _shares(covered: Floats, growth: Floats, span: Ints, covering: Ints) -> Floats:
    """Each period's share of its report, so that counts go on with the `growth` since the last."""
    steepest = _STEEPEST_CATCH_UP ** np.minimum(1, SHORT_GAP_PERIODS / span)
    growth = np.clip(np.nan_to_num(growth, nan=1), 1 / steepest, steepest)
    periods = np.arange(span.shape[-1])
    weights = covered * take(growth, covering, fill=1) ** (periods - covering)
    running = np.cumsum(weights, axis=-1)
    whole = running - take(running, periods - span, fill=0)
    # A report of one period keeps its count to the last digit.
    alone = (span == 1) | (shift(covered, 1, fill=0) == 0)
    return divide(weights, take(np.where(alone, 1, whole), covering))
