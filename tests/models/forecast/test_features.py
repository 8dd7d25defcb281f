import numpy as np
import pytest

from models.artefacts import adjust
from models.forecast.features import describe
from tests.forecast_series import waves


def described(new, day):
    return describe(adjust(np.cumsum(np.atleast_2d(new), axis=-1)), np.array([[day]]))


def test_steady_growth_is_seen_through_a_weekday_pattern():
    days = np.arange(100)
    trend = described(1e4 * np.exp(0.02 * days) * np.where(days % 7 < 2, 0.5, 1), 99).trend
    assert trend["growth"] == pytest.approx(0.14, abs=1e-3)
    assert trend["trusted growth"] == pytest.approx(0.14, abs=1e-3)
    assert trend["last four days"] == pytest.approx(0, abs=1e-3)


def test_erratic_counts_are_trusted_less():
    scatter = np.random.default_rng(0).uniform(0.2, 1.8, 100)
    trend = described(1e4 * np.exp(0.05 * np.arange(100)) * scatter, 99).trend
    assert 0 < trend["trusted growth"] / trend["growth"] < 0.3


def test_a_past_day_is_described_as_it_was_then():
    new = waves(1, 300)
    then, now = described(new[:, :201], 200), described(new, 200)
    assert then.trend == now.trend
    assert then.spread == now.spread
