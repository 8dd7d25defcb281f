"""Simulated series for the forecast's tests."""

from dataclasses import replace
from datetime import date
from itertools import count

import numpy as np
import pandas as pd

from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject

SUNDAY = date(2021, 1, 3)
FIRST_SATURDAY = date(2021, 1, 2)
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


def winters(regions, weeks, seed=0, peak_week=5, bump=0.0):
    """Weekly counts with a wave each year, a little early or late, and a `bump` at New Year."""
    random = np.random.default_rng(seed)
    year, week = np.divmod(np.arange(weeks) - peak_week + 26, 52.1775)
    late = random.normal(0, 1, 12)[year.astype(int)] + random.normal(0, 0.5, (regions, 1))
    shape = 0.02 + np.exp(-(((week - 26 - late) / 5) ** 2) / 2)
    ends = np.datetime64(FIRST_SATURDAY) + 7 * np.arange(weeks)
    new_year = np.abs((ends - (ends + 30).astype("datetime64[Y]")).astype(int)) <= 7
    return random.poisson(2000 * shape * np.exp(bump * new_year)) * 1.0


def by_period(counts, cadence="weekly", first=FIRST_SATURDAY, regions=None, **subject):
    """A dataset of counts for the periods that end on `first` and after it."""
    counts = np.atleast_2d(np.asarray(counts, float))
    step = {"daily": "D", "weekly": "7D", "monthly": "ME", "yearly": "YE"}[cadence]
    days = (pd.date_range(first, periods=counts.shape[1], freq=step) - pd.Timestamp(first)).days
    totals = np.full((len(counts), days[-1] + 1), np.nan)
    totals[:, days] = np.where(np.isnan(counts), np.nan, np.nancumsum(counts, axis=-1))
    week_ends_on = first.weekday() if cadence == "weekly" else None
    return replace(
        dataset_of(totals, regions),
        start=first,
        summed=True,
        subject=Subject(cadence=cadence, week_ends_on=week_ends_on, **subject),
    )
