"""Periods without a report: whether the next report made up for them, and a line across them."""

import numpy as np

from models.arrays import Bools, Floats, Ints, divide, last_true, next_true, take

# A trend is carried, and a line is drawn, over at most this many periods.
SHORT_GAP_PERIODS = 4
# The trend that is carried across a gap is held between these factors a period. A fall is trusted
# less, since it would make an ordinary report look like catching up.
CARRIED_TRENDS = (0.85, 1.4)
# Under this many cases a period, a zero is plausible and a large report is no catching up.
QUIET_PERIOD_CASES = 10
# Where a source writes zeros for missing reports, they are believed this long after a count.
ZEROS_BELIEVED_DAYS = 35


def catches_up(amount: Floats, periods: Floats | Ints, previous: Ints, certain: Bools) -> Bools:
    """Whether a report is nearer the cases of all `periods` since the `previous` than one's.

    Both are expected from the level and trend before the gap. After a long gap, a report must also
    bring half of what is owed. Those that are `certain` to cover their periods are not judged.
    """
    caught_up = np.ones(amount.shape, bool)
    # The level before a gap depends on how the gap before was judged.
    for _ in range(3):
        mean = np.where(caught_up, amount / periods, amount)
        level = take(mean, previous)
        trend = np.nan_to_num(take(divide(mean, level), previous), nan=1)
        trend = np.clip(trend, *CARRIED_TRENDS)
        factor = np.where(periods <= SHORT_GAP_PERIODS, trend, 1)
        one, owed = level * factor**periods, level * periods * factor ** ((periods + 1) / 2)
        near = amount > np.maximum(np.sqrt(one * owed), owed / 2)
        caught_up = certain | (near & (level >= QUIET_PERIOD_CASES))
    return caught_up


def joined(values: Floats, longest: int) -> Floats:
    """Known values at most `longest` days apart, joined by steady growth (a line, next to 0)."""
    known = ~np.isnan(values)
    before, after = last_true(known), next_true(known)
    first, last = take(values, before), take(values, after)
    width = after - before
    share = (np.arange(values.shape[-1]) - before) / np.maximum(width, 1)
    path = first + (last - first) * share
    steady = first * last > 0
    growth = np.log(np.divide(last, first, out=np.ones(values.shape), where=steady))
    return np.where(width > longest, np.nan, np.where(steady, first * np.exp(growth * share), path))
