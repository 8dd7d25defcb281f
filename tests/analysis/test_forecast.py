from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.forecast import (
    MODELS,
    Forecast,
    band,
    forecast_region,
    forecast_regions,
    median,
    week_ends,
)
from benchmarks.forecast_hub import score_hub
from data_cache.dataset import Region
from models.errors import ModelError
from tests.forecast_series import SUNDAY, dataset_of, reported_on, waves

TOTALS = np.cumsum(waves(12, 300), axis=-1)


def same(one, other):
    return np.array_equal(one.daily, other.daily) and np.array_equal(one.weekly, other.weekly)


def assert_sound(forecast):
    assert forecast.dates[-1] == forecast.as_of + timedelta(days=28)
    assert forecast.weekly.shape == (4, 23)
    for quantiles in (forecast.daily, forecast.weekly):
        assert np.isfinite(quantiles).all()
        assert (quantiles >= 0).all()
        assert (np.diff(quantiles, axis=-1) >= 0).all()


def row_of(dataset, name):
    return [region.name for region in dataset.regions].index(name)


@pytest.mark.parametrize(("day", "first_end"), [(7, 13), (12, 13), (13, 20)])
def test_the_first_week_ends_on_the_first_saturday_after_the_as_of_date(day, first_end):
    first = date(2021, 3, first_end)
    assert week_ends(date(2021, 3, day)) == tuple(first + timedelta(weeks=h) for h in range(4))


def test_the_days_since_the_last_report_are_bridged():
    whole = dataset_of(TOTALS)
    forecast = forecast_region(whole.until(whole.end + timedelta(days=20)), 0)
    assert forecast.last_report == whole.end
    assert forecast.dates[0] == whole.end + timedelta(days=1)
    assert_sound(forecast)
    with pytest.raises(ModelError, match="21 days old"):
        forecast_region(whole.until(whole.end + timedelta(days=21)), 0)


@pytest.mark.parametrize("model", MODELS)
def test_altering_removing_or_appending_later_data_changes_nothing(model):
    as_of = SUNDAY + timedelta(days=199)
    altered = TOTALS.copy()
    altered[:, 200:] *= 50
    newcomer = np.where(np.arange(300) < 200, np.nan, altered[0])
    expected = forecast_region(dataset_of(TOTALS[:, :200]), 3, model)
    for totals in (TOTALS, altered, np.vstack([altered, newcomer])):
        assert same(forecast_region(dataset_of(totals).until(as_of), 3, model), expected)
    assert not same(forecast_region(dataset_of(altered[:, :201]), 3, model), expected)


@pytest.mark.parametrize("model", MODELS)
def test_a_region_has_the_same_forecast_alone_and_among_all(model):
    totals = TOTALS[:6].copy()
    totals[1, 250:] = np.nan
    totals[2] = reported_on(np.diff(totals[2], prepend=0), [4])
    together = forecast_regions(dataset_of(totals), range(6), model)
    assert isinstance(together.pop(1), ModelError)
    for row, forecast in together.items():
        assert same(forecast_region(dataset_of(totals), row, model), forecast)


@pytest.mark.parametrize(
    ("stranger", "is_pooled"),
    [({}, True), ({"simulated": True}, False), ({"kind": "aggregate"}, False)],
)
def test_simulated_regions_and_aggregates_teach_real_regions_nothing(stranger, is_pooled):
    alone = dataset_of(TOTALS[:3])
    regions = [*alone.regions, replace(Region("Other", "Other"), **stranger)]
    joined = dataset_of(TOTALS[:4], regions)
    assert same(forecast_region(alone, 0), forecast_region(joined, 0)) != is_pooled
    assert_sound(forecast_region(joined, 3))


def test_one_short_series_gets_wider_bands_than_a_long_one():
    def width(days):
        weekly = forecast_region(dataset_of(np.cumsum(np.full(days, 100.0))), 0).weekly[3]
        assert median(weekly) == pytest.approx(700, rel=0.02)
        lower, upper = band(weekly, 95)
        return upper / lower

    assert width(21) > 9
    assert width(21) > 2 * width(420)


@pytest.mark.parametrize("between", [0, np.nan])
def test_weekly_reports_of_a_flat_epidemic_give_a_flat_forecast(between):
    forecast = forecast_region(dataset_of(reported_on(np.full(141, 100.0), [3], between)), 0)
    assert median(forecast.weekly) == pytest.approx(700, rel=0.05)
    assert median(forecast.daily) == pytest.approx(100, rel=0.05)


@given(
    st.lists(
        st.one_of(st.sampled_from([0, np.nan]), st.integers(-50, 500), st.integers(0, 10**9)),
        min_size=1,
        max_size=30,
    ),
    st.integers(1, 6),
    st.booleans(),
)
def test_any_counts_give_a_sound_forecast_or_a_reason(changes, repeats, summed):
    new = np.tile(np.array(changes, float), repeats)
    dataset = replace(dataset_of(np.where(np.isnan(new), np.nan, np.nancumsum(new))), summed=summed)
    for model in MODELS:
        result = forecast_regions(dataset, [0], model)[0]
        if not isinstance(result, ModelError):
            assert_sound(result)


def test_an_unknown_model_is_refused_with_the_choices():
    with pytest.raises(ModelError, match=r"'oracle'.*default, baseline"):
        forecast_region(dataset_of(TOTALS), 0, "oracle")


@pytest.mark.parametrize("day", [0, 3, 16, 45, 130, 400, 731, 1002, 1142, 1150])
def test_every_jhu_region_has_a_sound_forecast_or_a_reason(jhu, day):
    results = forecast_regions(jhu.until(jhu.date_of(day)), range(len(jhu.regions)))
    forecasts = [result for result in results.values() if isinstance(result, Forecast)]
    assert len(forecasts) > 100 or day < 130
    for forecast in forecasts:
        assert_sound(forecast)


@pytest.mark.parametrize("day", [10, 13, 22])
def test_turkeys_backlog_does_not_lift_its_forecast(jhu, day):
    forecast = forecast_region(jhu.until(date(2020, 12, day)), row_of(jhu, "Turkey"))
    assert (median(forecast.daily) > 8_000).all()
    assert (median(forecast.daily) < 50_000).all()


def test_a_gap_in_reports_is_declined(jhu):
    with pytest.raises(ModelError, match="days old"):
        forecast_region(jhu.until(date(2022, 12, 10)), row_of(jhu, "Nigeria"))


def test_the_hub_ensemble_is_beaten_with_honest_bands(shared):
    score = score_hub(shared / "data" / "hub")
    assert score.targets > 6600
    assert score.answered >= 0.99
    assert score.log_wis_ratio <= 0.93
    assert score.wis_ratio <= 1.05
    assert 0.45 <= score.coverage[50] <= 0.55
    assert 0.91 <= score.coverage[95] <= 0.98


def test_no_band_explodes_where_an_outbreak_has_nearly_ended(jhu):
    forecast = forecast_region(jhu.until(date(2020, 7, 12)), row_of(jhu, "Trinidad and Tobago"))
    assert forecast.weekly.max() < 1000
