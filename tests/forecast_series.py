"""Simulated series for the forecast's tests."""

from datetime import date
from itertools import count

import numpy as np

from data_cache.dataset import Dataset, Region

SUNDAY = date(2021, 1, 3)
_keys = count()


def waves(regions, days, seed=0):
    """Daily cases whose growth drifts and turns, each region in its own way."""
    random = np.random.default_rng(seed)
    phase, period = random.uniform(0, 6, (regions, 1)), random.uniform(15, 30, (regions, 1))
    drift = np.cumsum(random.normal(0, 0.02, (regions, days)), axis=-1)
    return random.poisson(500 * np.exp(np.sin(phase + np.arange(days) / period) + drift)) * 1.0


def reported_on(new, weekdays, between=0.0):
    """Totals that are published only on `weekdays` (0 is Sunday), and stand still or are blank."""
    totals = np.cumsum(new, axis=-1)
    published = np.isin(np.arange(totals.shape[-1]) % 7, weekdays)
    standing = np.maximum.accumulate(totals * published, axis=-1)
    return np.where(published, totals, standing + between)


def dataset_of(totals, regions=None):
    """A dataset that starts on a Sunday and shares no remembered result with another."""
    totals = np.atleast_2d(np.asarray(totals, float))
    regions = regions or [Region(f"R{row}", f"R{row}") for row in range(len(totals))]
    return Dataset(f"forecast-{next(_keys)}", SUNDAY, "Test", tuple(regions), totals)
