"""Holiday dips: weeks around Christmas and Easter in which counts fall short of their course."""

from dataclasses import replace

import numpy as np

from models.arrays import Bools, Floats, Ints, divide, last_true, next_true, take
from models.artefacts import Adjusted
from models.calendar import WEEK

# A dip is under this share of the expected count, and short of it by this many times its root.
DIP_SHARE = 0.85
DIP_DEVIATIONS = 2.0
# The report that it is compared with is at most this old.
LONGEST_DIP_DAYS = 21
_STEEPEST_FALL, _STEEPEST_RISE = 0.5, 1.5


def with_holidays(counts: Adjusted, holiday_weeks: Bools) -> Adjusted:
    """`counts` with the `shortfall` of each dip, judged on its own day from earlier reports.

    The count expected is that of the last week before the holidays. If that was already falling,
    it is expected to go on falling, so that a real decline is no dip.
    """
    days = np.flatnonzero(holiday_weeks)
    if counts.period_days > WEEK or len(days) == 0:
        return counts
    eve = last_true(~holiday_weeks)[days]
    before = np.where(eve < 0, -1, counts.last_report[..., eve])

    def week_to(ends: Ints) -> Floats:
        if counts.period_days == WEEK:
            return take(counts.period_total, ends)
        return np.sum([take(counts.new, ends - lag) for lag in range(WEEK)], axis=0)

    level, count = week_to(before), week_to(np.broadcast_to(days, before.shape))
    trend, weeks = divide(level, week_to(before - WEEK)), (days - before) / WEEK
    expected = level * np.clip(trend, _STEEPEST_FALL, 1) ** weeks
    chance = 0 if counts.is_rate else DIP_DEVIATIONS * np.sqrt(expected)
    dips = (count < DIP_SHARE * expected) & (expected - count > chance)
    dips &= (counts.last_report[..., days] == days) & (days - before <= LONGEST_DIP_DAYS)
    if not dips.any():
        return counts
    if counts.period_days == WEEK:
        # A rise is carried on at half its pace, so that an alert does not end for a holiday.
        expected = expected * np.clip(trend, 1, _STEEPEST_RISE) ** (weeks / 2)
    shortfall = np.zeros(counts.new.shape)
    shortfall[..., days] = np.where(dips, (expected - count) / WEEK, 0)
    if counts.period_days == WEEK:
        shortfall = take(shortfall, next_true(~np.isnan(counts.period_total)), fill=0)
        shortfall[np.isnan(counts.new)] = 0
    return replace(counts, shortfall=shortfall)
