import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data_cache.belgium import TOTALS
from models.dynamics import dynamics, growth_root, root_bounds, total_bounds
from models.errors import ModelError
from models.hit import project

BELGIUM = np.array(TOTALS, float)
delays = st.integers(1, 21)
histories = st.lists(st.integers(0, 1000), min_size=1, max_size=30).map(
    lambda new: np.cumsum(new, dtype=float)
)


def test_roots_for_the_belgian_rates():
    roots = [growth_root(rate, 10) for rate in (0.243, 0.11, 0.1, 0.079, 0.06)]
    assert roots == pytest.approx([1.205512, 1.017715, 1, 0.959287, 0.916485], abs=5e-7)


def test_belgium_in_the_long_run():
    falling, level, rising = (dynamics(BELGIUM, rate, 10) for rate in (0.079, 0.1, 0.243))
    assert (falling.mode, level.mode, rising.mode) == ("recession", "stagnation", "propagation")
    assert falling.final_size == pytest.approx(62397.586, abs=5e-4)
    assert level.stagnation_level == pytest.approx(194.127, abs=5e-4)
    assert falling.root**falling.halving_days == pytest.approx(0.5)
    assert rising.root**rising.doubling_days == pytest.approx(2)
    assert level.doubling_days is level.halving_days is rising.final_size is None
    assert level.safe_daily_count == (58381 - 56235) / 10


def test_a_rate_of_zero_ends_the_epidemic_at_once():
    stopped = dynamics(BELGIUM, 0, 10)
    assert (stopped.root, stopped.final_size, stopped.halving_days) == (0, 58381, None)


@given(st.floats(1e-4, 3), delays)
def test_the_root_solves_its_equation_within_its_bounds(rate, delay):
    root = growth_root(rate, delay)
    low, high = root_bounds(rate, delay)
    assert root**delay == pytest.approx(rate * sum(root**power for power in range(delay)))
    assert low - 1e-12 <= root <= high + 1e-12


@given(histories, st.floats(0, 0.9), delays)
def test_limits_agree_with_iteration(totals, total_rate, delay):
    ahead = dynamics(totals, total_rate / delay, delay)
    assert ahead.final_size == pytest.approx(
        project(totals, [total_rate / delay] * 3000, delay)[-1]
    )
    level = np.diff(project(totals, [1 / delay] * 1000, delay))[-1]
    assert ahead.stagnation_level == pytest.approx(level, abs=1e-6)


@given(histories, st.floats(0, 1.2), delays)
def test_residuals_and_totals_stay_within_their_bounds(totals, total_rate, delay):
    rate = total_rate / delay
    path = project(totals, [rate] * 40, delay)
    ahead = dynamics(totals, rate, delay)
    residuals = path[1:] - ahead.root * path[:-1]
    assert ahead.residual_bounds[0] - 1e-5 <= residuals.min()
    assert residuals.max() <= ahead.residual_bounds[1] + 1e-5
    low, high = total_bounds(totals, rate, delay, 40)
    assert (low - 1e-4 <= path).all() and (path <= high + 1e-4).all()


@given(st.floats(1.05, 3), st.integers(2, 21))
def test_growth_from_one_case_obeys_lemma_5(total_rate, delay):
    rate = total_rate / delay
    opening = (1 + rate) ** np.arange(delay + 1)
    ahead = dynamics(opening, rate, delay)
    growth = ahead.root ** np.arange(1, 16)
    low, high = total_bounds(opening, rate, delay, 15)
    assert (growth * opening[-1] <= low).all()
    assert (high <= growth * (opening[-1] + ahead.residual_bounds[1] / (ahead.root - 1))).all()


@pytest.mark.parametrize(("last", "reason"), [(np.nan, "last 10 days"), (0, "total fell")])
def test_unusable_totals_are_declined(last, reason):
    with pytest.raises(ModelError, match=reason):
        dynamics(np.append(BELGIUM, last), 0.1, 10)
