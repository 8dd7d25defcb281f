"""Eventual counts, from what is known of a period and from the periods before it.

Dividing a count C by its completeness p fails where little is in: one early report more becomes
fifty. So the remainder is the best linear estimate from C and from the count m that the earlier
periods lead one to expect, as in Bühlmann's credibility:

    remainder = m q + β (C − m p),    β = m q (u − v p q) / (m p (u + v q²) + 1),    q = 1 − p

Here u is the relative variance of the count about m, and v the variance of the logit of p.
"""

import numpy as np

from models.arrays import Floats
from models.nowcast.triangle import WEEK, Triangle

DAILY_LEVEL_SD = 0.12
PERIOD_LEVEL_SD = 0.25
COMPLETENESS_SD = 0.3
# So many cases of no growth, and of all regions' weekday pattern, are added to a region's own.
STEADYING_CASES = 20.0
_WEEKS_OF_PATTERN = 3
_LOOKED_BACK = WEEK * _WEEKS_OF_PATTERN + WEEK // 2
_LEAST_SHARE = 0.05


def expected_counts(triangle: Triangle, share: Floats) -> Floats:
    """What each value of `triangle.known` will become, given the `share` of it that is in."""
    daily = triangle.period_days == 1
    known, share = (np.moveaxis(values, 2, 0).copy() for values in (triangle.known, share))
    expected = known / np.maximum(share, _LEAST_SHARE)
    u, v = (DAILY_LEVEL_SD if daily else PERIOD_LEVEL_SD) ** 2, COMPLETENESS_SD**2
    # Older periods are nearly complete, and division serves. Each newer one builds on them.
    for delay in reversed(range(2 * triangle.window)):
        m = (_next_day if daily else _next_period)(
            np.maximum(expected[delay + 1 :][:_LOOKED_BACK], 0)
        )
        m = np.where(np.isnan(m), np.maximum(expected[delay], 0), m)
        count, p = known[delay], np.minimum(share[delay], 1)
        q = 1 - p
        slope = m * q * (u - v * p * q) / (m * p * (u + v * q**2) + 1)
        remainder = np.maximum(m * q + slope * (count - m * p), 0)
        expected[delay] = np.where(q > 0, count + remainder, expected[delay])
    return np.moveaxis(expected, 0, 2).copy()


def _next_day(earlier: Floats) -> Floats:
    """The last week's total, grown on for four days, times the weekday's share of a week."""
    last, before = earlier[:WEEK].sum(axis=0), earlier[WEEK : 2 * WEEK].sum(axis=0)
    same = earlier[WEEK - 1 :: WEEK][:_WEEKS_OF_PATTERN].sum(axis=0)
    around = earlier[WEEK // 2 :][: WEEK * _WEEKS_OF_PATTERN].sum(axis=0)
    same, around = (np.where(np.isnan(around), 0, each) for each in (same, around))
    pooled = (same.sum(axis=1, keepdims=True) + 5) / (around.sum(axis=1, keepdims=True) + 5 * WEEK)
    weekday = (same + STEADYING_CASES * WEEK * pooled) / (around + STEADYING_CASES * WEEK)
    return np.asarray((last + 0.5) * weekday * _growth(last, before) ** (4 / WEEK))


def _next_period(earlier: Floats) -> Floats:
    """The last period's count, grown on at half the pace."""
    return np.asarray((earlier[0] + 0.5) * np.sqrt(_growth(earlier[0], earlier[1])))


def _growth(last: Floats, before: Floats) -> Floats:
    growth = (last + STEADYING_CASES) / (before + STEADYING_CASES)
    return np.where(np.isnan(growth), 1, np.clip(growth, 0.4, 2.5))
