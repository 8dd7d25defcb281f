import numpy as np
import pytest

from models.recurrence import Recurrence, random_band


@pytest.mark.parametrize("model", [Recurrence(0.218, 0.355), Recurrence(0.5, 0.3, 4, 2)])
def test_the_variance_agrees_with_a_monte_carlo_run(model):
    given = len(model.coefficients)
    daily = model.iterate(np.linspace(900, 1100, given), 40)
    samples = np.array([random_band(model, daily, seed=seed).sample for seed in range(2000)])
    band = random_band(model, daily)
    assert samples.mean(axis=0) == pytest.approx(daily, rel=0.02)
    assert samples.std(axis=0) == pytest.approx(band.deviation, rel=0.06, abs=1e-6)
    assert band.deviation[given] == pytest.approx(0.2 * daily[given - 1] / np.sqrt(3))
    assert band.upper == pytest.approx(daily + 2 * band.deviation)
    assert band.sample.tolist() == samples[0].tolist()


def test_an_exploding_solution_has_a_finite_band():
    model = Recurrence(2, 0.01, 1)
    band = random_band(model, model.iterate(np.ones(2), 2000), noise=1, width=10)
    assert np.isfinite([band.upper, band.sample]).all() and band.lower.min() == 0
