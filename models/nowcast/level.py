"""Eventual counts, from what is known of a period and from the periods before it."""

import numpy as np

from models.arrays import Floats
from models.nowcast.triangle import WEEK, Triangle

LEVEL_SD = 0.15
PERIOD_LEVEL_SD = 0.3
DELAY_SD = 0.25
TREND = 1.0
WD_PRIOR = 20.0
WD_WEEKS = 3


def expected_counts(triangle: Triangle, share: Floats) -> Floats:
    known = triangle.known
    expected = known / np.maximum(share, 0.05)
    daily = triangle.period_days == 1
    for delay in range(WEEK * 2 - 1 if daily else 1, -1, -1):
        prior = (_daily_prior if daily else _period_prior)(expected[..., delay + 1 :])
        count, part = known[..., delay], np.minimum(share[..., delay], 1)
        prior = np.where(np.isnan(prior), expected[..., delay], prior)
        u, v = (LEVEL_SD if daily else PERIOD_LEVEL_SD) ** 2, DELAY_SD**2
        late = 1 - part
        slope = prior * late * (u - v * part * late) / (prior * part * (u + late**2 * v) + 1)
        rest = np.maximum(prior * late + slope * (count - prior * part), 0)
        expected[..., delay] = np.where(late > 0, count + rest, expected[..., delay])
    return expected


def _daily_prior(earlier: Floats) -> Floats:
    earlier = np.maximum(earlier[..., : WEEK * WD_WEEKS + 3], 0)
    last, before = earlier[..., :WEEK].sum(axis=-1), earlier[..., WEEK : 2 * WEEK].sum(axis=-1)
    growth = (last + 20) / (before + 20)
    same = earlier[..., WEEK - 1 :: WEEK].sum(axis=-1)
    around = earlier[..., 3:].sum(axis=-1)
    ok = ~np.isnan(same + around)
    common = (np.where(ok, same, 0).sum(axis=1, keepdims=True) + 5) / (
        np.where(ok, around, 0).sum(axis=1, keepdims=True) + 35
    )
    weekday = np.where(ok, (same + WD_PRIOR * WEEK * common) / (around + WD_PRIOR * WEEK), common)
    return (
        (last + 0.5)
        * weekday
        * np.clip(np.nan_to_num(growth, nan=1), 0.4, 2.5) ** (TREND * 4 / WEEK)
    )


def _period_prior(earlier: Floats) -> Floats:
    return np.maximum(earlier[..., 0], 0) + 0.5
