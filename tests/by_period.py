"""Datasets of any cadence, from a count for each period."""

import numpy as np
import pandas as pd

from analysis.series import adjusted
from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject

_STEPS = {"daily": "D", "weekly": "W", "monthly": "ME", "yearly": "YE"}


def dataset_by(values, cadence, silence=0, **subject):
    """A row of `values` for each region, from a Sunday in May; NaN is a missed period."""
    values = np.atleast_2d(np.array(values, float))
    ends = pd.date_range("2001-05-06", periods=values.shape[1], freq=_STEPS[cadence])
    days = (ends - ends[0]).days.to_numpy()
    totals = np.full((len(values), days[-1] + 1 + silence), np.nan)
    totals[:, days] = np.where(np.isnan(values), np.nan, np.nancumsum(values, axis=1))
    regions = tuple(Region(f"Region {row}", f"Region {row}") for row in range(len(values)))
    about = Subject(cadence=cadence, week_ends_on=6 if cadence == "weekly" else None, **subject)
    return Dataset("periodic", ends[0].date(), "Test", regions, totals, summed=True, subject=about)


def counts_by(values, cadence, days=None, **options):
    dataset = dataset_by(values, cadence, **options)
    return adjusted(dataset if days is None else dataset.until(dataset.date_of(days - 1)))


def on_reports(daily, counts):
    """The columns of `daily` on which a period ends; of a single region, its one row."""
    picked = daily[:, ~np.isnan(counts.period_total).all(axis=0)]
    return picked[0] if len(picked) == 1 else picked
