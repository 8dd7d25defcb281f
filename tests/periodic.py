"""Small series that are reported by the week, month or year."""

from datetime import date

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from analysis.series import Series
from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject

SUNDAY_IN_MAY = date(2024, 5, 5)
_STEPS = {"daily": "D", "weekly": "7D", "monthly": "ME", "yearly": "YE"}

# Mostly plausible counts, with zeros, missing rows, revisions and catching up among them.
messy_counts = st.lists(
    st.one_of(st.integers(80, 120), st.sampled_from([0, 0, 3, None, -30, 210, 5000])),
    min_size=1,
    max_size=60,
)


def series_of(counts, cadence="weekly", first_end=SUNDAY_IN_MAY, *, summed=True, **subject):
    """One region with these new counts, a period apart. None is a period without a row."""
    ends = pd.date_range(first_end, periods=len(counts), freq=_STEPS[cadence])
    new, start = pd.Series(counts, ends, float), ends[0].date()
    totals = new.cumsum().asfreq("D").to_numpy()[None]
    weekday = start.weekday() if cadence == "weekly" else None
    about = Subject(cadence=cadence, week_ends_on=weekday, **subject)
    regions = (Region("Here", "Here"),)
    return Series(Dataset("test", start, "Test", regions, totals, summed=summed, subject=about), 0)


def period_totals(series):
    return series.counts.period_total[series.calendar.ends]


def waves(peaks, peak_week=26, background=5.0, width=4.0):
    """A year of weekly counts for each peak, with one bell-shaped wave in each."""
    weeks = np.arange(round(len(peaks) * 365.25 / 7))
    middles = peak_week + np.arange(len(peaks)) * 365.25 / 7
    bells = np.exp(-0.5 * ((weeks - middles[:, None]) / width) ** 2)
    return np.round(background + np.asarray(peaks) @ bells)
