from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.backtest import backtest, forecast_record
from analysis.forecast import MODELS, band, forecast_region, forecast_regions, median
from analysis.forecast.outcomes import outcomes, past_origins
from analysis.series import adjusted
from benchmarks.forecast_data import flusight_rounds
from benchmarks.forecast_hub import forecasts_of
from benchmarks.forecast_seasons import final_counts, score_flusight, score_peaks
from data_cache.dataset import Region
from data_cache.releases.archive import Releases
from models.errors import ModelError
from models.forecast.outlook import no_change_outlook
from models.forecast.totals import weekly_quantiles
from tests.forecast_series import FIRST_SATURDAY, by_period, dataset_of, waves, winters

WINTERS = winters(8, 230)
# The fifth winter peaks in this week.
PEAK = 214
LATE = {"completeness_of_parts": (0.4, 0.5, 0.6), "completeness_of_total": (0.4, 0.5, 0.6)}


@pytest.mark.parametrize("missed", [[], [27], [28], [29]])
def test_a_steady_700_a_week_stays_700_whichever_week_is_missed(missed):
    counts = np.full(30, 700.0)
    counts[missed] = np.nan
    assert median(forecast_region(by_period(counts), 0).periods) == pytest.approx(700, rel=0.01)


def test_weeks_keep_their_last_day_and_a_hubs_week_gets_the_count_reported_in_it():
    dataset = by_period(100 * 1.2 ** np.arange(10), first=date(2024, 1, 7))
    forecast = forecast_region(dataset.until(date(2024, 3, 12)), 0)
    assert forecast.period_ends == tuple(date(2024, 3, 17) + timedelta(weeks=n) for n in range(4))
    assert forecast.week_ends[0] == date(2024, 3, 16)
    assert (forecast.weekly[0] == 516).all()
    assert (forecast.weekly[1:] == forecast.periods[:3]).all()
    assert median(forecast.daily)[:7].sum() == pytest.approx(median(forecast.periods)[0])


def test_months_are_forecast_as_months():
    forecast = forecast_region(by_period([3000] * 14, "monthly", date(2023, 1, 31)), 0)
    assert [str(end) for end in forecast.period_ends[:2]] == ["2024-03-31", "2024-04-30"]
    assert median(forecast.periods) == pytest.approx(3000, rel=0.01)
    assert median(forecast.weekly)[1] == pytest.approx(3000 * 7 / 31)


@pytest.mark.parametrize("factor", [0.8, 1.2, 2])
def test_a_new_outbreak_keeps_its_direction_and_has_no_peak_chance(factor):
    counts = 5000 * factor ** np.arange(8)
    forecast = forecast_region(by_period(counts), 0)
    steps = np.diff(np.log([counts[-1], *median(forecast.periods)])) / np.log(factor)
    assert 0.6 < steps[0] < 1.1
    assert (steps > 0).all()
    assert forecast.peak_passed is None


@pytest.mark.parametrize("peak_week", [5, 31])
def test_the_turn_of_a_season_is_foreseen_in_either_hemisphere(peak_week):
    both = np.concatenate([winters(4, 260), winters(4, 260, peak_week=31)])
    rows, top = range(4) if peak_week == 5 else range(4, 8), PEAK + peak_week - 5

    def miss(weeks_known):
        errors = []
        for end in (top - 9, top - 6, top - 3, top, top + 3):
            found = forecast_regions(by_period(both[:, max(end - weeks_known, 0) : end]), rows)
            errors += [np.log(median(found[r].periods) / both[r, end : end + 4]) for r in rows]
        return np.abs(errors).mean()

    assert miss(260) < 0.8 * miss(30)


def test_the_chance_of_a_passed_peak_rises_through_the_season():
    def after(weeks):
        return forecast_region(by_period(WINTERS[:, : PEAK + weeks + 1]), 0)

    assert after(-22).peak_passed is None
    assert after(-7).peak_passed < 0.1
    assert after(6).peak_passed > 0.9
    highest = PEAK - 20 + int(WINTERS[0, PEAK - 20 :].argmax())
    assert after(6).peak_end == FIRST_SATURDAY + timedelta(weeks=highest)


