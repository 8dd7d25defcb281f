"""Adjusted counts of weekly, monthly and yearly series, and of rates."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from analysis.series import Series, adjusted_from
from models.calendar import calendar_of, holiday_weeks
from models.periods import bridged
from models.rates import estimate
from tests.periodic import messy_counts, period_totals, series_of

NAN = np.nan


def test_months_and_years_have_their_own_lengths():
    months = calendar_of(date(2023, 12, 31), 100, 31)
    assert (months.ends.tolist(), months.lengths.tolist()) == ([0, 31, 60, 91], [31, 31, 29, 31])
    assert calendar_of(date(2023, 6, 30), 800, 366).lengths.tolist() == [365, 366, 365]


def test_weeks_keep_their_last_day():
    wednesday, saturday = date(2024, 1, 3), 5
    assert calendar_of(wednesday, 18, 7, saturday).ends.tolist() == [3, 10, 17]


def test_a_month_is_spread_over_its_own_days():
    new = series_of([310, 290, 620], "monthly", date(2024, 1, 31)).counts.new
    assert new.tolist() == [10] * 30 + [20] * 31


@pytest.mark.parametrize("missing", [0, None])
@pytest.mark.parametrize(
    ("after", "last_two"), [(700, [NAN, 700]), (950, [NAN, 950]), (1400, [700, 700])]
)
def test_a_missed_week_stays_unknown_unless_the_next_catches_up(missing, after, last_two):
    assert_allclose(period_totals(series_of([700] * 8 + [missing, after]))[-2:], last_two)


def test_growth_across_a_missed_week_is_not_taken_for_catching_up():
    totals = period_totals(series_of([100, 140, 196, 274, None, 538]))
    assert_allclose(totals[-2:], [NAN, 538])


def test_a_report_that_catches_up_is_split_along_the_growth():
    totals = period_totals(series_of([1000, 1200, 1440, 0, 1728 + 2074]))
    assert_allclose(totals[-2:], [1728, 2074], rtol=0.002)


def test_a_cumulative_total_covers_the_weeks_without_a_row():
    totals = period_totals(series_of([10, 700, 700, None, 700], summed=False))
    assert totals[-2:].sum() == pytest.approx(700)


def test_a_new_season_does_not_make_up_for_a_summer_without_reports():
    assert np.isnan(period_totals(series_of([30, 20, *[None] * 20, 120]))[2:-1]).all()


def test_a_region_that_reports_every_fourth_week_is_spread():
    assert_allclose(period_totals(series_of([400, None, None, None] * 4 + [400]))[-8:], 100, 0.01)


def test_a_zero_in_a_small_series_is_a_zero():
    series = series_of([3, 5, 0, 2, 0, 0, 4, 0])
    assert period_totals(series).tolist() == [3, 5, 0, 2, 0, 0, 4, 0]
    assert series.silent_days == 0


def test_an_outbreak_can_end_but_a_large_count_does_not_drop_to_nothing():
    assert series_of([40, 30, 20, 0, 0]).silent_days == 0
    assert series_of([700] * 4 + [0] * 20).silent_days == 140


@pytest.mark.parametrize("cadence", ["daily", "weekly"])
@pytest.mark.parametrize("zero_filled", [False, True])
def test_months_of_zeros_are_silence_only_where_zeros_fill_gaps(cadence, zero_filled):
    step = 7 if cadence == "weekly" else 1
    series = series_of([1] * 10 + [0] * (140 // step), cadence, zero_filled=zero_filled)
    assert series.silent_days == (140 - 35 if zero_filled else 0)
    assert np.isnan(series.counts.new[-1]) == zero_filled


@pytest.mark.parametrize(("after", "missed_day"), [(700, NAN), (1400, 100)])
def test_a_weekly_reporter_among_zero_filled_days_can_miss_a_week(after, missed_day):
    days = np.kron([700] * 8 + [0, after], [0, 0, 0, 0, 0, 0, 1])
    new = series_of(days, "daily", zero_filled=True).counts.new
    assert_allclose(new[-14:], [missed_day] * 7 + [100] * 7)


def test_a_steep_rise_is_no_backlog():
    series = series_of([40, 38, 45, 41, 39, 44, 1900])
    assert period_totals(series)[-1] == 1900
    assert not series.counts.set_aside.any()


def test_a_rate_keeps_its_values_and_a_missed_one_is_never_made_up_for():
    series = series_of([30.5, 0.0, 31.5, None, 63.0], unit="per 100,000")
    assert_allclose(period_totals(series), [30.5, 0, 31.5, NAN, 63])
    assert series.opening == 0


def test_holidays_are_christmas_to_new_year_and_easter():
    start = date(2024, 1, 1)
    marked = [start + timedelta(int(day)) for day in np.flatnonzero(holiday_weeks(start, 366))]
    assert marked[6:8] == [date(2024, 1, 7), date(2024, 3, 29)]
    assert marked[16:18] == [date(2024, 4, 7), date(2024, 12, 24)]


def up_to_christmas(counts, weeks_late=0):
    return series_of(
        counts, first_end=date(2024, 12, 29) + timedelta(weeks=weeks_late + 1 - len(counts))
    )


def test_a_holiday_dip_is_flagged_kept_as_reported_and_passed_over():
    counts = up_to_christmas([500, 700, 1000, 620]).counts
    assert counts.holiday.tolist() == [False] * 15 + [True] * 7
    assert counts.period_total[-1] == 620
    assert bridged(counts)[-7:].sum() == pytest.approx(1000 * (1000 / 700) ** 0.5)
    rates = estimate(counts, 4)
    assert rates.total_rate[-5] > 1.05 and rates.total_rate_error[-5] > 0.12


@pytest.mark.parametrize(
    ("counts", "weeks_late"),
    [
        ([500, 700, 1000, 620], 5),
        ([2900, 2030, 1420, 1000, 700], 0),
        ([5, 7, 10, 6], 0),
        ([1000, 1000, 1000, 880], 0),
    ],
    ids=["in February", "already falling", "by chance", "slight"],
)
def test_other_falls_are_no_holiday_dip(counts, weeks_late):
    assert not up_to_christmas(counts, weeks_late).counts.holiday.any()


def test_a_daily_holiday_dip_is_flagged_and_not_filled():
    counts = series_of([100] * 30 + [40] * 6, "daily", date(2024, 11, 24)).counts
    assert counts.holiday[-4:].all() and not counts.holiday[:31].any()
    assert bridged(counts)[-1] == 40


def test_the_nowcast_is_used_and_the_reports_stay_as_published():
    dataset = series_of([700] * 6 + [350]).dataset
    expected, error = dataset.totals[0].copy(), np.zeros(dataset.days)
    expected[-1], error[-1] = expected[-1] + 350, 0.2
    counts = adjusted_from(dataset, 0, expected, error)
    assert (counts.reported[-1], counts.late[-1], counts.period_total[-1]) == (350, 350, 700)
    assert counts.log_error[-8:].tolist() == [0] + [0.2] * 7


def test_a_day_that_the_nowcast_raises_is_no_backlog():
    dataset = series_of([100] * 40, "daily").dataset
    expected = dataset.totals[0] + np.r_[np.zeros(39), 900]
    assert adjusted_from(dataset, 0, expected).new[-1] == 1000


@given(messy_counts, st.booleans())
def test_no_case_is_lost_and_no_count_is_negative(new, summed):
    counts = series_of(new, summed=summed).counts
    known = slice(counts.last_report[-1] + 1)
    assert not (counts.new < 0).any()
    kept = np.nansum(counts.period_total[known]) + counts.set_aside[known].sum()
    assert kept == pytest.approx(np.nansum(counts.reported[known]), abs=1e-6)


@pytest.mark.parametrize(
    "kind",
    [
        {"cadence": "weekly"},
        {"cadence": "weekly", "zero_filled": True, "summed": False},
        {"cadence": "monthly"},
        {"cadence": "daily", "unit": "%"},
        {"cadence": "daily", "zero_filled": True},
    ],
    ids=str,
)
@given(messy_counts, st.data())
def test_later_reports_change_nothing_that_was_known(kind, new, data):
    series = series_of(new, first_end=date(2024, 11, 30), **kind)
    day = data.draw(st.integers(0, series.dataset.days - 1))
    whole, cut = series.counts, Series(series.dataset.until(series.dataset.date_of(day)), 0).counts
    known = slice(whole.last_report[day] + 1)
    assert_array_equal(cut.last_report, whole.last_report[: day + 1])
    assert_allclose(cut.new[known], whole.new[known])
    assert_allclose(cut.shortfall[known], whole.shortfall[known])
    if (newest := whole.last_report[day] - 4) >= 0:
        then, now = estimate(cut, 4), estimate(whole, 4)
        assert_allclose(then.total_rate[newest], now.total_rate[newest])
        assert_allclose(then.total_rate_error[newest], now.total_rate_error[newest])
