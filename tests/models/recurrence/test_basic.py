from datetime import date

import numpy as np
import pytest

from models.errors import ModelError
from models.recurrence import Recurrence, fit_basic, select_window, solve
from tests.models.reports import daily_cases


def spring_fit(jhu, name, month, day):
    days = jhu.day_of(date(2020, month, day)), jhu.day_of(date(2020, 6, 1))
    return fit_basic(select_window(daily_cases(jhu, name), *days))


def test_the_papers_countries(jhu):
    germany, us = spring_fit(jhu, "Germany", 3, 30), spring_fit(jhu, "US", 4, 4)
    italy = spring_fit(jhu, "Italy", 3, 26)
    roots = [fit.model.root for fit in (germany, us, italy)]
    assert roots == pytest.approx([0.956, 0.992, 0.967], abs=5e-4)
    objectives = germany.curve.objective, us.curve.objective
    assert objectives == pytest.approx((0.1725, 0.0831), abs=5e-5)
    # The optimum is flat along its valley, and this part of the sum moves in its last digit there.
    assert us.curve.cumulative_error == pytest.approx(0.0046, abs=1e-4)
    assert (germany.at_bound, italy.at_bound, italy.model.infection_rate) == ((), ("a",), 0)


@pytest.mark.parametrize(
    "truth",
    [Recurrence(0.218, 0.355), Recurrence(0.79, 0.077), Recurrence(0.5, 0.4, 5, 2)],
)
def test_known_rates_are_recovered(truth):
    initial = np.random.default_rng(0).uniform(500, 1500, len(truth.coefficients))
    window = select_window(truth.iterate(initial, 50), 0)
    found = fit_basic(window, truth.latent, truth.spread).model
    assert found.infection_rate == pytest.approx(truth.infection_rate, abs=2e-3)
    assert found.isolation_rate == pytest.approx(truth.isolation_rate, abs=2e-3)


def best_on_grid(window):
    grid = np.meshgrid(np.linspace(0, 2, 201), np.linspace(0.01, 0.99, 99))
    infection, isolation = (axis.ravel() for axis in grid)
    path = [np.full(len(infection), value) for value in window.initial(8)]
    while len(path) < len(window.daily):
        path.append((1 - isolation) * path[-1] + infection * path[-8])
    return window.objective(np.array(path)).min()


def test_no_worse_than_a_dense_grid(jhu):
    for name in ("Belgium", "Brazil", "Japan", "Sweden", "Kenya", "Iceland"):
        for end in (90, 300, 550, 800):
            window = select_window(daily_cases(jhu, name), end=end)
            assert fit_basic(window).curve.objective <= best_on_grid(window) + 1e-6


def test_extreme_rates_stop_instead_of_overflowing():
    window = select_window(np.full(1200, 1e5), 0)
    curve = solve(Recurrence(2, 0.01, 1), window, horizon=730)
    assert curve.capped and np.isfinite([*curve.cumulative, curve.objective]).all()
    assert fit_basic(window, 1).model.root == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("new", "reason"), [(np.ones(10), "at least 13 days"), (np.arange(30) // 20, "no cases")]
)
def test_windows_that_cannot_seed_a_solution(new, reason):
    with pytest.raises(ModelError, match=reason):
        fit_basic(select_window(new.astype(float), 0))
