"""Periods without a report: whether the next report made up for them, and a line across them."""

import numpy as np

from models.arrays import Bools, Floats, Ints, divide, last_true, next_true, take

# A trend is carried, and a line is drawn, over at most this many periods.
SHORT_GAP_PERIODS = 4
# The trend that is carried across a gap is held within this factor a period.
STEEPEST_TREND = 1.4
# Where a source writes zeros for missing reports, they are believed this long after a count.
ZEROS_BELIEVED_DAYS = 35


def catches_up(amount: Floats, periods: Floats | Ints, level: Floats, trend: Floats) -> Bools:
    """Whether a report is nearer to the cases of all `periods` since the last than to one's.

    `level` is the count of the period before the gap, and `trend` its ratio to the one before.
    After a long gap, the report must also bring half of what is owed.
    """
    bounded = np.clip(np.nan_to_num(trend, nan=1), 1 / STEEPEST_TREND, STEEPEST_TREND)
    factor = np.where(periods <= SHORT_GAP_PERIODS, bounded, 1)
    one, owed = level * factor**periods, level * periods * factor ** ((periods + 1) / 2)
    return np.asarray(amount > np.maximum(np.sqrt(one * owed), owed / 2))


def joined(values: Floats, longest: int) -> Floats:
    """Known values at most `longest` days apart, joined by steady growth (a line, next to 0)."""
    known = ~np.isnan(values)
    before, after = last_true(known), next_true(known)
    first, last = take(values, before), take(values, after)
    share = divide(np.arange(values.shape[-1]) - before, after - before, otherwise=0)
    steady = first * divide(last, first, otherwise=1) ** share
    path = np.where((first > 0) & (last > 0), steady, first + (last - first) * share)
    return np.where(after - before <= longest, path, np.nan)
