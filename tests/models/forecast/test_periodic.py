import numpy as np
import pandas as pd
import pytest

from models.forecast.periodic.ahead import allowing_for_late_reports
from models.forecast.periodic.averages import Neighbours, earlier_years, fading_mean, smoothed
from models.forecast.periodic.counts import WEEKS_IN_A_YEAR, PeriodCounts, year_end_weeks
from models.forecast.periodic.fitting import PERIOD_LEADS, Examples, PeriodFit, fit_examples
from models.forecast.periodic.predictors import describe_periods
from models.forecast.scores import LEVELS, widened
from tests.forecast_series import FIRST_SATURDAY, winters


def counts_of(values):
    values = np.atleast_2d(np.asarray(values, float))
    ends = np.datetime64(FIRST_SATURDAY) + 7 * np.arange(values.shape[1])
    zeros = np.zeros(values.shape)
    return PeriodCounts(values, WEEKS_IN_A_YEAR, year_end_weeks(ends), len(values), zeros, zeros)


def test_averages_agree_with_pandas_and_by_hand():
    values = np.array([[3, np.nan, 8, 1, np.nan, np.nan, 6, 2]])
    expected = pd.Series(values[0]).ewm(halflife=2.5).mean()
    assert fading_mean(values, 2.5)[0] == pytest.approx(expected.to_numpy())
    assert smoothed(values, 2)[0, :4] == pytest.approx([3, 5.5, 17 / 3, 10 / 3])


def test_earlier_years_meet_at_the_same_date_and_fade():
    mean, years = earlier_years(np.arange(120.0)[None], 52.25)
    assert np.isnan(mean[0, :52]).all()
    assert mean[0, 100] == pytest.approx(100 - 52.25)
    assert mean[0, 150] == pytest.approx((97.75 + 0.85 * 45.5) / 1.85)
    assert years[0, [100, 150]] == pytest.approx([1, 1.85])


def test_the_turn_of_the_year_is_from_21_december_to_13_january():
    days = np.array(["2024-12-20", "2024-12-21", "2025-01-13", "2025-01-14"], "datetime64[D]")
    assert year_end_weeks(days).tolist() == [False, True, True, False]


def test_the_hemispheres_lend_each_other_nothing():
    curves = np.concatenate([winters(2, 200), winters(2, 200, peak_week=31)]) ** 0.25
    likeness = Neighbours.of(curves, 4).likeness
    assert min(likeness[0, 1], likeness[2, 3]) > 0.8
    assert likeness[:2, 2:].max() == likeness.diagonal().max() == 0


def test_seasonality_is_found_where_years_are_alike_and_only_there():
    def seasonality(values):
        return describe_periods(counts_of(values)).usual.seasonality[:, -1].mean()

    unrelated_waves = 1000 * np.exp(np.sin(2 * np.pi * np.arange(260) / 37)) * np.ones((6, 1))
    assert seasonality(winters(6, 260)) > 0.7
    assert seasonality(unrelated_waves) < 0.2


@pytest.mark.parametrize("bump", [-0.4, 0, 0.4])
def test_a_bump_or_a_dip_at_new_year_is_expected_again(bump):
    bumps = describe_periods(counts_of(winters(6, 200, peak_week=20, bump=bump))).bumps
    assert bumps[:, 209].mean() == pytest.approx(0.9 * bump, abs=0.1)
    assert np.abs(bumps[:, 213:250]).max() < 1e-9


def test_a_steady_series_gives_no_reason_for_growth():
    predictors = describe_periods(counts_of(np.full((3, 170), 700)))
    assert np.abs(list(predictors.growth_by(4).values())).max() < 1e-9


def test_only_a_noisy_newest_count_is_taken_to_be_low():
    noisy, steady = 700 + 100 * (-1) ** np.arange(21), np.full(21, 700)
    values = allowing_for_late_reports(counts_of([noisy, steady])).values
    assert values[:, -2:] == pytest.approx(np.array([[600, 824], [700, 700]]))


def test_known_growth_and_lopsided_errors_are_recovered():
    random, leads = np.random.default_rng(0), len(PERIOD_LEADS)
    predictors, noise = random.normal(size=(20_000, 2)), random.normal(size=20_000)
    outcomes = predictors @ [0.7, -0.3] + noise * np.where(noise < 0, 0.2, 0.6)
    seen = Examples(predictors, np.ones((20_000, 1)), outcomes, np.ones(20_000))
    prior = PeriodFit(np.zeros((leads, 2)), np.zeros((leads, 2, 1)), np.zeros((leads, 23)))
    fit = fit_examples([seen] * leads, prior, (1, 1, 1))
    assert fit.growth[0] == pytest.approx([0.7, -0.3], abs=0.03)
    ends = np.exp(fit.spread[0, :, 0]) * fit.shape[0, [1, -2]]
    assert ends == pytest.approx([-1.96 * 0.2, 1.96 * 0.6], rel=0.05)


def test_each_side_of_a_band_has_its_own_scale():
    counts = counts_of(np.full(9, 700))
    predictors = describe_periods(counts)
    spread = np.zeros((len(PERIOD_LEADS), 2, len(predictors.spread)))
    spread[..., 0] = np.log([0.2, 0.6])
    fit = PeriodFit(np.zeros((len(spread), 1)), spread, np.sign(LEVELS - 0.5))
    assert fit.predict(predictors, counts)[1][0, 0, [0, -1]] == pytest.approx([-0.2, 0.6])


def test_independent_errors_add_in_squares():
    three = widened(np.zeros(len(LEVELS)), np.array(0.3))
    assert widened(three, np.array(0.4))[[1, 11, 21]] == pytest.approx([-0.98, 0, 0.98], abs=1e-3)
