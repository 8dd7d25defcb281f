import numpy as np
import pytest
from scipy.optimize import approx_fprime

from benchmarks.alert_examples import examples_of, simulated
from benchmarks.alert_learning import cost_of_alerts, cross_entropy, descend
from models.signs import read_signs
from models.surge.network import Network
from tests.by_period import counts_by


def chance(values, cadence="weekly", **subject):
    return read_signs(counts_by(values, cadence, **subject)).surge_chance[0, -1]


def after_growth(factor, periods=4, flat=20):
    return 500 * np.cumprod([1] * flat + [factor] * periods)


def test_the_chance_rises_with_growth():
    falling, flat, slow, steep = (chance(after_growth(f)) for f in (0.8, 1, 1.15, 1.7))
    assert max(falling, flat) < 0.1 < slow < 0.3 and steep > 0.4
    assert chance(after_growth(1.08, 28, 140), "daily") > 0.5


def test_a_rates_chance_does_not_depend_on_its_unit():
    values = after_growth(1.4)
    assert chance(values, unit="%") == chance(values / 2**20, unit="%") > 0.3


def test_there_is_no_chance_for_few_old_or_monthly_counts():
    assert np.isnan(chance([9] * 20))
    assert np.isnan(chance([500] * 20, silence=22))
    assert np.isnan(chance([500] * 20, "monthly"))


def test_the_network_by_hand():
    network = Network(np.array([[0.5, -1, 0.25]]), np.array([[2.0, -0.2]]))
    # The unit's sum is 0.75, its value 0.6, and the output's sum 1.
    assert network.chances(np.array([[3.0], [1.0]])).item() == 0.731


def test_learning_recovers_a_known_chance():
    random = np.random.default_rng(0)
    features = random.normal(size=(1, 4000)).astype(np.float32)
    truth = 1 / (1 + np.exp(1 - features))
    loss = cross_entropy(random.random(truth.shape) < truth, np.ones(truth.shape))
    guess = Network(random.normal(0, 0.2, (3, 2)), random.normal(0, 0.2, (1, 4)))
    assert np.abs(descend(guess, features, [loss], 1, 100).chances(features) - truth).mean() < 0.02


def test_the_cost_of_alerts_counts_false_starts_and_has_the_right_slope(monkeypatch):
    examples = examples_of(simulated(7, 16), 1, 1)
    examples = examples.only(examples.stretch >= 0)
    sums = np.random.default_rng(0).normal(size=len(examples.stretch))
    loss = cost_of_alerts(examples)
    by_steps = approx_fprime(sums, lambda each: loss(each[None])[0], 1e-6)
    assert loss(sums[None])[1][0] == pytest.approx(by_steps, abs=1e-4)

    monkeypatch.setattr("benchmarks.alert_learning.DAY_COSTS", np.zeros(4))
    possible = examples.only(examples.beyond_chance)
    false_starts = possible.quiet[np.unique(possible.stretch, return_index=True)[1]].sum()
    assert cost_of_alerts(examples)(np.full((1, len(sums)), 50.0))[0] == pytest.approx(false_starts)
    assert false_starts > 0


def test_last_years_rise_at_this_time_raises_the_chance():
    def after(last_year):
        return chance([500, *last_year, *[500] * 47, 600, 750])

    assert after([100, 200, 400, 500, 500]) > after([2500, 1200, 600, 500, 500]) + 0.1
