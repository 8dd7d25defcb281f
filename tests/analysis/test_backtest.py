from datetime import timedelta

import numpy as np
import pytest

from analysis.backtest import backtest, forecast_record, reported_weeks
from analysis.forecast import MODELS, forecast_region
from models.errors import ModelError
from tests.forecast_series import SUNDAY, dataset_of, reported_on, waves

DATASET = dataset_of(np.cumsum(waves(20, 350), axis=-1))


def sundays(weeks):
    return [SUNDAY + timedelta(weeks=week) for week in weeks]


def saturdays(weeks):
    return [sunday - timedelta(days=1) for sunday in sundays(weeks)]


def test_the_default_beats_no_change_on_waves_and_covers_as_stated():
    dates, done = sundays(range(20, 46, 2)), []
    default, baseline = backtest(DATASET, range(20), dates, ("default", "baseline"), done.append)
    assert done == dates
    assert default.overall.forecasts == 20 * 13 * 4
    assert default.overall.relative_log_wis < 0.8
    assert default.overall.coverage == pytest.approx({50: 0.5, 80: 0.8, 95: 0.95}, abs=0.1)
    assert (baseline.overall.relative_wis, baseline.overall.relative_log_wis) == (1, 1)


def test_only_weeks_inside_the_dataset_are_scored():
    known = DATASET.until(SUNDAY + timedelta(weeks=32, days=5))
    (scores,) = backtest(known, [0], sundays([-1, 30, 40]), ["default"])
    assert [score.forecasts for score in scores.by_horizon] == [1, 1, 0, 0]
    assert scores.by_horizon[3].relative_wis is None
    assert scores.by_horizon[3].coverage == {}


def test_a_week_counts_once_all_its_reports_are_in():
    daily = np.cumsum(np.full(28, 10.0))
    stopped = np.where(np.arange(28) < 24, daily, np.nan)
    weekly_rows = reported_on(np.full(28, 10.0), [3], np.nan)
    silent = np.minimum(daily, 210)
    dataset = dataset_of([daily, stopped, weekly_rows, silent])
    np.testing.assert_array_equal(
        reported_weeks(dataset, range(4), saturdays([3, 4])),
        [[70, 70], [70, np.nan], [70, 70], [70, np.nan]],
    )


def test_the_record_holds_the_forecasts_as_they_were_made():
    record = forecast_record(DATASET, 5)
    assert record.origins == tuple(sundays(range(34, 50)))
    assert record.week_ends[-1][0] == DATASET.end
    assert record.observed[-1, 0] == DATASET.totals[5, -1] - DATASET.totals[5, -8]
    assert np.isnan(record.observed[-1, 1:]).all()
    for model in MODELS:
        made = forecast_region(DATASET.until(record.origins[2]), 5, model)
        np.testing.assert_array_equal(record.quantiles[model][2], made.weekly)
    assert [bool(scores.overall.coverage) for scores in record.scores] == [True, True, False, False]


@pytest.mark.parametrize("days", [1, 6, 20])
def test_a_series_too_short_for_a_record_says_so(days):
    with pytest.raises(ModelError, match="No past forecast can be scored"):
        forecast_record(dataset_of(DATASET.totals[:1, :days]), 0)
