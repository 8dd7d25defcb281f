"""Simulated counts that are reported late, with every release and the truth behind them."""

from dataclasses import replace
from datetime import date

import numpy as np

from data_cache.dataset import Dataset, Region
from data_cache.releases.archive import Releases
from data_cache.subject import Subject
from models.nowcast.triangle import Triangle, delays_of

# A Monday, so that weeks end on Sundays.
START = date(2021, 3, 1)
SLOW = (0.3, 0.5, 0.62, 0.72, 0.8, 0.86, 0.9, 0.93, 0.96, 0.98, 1.0)
WEEKLY = (0.7, 0.9, 0.97, 1.0)


def reports(means, shares, seed=0):
    """Counts by region, period and delay: Poisson, or exactly as expected without a seed."""
    arriving = np.asarray(means, float)[..., None] * np.diff(shares, prepend=0)
    if seed is not None:
        arriving = np.random.default_rng(seed).poisson(arriving)
    return arriving.cumsum(axis=-1).astype(float)


def vintages(known):
    """The same by release, region and period; NaN before a period is first published."""
    periods = np.arange(known.shape[1])
    delay = periods[:, None] - periods
    cube = known[:, periods, np.clip(delay, 0, known.shape[2] - 1)].transpose(1, 0, 2)
    return np.where(delay[:, None, :] >= 0, cube, np.nan)


def triangle(cube, period_days=1, missed=()):
    steps, delays = np.arange(len(cube)), np.arange(delays_of(period_days))
    padded = np.pad(cube, ((0, 0), (0, 0), (len(delays), 0)), constant_values=np.nan)
    known = padded[steps[:, None], :, steps[:, None] - delays + len(delays)].transpose(0, 2, 1)
    return Triangle(known.copy(), ~np.isin(steps, missed), period_days)


def dataset(cube, period_days=1, missed=(), lag=0, **subject):
    """Each release comes out `lag` days after its newest period has ended."""
    cube = np.array(cube)
    cube[list(missed)] = np.nan
    release, row, period = np.nonzero(~np.isnan(cube))
    day, released = ((each + 1) * period_days - 1 for each in (period, release))
    releases = Releases.of(row, day, released + lag, cube[release, row, period])
    if period_days == 7:
        subject |= {"cadence": "weekly", "week_ends_on": 6}
    return Dataset(
        key="late",
        start=START,
        title="Late reports",
        regions=tuple(Region(f"R{row}", f"r{row}") for row in range(cube.shape[1])),
        totals=releases.totals((cube.shape[1], releases.published[-1] + 1)),
        summed=True,
        subject=Subject(**subject),
        releases=releases,
    )


def one_release(counts, period_days=1, **subject):
    """A dataset of these counts by region and period, which keeps no releases."""
    counts = np.atleast_2d(np.asarray(counts, float))
    cube = np.full((counts.shape[1], *counts.shape), np.nan)
    cube[-1] = counts
    return replace(dataset(cube, period_days, **subject), releases=None)
