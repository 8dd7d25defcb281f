import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data_cache.belgium import TOTALS
from models.growth import doubling_time
from models.hit import reconstruct
from models.rt import (
    activity_ratio,
    growth_from_reproduction,
    growth_rate,
    reproduction_from_growth,
)

BELGIUM = np.diff(TOTALS, prepend=0.0)


@given(st.integers(1, 21))
def test_activity_ratio_is_the_daily_rate_scaled_and_delayed(delay):
    rates = reconstruct(BELGIUM, delay).daily_rate
    assert activity_ratio(BELGIUM, delay)[delay:] == pytest.approx(delay * rates[:-delay])


def test_growth_rate_is_the_log_linear_slope():
    slope = np.polyfit(np.arange(14), np.log(BELGIUM[20:34]), 1)[0]
    assert growth_rate(BELGIUM, window=14, smoothing=1)[33] == pytest.approx(slope)


def test_empty_weekends_do_not_bias_growth():
    rates = np.array([[0.05], [-0.03]])
    new = 1000 * np.exp(rates * np.arange(42)) * np.tile([3, 1, 1, 1, 1, 0, 0], 6)
    found = growth_rate(new)
    assert np.isnan(found[:, :12]).all()
    assert np.abs(found[:, 12:] - rates).max() < 0.02
    assert found[:, 14:].mean(axis=1) == pytest.approx(rates[:, 0])


def test_doubling_and_halving_times():
    found = doubling_time(np.array([np.log(2) / 5, -np.log(2) / 8, 0, np.nan]))
    np.testing.assert_allclose(found, [5, -8, np.nan, np.nan])


def test_lambert_relation_on_both_branches():
    found = growth_from_reproduction([0.8, 1.353, 2.5, 1, 0], 10)
    np.testing.assert_allclose(found, [-0.043084, 0.063851, 0.223161, 0, np.nan], atol=5e-7)


@given(st.floats(0.01, 20) | st.floats(0.98, 1.02), st.integers(1, 30))
def test_the_relation_goes_both_ways(reproduction, duration):
    growth = growth_from_reproduction(reproduction, duration)
    assert reproduction_from_growth(growth, duration) == pytest.approx(reproduction, rel=1e-9)
