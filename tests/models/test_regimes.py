from itertools import pairwise

import numpy as np
import pytest

from data_cache.belgium import TOTALS
from models.errors import ModelError
from models.hit import project
from models.regimes import fit_regimes, forecast_errors

BELGIUM = np.array(TOTALS, float)
MARCH_19 = 18


@pytest.mark.parametrize("start", [0, MARCH_19 + 1])
def test_belgium_takes_few_regimes_for_a_small_error(start):
    fit = fit_regimes(BELGIUM, 10, start=start)
    assert sum(regime.end > MARCH_19 for regime in fit.regimes) <= 10
    assert fit.median_error <= 0.005
    replayed = project(BELGIUM[: start + 10], fit.daily_rate[start:-10], 10)
    assert fit.projected[start + 10 :] == pytest.approx(replayed)


def test_true_forecasts_miss_by_more():
    errors = forecast_errors(BELGIUM, 10, start=MARCH_19)
    assert [error.horizon for error in errors] == [1, 7, 10]
    assert errors[0].total == pytest.approx(0.0035, abs=5e-5)
    assert [error.total for error in errors[1:]] == pytest.approx([0.021, 0.041], abs=5e-4)
    assert all(error.new > 5 * error.total for error in errors)


@pytest.mark.parametrize("earlier_cases", [0, 1e8])
def test_known_regimes_are_recovered_however_large_the_total(earlier_cases):
    past = earlier_cases + np.cumsum(np.full(20, 1e4))
    totals = np.append(past, project(past, [0.15] * 30 + [0.07] * 30 + [0.12] * 30, 10))
    regimes = fit_regimes(totals, 10, start=10).regimes
    assert [regime.start for regime in regimes] == [10, 40, 70]
    assert [regime.daily_rate for regime in regimes] == pytest.approx([0.15, 0.07, 0.12], abs=1e-6)
    assert [regime.mode for regime in regimes] == ["propagation", "recession", "propagation"]


def test_later_reports_change_only_the_newest_regime():
    whole = fit_regimes(BELGIUM, 10).regimes
    for days in range(12, len(BELGIUM)):
        closed = fit_regimes(BELGIUM[:days], 10).regimes[:-1]
        assert closed == whole[: len(closed)]


def test_three_years_of_real_counts(jhu):
    for totals in jhu.totals[jhu.totals[:, -1] > 100_000][::4]:
        fit = fit_regimes(totals, 10)
        assert fit.median_error < 0.01 and np.isfinite(fit.largest_error)
        assert all(a.start + 6 <= a.end < b.start for a, b in pairwise(fit.regimes))


@pytest.mark.parametrize("totals", [np.zeros(50), BELGIUM[:5], np.full(30, np.nan)])
def test_nothing_to_fit(totals):
    with pytest.raises(ModelError, match="reports"):
        fit_regimes(totals, 10)
