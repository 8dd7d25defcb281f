from datetime import date

import numpy as np
import pytest
from scipy.special import gammaincinv

from models.cori import days_after_total_rate, estimate_rt, gamma_quantile, serial_interval
from models.errors import ModelError
from models.hit import reconstruct
from tests.models.reports import daily_cases


def test_serial_interval_is_that_of_epiestim():
    weights = serial_interval()
    assert weights[:4] == pytest.approx([0, 0.016812, 0.118744, 0.195165], abs=5e-7)
    assert (weights.sum(), weights @ np.arange(len(weights))) == pytest.approx((1, 4.8))


def test_italy_agrees_with_epiestim(jhu):
    rt = estimate_rt(daily_cases(jhu, "Italy"))
    days = [jhu.day_of(date(*day)) for day in ((2020, 3, 15), (2020, 10, 15), (2021, 12, 28))]
    assert rt.mean[days] == pytest.approx([1.9815634, 1.5653197, 1.4623465], abs=1e-7)
    assert (rt.low[days[0]], rt.high[days[0]]) == pytest.approx((1.9522057, 2.0111371), abs=1e-7)


@pytest.mark.parametrize("level", [0.025, 0.975])
def test_fast_quantiles_match_exact_ones(level):
    shapes = np.geomspace(1, 1e8, 500)
    assert gamma_quantile(shapes, level) == pytest.approx(gammaincinv(shapes, level), rel=1e-7)


def test_the_interval_covers_a_known_reproduction_number():
    random, weights = np.random.default_rng(0), serial_interval()[1:]
    new = np.zeros((400, 40))
    new[:, 0] = 200
    for day in range(1, 40):
        new[:, day] = random.poisson(1.3 * new[:, day - 1 :: -1] @ weights[:day])
    rt = estimate_rt(new)
    assert 0.92 <= np.mean((rt.low[:, -1] < 1.3) & (rt.high[:, -1] > 1.3)) <= 0.98


def test_unknown_days_blank_only_their_own_region_and_weeks():
    new = np.full((2, 100), 500.0)
    new[0, 50] = np.nan
    rt = estimate_rt(new, from_zero=False)
    assert np.isnan(rt.mean[0, 50:57]).all() and np.isnan(rt.mean[:, :14]).all()
    assert rt.mean[0, 75:] == pytest.approx(1, abs=0.01)
    assert rt.mean[1, 20:] == pytest.approx(1, abs=0.01)


def test_without_cases_the_prior_is_marked_unreliable():
    rt = estimate_rt(np.zeros(30))
    assert rt.mean[-1] == 5 and not rt.reliable.any()


def test_alignment_brings_the_peaks_together():
    new = 1e4 * np.exp(np.cumsum(0.02 * np.exp(-(((np.arange(200) - 100) / 20) ** 2))))
    cori = np.nanargmax(estimate_rt(new, from_zero=False).mean[50:])
    total_rate = np.nanargmax(reconstruct(new, 10, from_zero=False).total_rate[50:])
    assert abs(cori - days_after_total_rate(10) - total_rate) <= 1


def test_a_serial_interval_of_one_day_is_declined():
    with pytest.raises(ModelError, match="serial interval must be between"):
        serial_interval(1, 2)
