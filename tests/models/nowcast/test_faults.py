import numpy as np
import pytest

from models.nowcast.faults import dropped_periods, is_rewrite

WEEKDAYS = np.tile([1.3, 1.2, 1.1, 1.0, 1.0, 0.5, 0.3], 6)


def test_a_rewrite_is_large_and_beyond_chance():
    was, now = [1000, 1000, 1000, 6], [700, 800, 1400, 2]
    assert is_rewrite(was, now).tolist() == [True, False, True, False]


def test_an_end_that_drops_away_is_measured():
    counts = 500 * WEEKDAYS
    counts[-5:] *= [0.8, 0.7, 0.5, 0.3, 0.1]
    assert dropped_periods(counts[::-1], 7) == 5
    assert dropped_periods(np.array([400, 1220, 1060, 920, 800.0]), 1) == 1
    assert dropped_periods(np.array([200, 700, 1060, 1000, 990.0]), 1) == 2


@pytest.mark.parametrize("growth", [0.9, 1, 1.1])
def test_weekends_and_steady_trends_are_no_drop(growth):
    assert dropped_periods((5000 * WEEKDAYS * growth ** np.arange(42))[::-1], 7) == 0
    assert dropped_periods((5000 * growth ** (7 * np.arange(6)))[::-1], 1) == 0


@pytest.mark.parametrize("level", [1, 5, 50, 500])
@pytest.mark.parametrize("window", [1, 7])
def test_chance_is_seldom_a_drop(level, window):
    series = np.random.default_rng(0).poisson(level, (300, 42)).astype(float)
    assert np.mean([dropped_periods(counts, window) > 0 for counts in series]) < 0.04


def test_a_few_counts_are_not_judged():
    assert dropped_periods(np.array([0, 100.0, 100]), 7) == 0


def test_a_mild_fall_is_no_drop():
    assert dropped_periods(np.array([7000, 10_000, 10_000, 10_000, 10_000.0]), 1) == 0
