import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from models.nowcast.calibration import Track, calibrate, track_of
from models.nowcast.ladder import completeness
from models.nowcast.level import expected_counts
from models.nowcast.triangle import window_sums
from tests.late_reports import SLOW, WEEKLY, reports, triangle, vintages

LEVELS = np.array([0.025, 0.25, 0.5, 0.75, 0.975])


def track(cube, period_days):
    known = triangle(cube, period_days)
    return track_of(known, expected_counts(known, completeness(known)), known.window)


def newest_quantiles(past, step):
    found = calibrate(past, step)
    median = past.reported[step, 0] + found.trust[0] * past.rest[step, 0]
    return median[:, None] + found.offsets(LEVELS)[0], found.deviation[0]


@pytest.mark.parametrize(("shares", "period_days", "first"), [(SLOW, 1, 40), (WEEKLY, 7, 10)])
def test_bands_cover_simulated_truths_of_every_size(shares, period_days, first):
    wave = np.exp(np.sin(np.arange(110) / 15))
    known = reports(np.geomspace(5, 500, 16)[:, None] * wave, shares)
    past = track(vintages(known), period_days)
    truth = window_sums(known[:, ::-1, -1], past.width)[:, ::-1].T[first - past.width + 1 :]
    bands, deviations = map(
        np.array, zip(*(newest_quantiles(past, step) for step in range(first, 110)), strict=True)
    )
    below = (truth[..., None] < bands).mean(axis=(0, 1))
    assert 0.93 < below[4] - below[0] < 0.995
    assert 0.45 < below[3] - below[1] < 0.65
    assert below[2] == pytest.approx(0.5, abs=0.06)
    assert np.std((truth - bands[..., 2]) / deviations) == pytest.approx(0.9, abs=0.12)


def test_a_region_with_erratic_reports_gets_the_wider_band():
    known = reports(np.full((10, 40), 1000), WEEKLY)
    known[0, :, 0] *= np.random.default_rng(1).uniform(0.7, 1.25, 40)
    _, deviation = newest_quantiles(track(vintages(known), 7), 39)
    assert deviation[0] > 2.5 * deviation[1:].max()


def test_rare_lumps_earn_no_correction_and_no_band():
    known = reports(np.full((20, 40), 300), (1.0, 1.0))
    known[np.random.default_rng(2).random((20, 40)) < 0.03, 1] += 90
    past = track(vintages(known), 7)
    assert (past.rest[39, 0] > 0).any()
    assert_array_equal(newest_quantiles(past, 39)[0], np.repeat(known[:, -1, :1], 5, axis=1))


def test_a_late_source_is_never_sure_of_its_older_counts():
    past = track(vintages(reports(np.full((1, 90), 10_000), SLOW, seed=None)), 1)
    # The 97.5th percentile of a Cauchy variable is 12.706, and half of the 40 days are left.
    assert_allclose(
        calibrate(past, 89).offsets(LEVELS)[20, 0, -1], 70_000 * 0.005 * 12.706 / 2**0.5, rtol=1e-4
    )


def test_a_few_days_of_revisions_tell_the_error_of_twenty():
    steps, delays = np.ogrid[:5, :21]
    walks = np.random.default_rng(0).normal(size=(25, 21, 500)).cumsum(axis=1)
    reported = 1000 + walks[steps - delays + 20, delays]
    variance = np.broadcast_to(20.0 - delays[..., None], reported.shape)
    past = Track(reported, 0 * reported, variance, np.ones(5, bool), width=1, daily=True)
    assert calibrate(past, 4).deviation[0].mean() == pytest.approx(1.15 * 20**0.5, rel=0.06)
