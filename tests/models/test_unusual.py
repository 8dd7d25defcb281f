from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks.alert_unusual import caught, daily_flags, simulate, weekly_flags
from models.unusual import find_unusual
from models.unusual.reference import Reference
from models.unusual.spells import _plausible
from tests.by_period import counts_by, on_reports


def flags(values, cadence="weekly", **subject):
    counts = counts_by(values, cadence, **subject)
    return on_reports(find_unusual(counts).unusual, counts)


@pytest.mark.parametrize("background", ["steady", "clustered", "seasonal"])
@pytest.mark.parametrize("judge", [daily_flags, weekly_flags])
def test_small_outbreaks_are_found_early_and_quiet_times_left_alone(background, judge):
    quiet, outbreaks, in_time = simulate(background, 80, past_weeks=110)
    assert caught(judge(outbreaks), in_time) >= 0.9
    assert judge(quiet).mean() <= 0.01


def test_the_limit_is_the_negative_binomials_999th_thousandth():
    mean, variance = np.array([[0.1, 1, 4, 50, 50, 2e4], [0.3, 1.1, 40, 60, 9000, 5e6]])
    limit = stats.nbinom.isf(0.001, mean**2 / (variance - mean), mean / variance)
    assert _plausible(limit, mean, variance).all()
    assert not _plausible(limit + 1, mean, variance).any()


@pytest.mark.parametrize(("cadence", "past"), [("daily", 365), ("weekly", 52), ("monthly", 24)])
def test_five_cases_after_none_are_news_and_four_are_not(cadence, past):
    assert flags([0] * past + [5], cadence)[-1]
    assert not flags([0] * past + [4], cadence).any()


def test_what_was_seen_and_what_was_expected():
    found = find_unusual(counts_by([2] * 60 + [20], "weekly"))
    assert (found.observed[0, -1], found.days[0, -1]) == pytest.approx((20, 7))
    assert found.expected[0, -1] == pytest.approx(2, abs=0.02)
    found = find_unusual(counts_by([2] * 60 + [6, 6, 6, 6], "weekly"))
    assert (found.observed[0, -1], found.days[0, -1]) == pytest.approx((24, 28))
    assert found.expected[0, -1] == pytest.approx(8, abs=0.1)


def test_a_count_that_is_usual_in_winter_is_unusual_in_summer():
    weeks = np.arange(5 * 52 + 40)
    values = np.random.default_rng(0).poisson(60 + 50 * np.cos(2 * np.pi * weeks / 52.18))
    assert not flags(values)[52:].any()
    winter, summer = 5 * 52 + 1, 5 * 52 + 27
    assert not flags([*values[:winter], 115])[-1]
    assert flags([*values[:summer], 115])[-1]


def test_a_scattered_past_makes_more_plausible_than_an_even_one():
    assert flags([10] * 80 + [35])[-1]
    assert not flags([2, 5, 25, 8] * 20 + [35])[-1]


def test_a_small_excess_of_a_large_count_is_no_news():
    assert not flags([10_000] * 80 + [12_000])[-1]
    assert flags([10_000] * 80 + [15_000])[-1]


def test_batches_of_reports_are_allowed_for():
    assert not flags(([0] * 9 + [10]) * 12)[30:].any()
    # The same twelve cases, after ten silent weeks and after none.
    assert not flags([1] * 80 + [0] * 10 + [12])[-1]
    assert flags([1] * 90 + [12])[-1]


def test_an_earlier_outbreak_does_not_hide_the_next():
    assert flags([1] * 40 + [8, 20, 60, 90, 60, 20, 8] + [1] * 30 + [15])[-1]


def test_a_spell_outlasts_its_entry_into_the_past_and_ends_with_the_outbreak():
    found = flags([0, 1] * 10 + [15] * 18 + [0] * 6)
    assert found[20:38].all()
    assert not found[:20].any() and not found[-2:].any()


def test_a_wave_of_a_common_disease_is_not_unusual_past_its_peak():
    assert flags([100] * 80 + [400, 1000, 900, 500])[-4:].tolist() == [True, True, True, False]


def test_a_nowcast_counts_only_as_far_as_it_is_sure():
    counts = counts_by([100] * 80 + [170], "weekly")
    unsure = replace(counts, log_error=np.where(counts.new > 20, 0.3, 0))
    assert find_unusual(counts).unusual[0, -1]
    assert not find_unusual(unsure).unusual.any()


def test_it_declines_for_rates_and_without_a_past():
    assert not flags([1] * 80 + [500], unit="%").any()
    assert not flags([0, 0, 500]).any()


def test_the_variance_of_a_window_by_hand():
    reference = Reference(*np.array([[8.0], [2.0], [3.0], [0.5]]))
    # Chance adds up, an error of the level multiplies, and eight periods are few: 20 × 1.5 × 1.5.
    assert reference.variance(4) == 45


def test_an_early_season_stops_being_unusual_when_its_usual_time_comes():
    def year(first):
        return [200 if first <= week < 40 else 2 for week in range(52)]

    found = flags(year(24) * 3 + year(14))[-52:]
    assert found[14:18].all() and not found[26:].any()
