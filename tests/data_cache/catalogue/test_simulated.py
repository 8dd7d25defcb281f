from datetime import date

import numpy as np
import pytest

from analysis.regions import groups, whole
from analysis.sources import seasonal_sample
from tests.command import table_of
from tests.data_cache.catalogue.feeds import counts, week


def test_it_is_labelled_and_its_total_is_the_sum_of_its_parts():
    sample = seasonal_sample()
    assert all(r.simulated and r.name.endswith("(simulated)") for r in sample.regions)
    parts = sample.totals[groups(sample)["simulated"]]
    np.testing.assert_array_equal(parts.sum(axis=0), sample.totals[whole(sample)])


def test_it_has_a_wave_in_each_of_eight_winters():
    weekly = np.array(counts(seasonal_sample(), "All Islands"))
    is_high = weekly > 10 * np.quantile(weekly, 0.1)
    onsets = [seasonal_sample().date_of(7 * w) for w in np.flatnonzero(is_high[1:] & ~is_high[:-1])]
    assert len(onsets) == 8
    assert {onset.month for onset in onsets} <= {10, 11, 12, 1}


def test_its_newest_week_is_short():
    first = week(seasonal_sample().until(date(2024, 2, 7)), "All Islands", "2024-02-04")
    assert first / week(seasonal_sample(), "All Islands", "2024-02-04") == pytest.approx(
        0.78, abs=0.03
    )


def test_its_islands_are_at_different_stages():
    status = table_of("status", "--data", "sample-seasonal").set_index("region").status
    assert status["East Island (simulated)"] == "growing"
    assert "declining" in status["West Island (simulated)"]
    assert status["Far Rock (simulated)"] == "too few cases"
