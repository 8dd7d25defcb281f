import numpy as np
import pytest
from numpy.testing import assert_allclose

from models.nowcast.ladder import completeness
from tests.late_reports import SLOW, WEEKLY, reports, triangle, vintages


def steady(shares, periods=80, regions=1, level=10_000):
    return vintages(reports(np.full((regions, periods), level), shares, seed=None))


@pytest.mark.parametrize(("shares", "period_days"), [(SLOW, 1), (WEEKLY, 7), (WEEKLY, 31)])
def test_steady_delays_are_recovered_exactly(shares, period_days):
    found = completeness(triangle(steady(shares), period_days))[-1, 0]
    assert_allclose(found[: len(shares)], shares)
    assert_allclose(found[len(shares) :], 1)


def test_downward_revisions_give_a_share_above_one():
    shares = (1.1, 1.04, 1.0)
    assert_allclose(completeness(triangle(steady(shares), 7))[-1, 0, :3], shares)


def test_a_weekday_without_reports_is_learned():
    cube = steady(SLOW, 120)
    for sunday in range(6, 120, 7):
        cube[sunday, :, :sunday] = cube[sunday - 1, :, :sunday]
    found = completeness(triangle(cube))
    # Saturday's count has stood still on Sunday, and has caught up on Monday.
    assert found[118, 0, 1] == pytest.approx(SLOW[0], abs=0.04)
    assert found[119, 0, 1] == pytest.approx(SLOW[1], abs=0.04)
    assert found[119, 0, 2] == pytest.approx(SLOW[2], abs=0.04)


def test_a_large_region_has_its_own_delays_and_a_tiny_one_borrows():
    usual, prompt = steady(WEEKLY, 40, regions=8), steady((0.9, 0.96, 0.99, 1), 40)
    tiny = steady((0.9, 0.96, 0.99, 1), 40, level=0.05)
    found = completeness(triangle(np.concatenate([usual, prompt, tiny], axis=1), 7))[-1, :, 0]
    assert_allclose(found[[0, 8, 9]], [0.7, 0.9, 0.73], atol=0.03)


def test_a_change_of_pace_is_followed_within_a_week():
    slower = (0.15, 0.3, 0.5, *SLOW[3:])
    known = reports(np.full((1, 100), 10_000), SLOW, seed=None)
    known[:, 90:] = reports(np.full((1, 10), 10_000), slower, seed=None)
    assert completeness(triangle(vintages(known)))[-1, 0, 1] == pytest.approx(0.3, abs=0.07)


@pytest.mark.parametrize(
    "missed",
    [
        [70, 71, 72, 77],
        [day for day in range(80) if day % 7 in (5, 6)],
        np.arange(80)[np.arange(80) % 7 != 2],
    ],
    ids=["some", "weekends", "all but one a week"],
)
def test_missed_releases_leave_the_delays_as_they_are(missed):
    found = completeness(triangle(steady(SLOW), missed=missed))[79, 0]
    assert_allclose(found[: len(SLOW)], SLOW, atol=0.03)


@pytest.mark.parametrize("factor", [0.04, 25])
@pytest.mark.parametrize("periods", [slice(None), slice(27, 28)], ids=["all", "the newest"])
def test_a_faulty_release_teaches_little(factor, periods):
    cube = steady(WEEKLY, 30)
    cube[27, :, periods] *= factor
    found = completeness(triangle(cube, 7))[-1, 0, :4]
    assert_allclose(found, WEEKLY, atol=0.1 if periods.start else 1e-9)


def test_the_correction_of_months_of_low_releases_is_no_delay():
    cube = steady((1.0,), 40)
    cube[:38, :, 20:] *= 0.04
    assert_allclose(completeness(triangle(cube, 7))[38:], 1)


def test_a_first_release_that_was_far_too_high_is_not_learned_from():
    cube = steady(WEEKLY, 4)
    cube[0] *= 2.5
    assert completeness(triangle(cube, 7))[-1, 0, 0] == pytest.approx(WEEKLY[0], abs=0.03)
