import numpy as np
import pytest

from models.artefacts import adjust
from models.forecast.features import describe
from models.forecast.learning import PRIOR_SHAPE, error_quantiles, learn
from models.forecast.scores import LEVELS, interval


def growing_at(rates, days=200):
    return adjust(np.cumsum(1e6 * np.exp(np.outer(rates, np.arange(days)) / 7), axis=-1))


def predict(fit, series):
    return fit.predict(describe(series, series.last_report[:, -1:]))


def test_without_examples_growth_is_damped_and_errors_grow_with_the_lead():
    growth, offsets = predict(learn(growing_at([])), growing_at([0.1], days=30))
    assert 0.05 < growth[0, 0] < 0.1
    assert growth[0, 0] < growth[0, 3] < 0.3
    assert (np.diff(offsets[0, :, -1]) > 0).all()


def test_a_pool_in_which_growth_lasts_teaches_that_it_does():
    series = growing_at([0.1])
    growth, offsets = predict(learn(growing_at(np.linspace(-0.2, 0.2, 60))), series)
    assert growth[0, 3] == pytest.approx(0.4, abs=0.04)
    assert offsets[0, 3, -1] < predict(learn(growing_at([])), series)[1][0, 3, -1] / 3


def test_the_errors_of_a_random_walk_are_recovered():
    steps = np.random.default_rng(0).normal(0, 0.05, (60, 500))
    pool = adjust(np.cumsum(1e6 * np.exp(np.cumsum(steps, axis=-1)), axis=-1))
    _, upper = interval(predict(learn(pool), pool)[1][:, 3], 95)
    # The mean of days 22 to 28 of the walk has the variance of about 24 steps.
    assert upper.mean() == pytest.approx(1.96 * 0.05 * np.sqrt(24), rel=0.15)


def test_error_quantiles_move_from_the_prior_to_the_errors():
    errors = np.linspace(-1, 1, 100_000)
    assert error_quantiles(errors, np.ones(len(errors)), PRIOR_SHAPE) == pytest.approx(
        2 * LEVELS - 1, abs=0.01
    )
    few = error_quantiles(np.array([-1.0, 1.0]), np.ones(2), PRIOR_SHAPE)
    assert few == pytest.approx(PRIOR_SHAPE, rel=0.05)
