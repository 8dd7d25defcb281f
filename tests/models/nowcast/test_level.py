import numpy as np
import pytest
from numpy.testing import assert_allclose

from models.nowcast.ladder import completeness
from models.nowcast.level import expected_counts
from tests.late_reports import SLOW, WEEKLY, reports, triangle, vintages

WEEKDAYS = np.tile([1.3, 1.2, 1.1, 1.0, 1.0, 0.8, 0.6], 12)


def newest(cube, period_days=1):
    known = triangle(cube, period_days)
    return expected_counts(known, completeness(known))[-1, 0]


@pytest.mark.parametrize("growth", [0.96, 1, 1.04])
def test_a_steady_trend_with_weekdays_is_completed(growth):
    truth = 50_000 * WEEKDAYS * growth ** np.arange(84)
    found = newest(vintages(reports([truth], SLOW, seed=None)))
    assert_allclose(found[:14], truth[:-15:-1], rtol=0.02)


def test_the_weekly_estimate_is_the_stated_formula():
    # m = 1000.5 and p = 0.7, so β = 300.15 × 0.0436 / (700.35 × 0.0706 + 1) = 0.25942.
    found = newest(vintages(reports([[1000] * 20 + [1500]], WEEKLY, seed=None)), 7)
    assert found[0] == pytest.approx(1050 + 300.15 + 0.25942 * (1050 - 700.35), abs=0.05)


def test_a_few_early_reports_are_not_multiplied_up():
    cube = vintages(reports(np.full((1, 84), 200), (0.01, 0.6, 1), seed=None))
    for early in (0, 8):
        cube[-1, 0, -1] = early
        assert newest(cube)[0] == pytest.approx(200, rel=0.1)


def test_complete_counts_stay_as_they_are():
    truth = np.random.default_rng(0).poisson(30, (1, 60))
    assert_allclose(newest(vintages(truth[..., None].astype(float))), truth[0, :-48:-1])


def test_a_week_of_which_little_is_in_carries_on_half_the_growth():
    cube = vintages(reports([10_000 * 1.44 ** np.arange(12)], (0.003, 1), seed=None))
    assert newest(cube, 7)[0] == pytest.approx(10_000 * 1.44**10 * 1.29, rel=0.04)
