"""Small synthetic epidemics."""

from datetime import date

import numpy as np
from hypothesis import strategies as st

from data_cache.dataset import Dataset, Region

START = date(2021, 1, 4)

# Mostly plausible reports, with zeros, missing rows, revisions and backlogs among them.
messy_totals = st.lists(
    st.one_of(
        st.integers(80, 120), st.integers(80, 120), st.sampled_from([0, 0, 1, None, -300, 5000])
    ),
    min_size=1,
    max_size=120,
).map(lambda new: np.where([n is None for n in new], np.nan, np.cumsum([n or 0 for n in new])))


def reported_on(weekdays, daily):
    """Totals that are brought up to date only on these weekdays; day 0 is a Monday."""
    published = np.isin(np.arange(len(daily)) % 7, weekdays)
    return np.maximum.accumulate(np.cumsum(daily) * published).astype(float)


def dataset_of(**daily):
    totals = np.cumsum(list(daily.values()), axis=1).astype(float)
    regions = tuple(Region(name, name) for name in daily)
    return Dataset(f"test-{hash(totals.tobytes())}", START, "Test", regions, totals, summed=True)
