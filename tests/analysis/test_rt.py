from datetime import date

import numpy as np
import pytest

from analysis import rt
from analysis.indicators import indicators
from analysis.series import Series
from data_cache.dataset import Dataset, Region


@pytest.fixture(scope="module")
def wave():
    new = 1e5 * np.exp(-(((np.arange(160) - 80) / 30) ** 2))
    place = (Region("Wave", "Wave"),)
    return Series(
        Dataset("wave", date(2020, 1, 1), "", place, np.cumsum(new)[None], summed=True), 0
    )


def crossing(series):
    """The day, with its fraction, on which the series falls through 1."""
    day = int(np.flatnonzero(series.values > 1)[-1])
    above, below = series.values[day : day + 2]
    return series.start.toordinal() + day + (above - 1) / (above - below)


@pytest.mark.parametrize("raw", [True, False])
@pytest.mark.parametrize("delay", [7, 10])
def test_aligned_rt_crosses_one_with_the_total_rate(wave, delay, raw):
    aligned, _ = rt.beside_total_rate(rt.reproduction(wave, raw, {}).cori, delay, raw)
    total_rate = indicators(wave, delay, raw).total_rate.value
    assert crossing(aligned.value) == pytest.approx(crossing(total_rate), abs=1)


def test_the_newest_growth_lies_on_the_lambert_curve(wave):
    growth = rt.newest_growth(rt.reproduction(wave, True, {}).growth_rate, 10)
    numbers, rates = rt.lambert_curve(10, growth.reproduction)
    assert np.interp(growth.reproduction, numbers, rates) == pytest.approx(growth.rate, rel=0.01)
    assert growth.doubling_days == pytest.approx(np.log(2) / growth.rate)