def test_an_early_wave_that_has_ebbed_is_not_taken_for_the_seasons_peak():
    counts = WINTERS[:, : PEAK - 13].copy()
    counts[:, -6:] = [500, 900, 1000, 800, 550, 350]
    assert forecast_region(by_period(counts), 0).peak_passed < 0.4


def test_a_record_that_is_still_rising_has_not_passed():
    counts = WINTERS[:, : PEAK + 1].copy()
    counts[:, -8:] = 1000 * 1.3 ** np.arange(8)
    assert forecast_region(by_period(counts), 0).peak_passed < 0.5


def test_a_dip_at_new_year_is_foreseen_and_is_no_decline_the_first_time():
    ends = np.datetime64(FIRST_SATURDAY) + 7 * np.arange(210)
    closed = np.abs((ends - (ends + 30).astype("datetime64[Y]")).astype(int) - 0.5) < 7
    counts = np.where(closed, 600.0, 1000)
    ahead = median(forecast_region(by_period(counts[:208]), 0).periods)
    assert ahead[:2].max() < 850 < ahead[3]
    first_time = by_period(counts[30:53], first=FIRST_SATURDAY + timedelta(weeks=30))
    assert median(forecast_region(first_time, 0).periods)[2] > 850


def test_daily_counts_with_seasons_get_them_too():
    def before_the_fall(weeks):
        daily = np.repeat(WINTERS[:, PEAK - weeks : PEAK] / 7, 7, axis=1)
        return forecast_region(dataset_of(np.cumsum(daily, axis=1)), 0)

    seasoned, young = before_the_fall(208), before_the_fall(40)
    assert young.peak_passed is None
    assert 0 < seasoned.peak_passed < 1
    assert median(seasoned.weekly)[3] < median(young.weekly)[3]


@pytest.mark.parametrize("cadence", ["daily", "weekly"])
def test_a_rate_is_forecast_in_its_own_unit_whatever_that_is(cadence):
    values = waves(1, 70)
    large, small = (
        forecast_region(by_period(values * unit, cadence, unit="index"), 0) for unit in (1, 1e-6)
    )
    assert small.periods * 1e6 == pytest.approx(large.periods, rel=1e-4)
    assert median(large.periods)[0] == pytest.approx(values[0, -3:].mean(), rel=0.4)


@pytest.mark.parametrize("cadence", ["daily", "weekly"])
def test_quantiles_stay_below_the_population_and_percentages_within_100(cadence):
    rising = 1.3 ** np.arange(18)
    town = [Region("Town", "Town", population=3000)]
    counts = forecast_region(by_period(10 * rising, cadence, regions=town), 0)
    assert max(counts.weekly.max(), counts.daily.max(), counts.totals.max()) == 2999
    assert forecast_region(by_period(rising, cadence, unit="%"), 0).periods.max() == 100


def test_zeros_are_answered_and_old_or_single_reports_are_not():
    low, high = band(forecast_region(by_period([0] * 12), 0).periods, 95)
    assert (low == 0).all()
    assert ((high > 0) & (high < 20)).all()
    dataset = by_period([700] * 12)
    assert len(forecast_region(dataset.until(dataset.end + timedelta(days=34)), 0).totals) == 9
    with pytest.raises(ModelError, match="5 weeks old"):
        forecast_region(dataset.until(dataset.end + timedelta(days=35)), 0)
    with pytest.raises(ModelError, match="needs 2 weeks"):
        forecast_region(by_period([700]), 0)


def test_it_starts_from_the_nowcast_and_carries_its_uncertainty():
    complete = forecast_region(by_period([700] * 30), 0)
    late = forecast_region(by_period([700] * 29 + [350], **LATE), 0)
    assert median(late.periods) == pytest.approx(700, rel=0.1)
    widths = [np.diff(np.log(band(each.periods[0], 80)))[0] for each in (late, complete)]
    assert widths[0] > 1.5 * widths[1]


def released_late(daily, step):
    """Half of each count comes on its day, and the rest `step` days later."""
    days = np.flatnonzero(~np.isnan(daily))
    reference, release = np.tile(days, 2), np.r_[days, days + step]
    kept, counts = release < len(daily), np.r_[daily[days] / 2, daily[days]]
    releases = Releases.of(0 * reference[kept], reference[kept], release[kept], counts[kept])
    return {"releases": releases, "totals": releases.totals((1, len(daily)))}


def test_late_daily_reports_are_no_decline():
    dataset = replace(by_period([100] * 125, "daily"), **released_late(np.full(125, 100.0), 3))
    forecast = forecast_region(dataset, 0)
    assert median(forecast.weekly) == pytest.approx(700, rel=0.03)
    assert median(forecast.totals) == pytest.approx(700, rel=0.03)


def test_a_daily_nowcasts_uncertainty_widens_every_week():
    counts = adjusted(by_period([100] * 120, "daily"))
    outlook = no_change_outlook(counts)
    unsure = replace(outlook, level_error=np.array([0.5]))
    widths = [
        np.diff(band(weekly_quantiles(o, counts, 119), 80), axis=0) for o in (unsure, outlook)
    ]
    assert (widths[0] > 2 * widths[1]).all()


def test_past_forecasts_use_the_release_of_their_day_and_wait_for_settled_counts():
    weekly = by_period(WINTERS[0, 170:215])
    daily = np.full(weekly.days, np.nan)
    daily[::7] = WINTERS[0, 170:215]
    dataset = replace(weekly, **released_late(daily, 7))
    record = forecast_record(dataset, 0)
    known_then = forecast_region(dataset.until(record.origins[5]), 0)
    with_hindsight = forecast_region(weekly.until(record.origins[5]), 0)
    assert (record.quantiles["default"][5] == known_then.periods).all()
    assert (known_then.periods != with_hindsight.periods).any()
    last_two = outcomes(dataset, [0], [dataset.end - timedelta(weeks=1), dataset.end])[0]
    assert last_two[0] == WINTERS[0, 213]
    assert np.isnan(last_two[1])


@pytest.mark.parametrize("model", MODELS)
def test_later_counts_change_nothing(model):
    altered = WINTERS * np.where(np.arange(230) < 210, 1, 3)
    short = by_period(WINTERS[:, :210])
    cut = forecast_region(by_period(altered).until(short.end), 2, model)
    assert (cut.totals == forecast_region(short, 2, model).totals).all()


def test_a_region_outside_the_pool_has_the_same_forecast_alone_and_among_all():
    dataset = by_period(winters(130, 60))
    together = forecast_regions(dataset, range(130))
    for row in range(0, 130, 13):
        assert forecast_region(dataset, row).totals == pytest.approx(together[row].totals)


def test_simulated_seasons_beat_no_change_with_honest_bands():
    dataset = by_period(WINTERS)
    (scores,) = backtest(dataset, range(8), past_origins(dataset, 52)[::4], ["default"])
    assert scores.overall.relative_log_wis < 0.6
    assert 0.9 < scores.overall.coverage[95] <= 1
    assert 0.35 < scores.overall.coverage[50] < 0.8


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([np.nan, -5, 0, 0, 1, 30, 1e4, 1e9]), min_size=1, max_size=12),
    st.integers(1, 8),
    st.sampled_from(["weekly", "monthly", "yearly"]),
    st.sampled_from([None, "index"]),
)
def test_any_counts_give_a_sound_forecast_or_a_reason(counts, repeats, cadence, unit):
    first = FIRST_SATURDAY if cadence == "weekly" else date(1900, 12, 31)
    dataset = by_period(counts * (1 if cadence == "yearly" else repeats), cadence, first, unit=unit)
    for model in ("default", "baseline", "hit"):
        if not isinstance(result := forecast_regions(dataset, [0], model)[0], ModelError):
            assert len(result.periods) == 4
            assert result.period_ends[0] > dataset.end
            for quantiles in (result.daily, result.weekly, result.totals):
                assert np.isfinite(quantiles).all()
                assert (np.diff(quantiles, prepend=0) >= 0).all()


@pytest.mark.parametrize(("season", "target"), [("flu-2023-24", 0.88), ("flu-2024-25", 0.97)])
def test_flusights_ensemble_is_beaten_with_honest_bands(shared, season, target):
    forecasts = list(forecasts_of(flusight_rounds(season)))
    score = score_flusight(season, forecasts)
    assert score.answered >= 0.99
    assert max(score.log_wis_ratio, score.wis_ratio) <= target
    assert 0.9 <= score.coverage[95] <= 0.98
    peaks = score_peaks(forecasts, final_counts(season))
    assert peaks.chances > 500
    assert peaks.brier < min(peaks.by_calendar, peaks.by_fall)
