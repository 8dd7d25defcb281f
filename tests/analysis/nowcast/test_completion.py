from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from analysis.nowcast import completed, learned
from analysis.nowcast.remarks import remarks
from analysis.nowcast.result import nowcast_of
from analysis.nowcast.table import nowcast_table
from analysis.series import Series
from data_cache.dataset import Region
from data_cache.releases.archive import Releases
from tests.late_reports import SLOW, WEEKLY, dataset, one_release, reports, vintages

USUAL = {"completeness_of_total": (0.7, 0.8, 0.9), "completeness_of_parts": (0.25, 0.5, 1.0)}


def steady(shares, periods, level=1000, regions=1):
    return vintages(reports(np.full((regions, periods), level), shares, seed=None).round())


def new(totals):
    return np.diff(totals[~np.isnan(totals)], prepend=0)


def test_counts_that_are_not_late_are_passed_on_untouched():
    data = one_release([10, 20, 30])
    assert np.shares_memory(completed(data).totals, data.totals)
    assert not completed(data).late
    assert nowcast_of(Series(data, 0)) is None
    assert remarks(data, [0]) == []
    assert set(nowcast_table(data, [0]).query("date == '2021-03-03'")["value"]) == {60}


def test_releases_that_revise_nothing_change_nothing():
    data = dataset(vintages(reports(np.full((3, 60), 40), (1.0,))))
    assert_array_equal(completed(data).totals, data.totals)
    assert not completed(data).log_error.any()
    assert nowcast_of(Series(data, 0)) is None
    assert remarks(data, [0, 1, 2]) == []


def test_daily_releases_complete_the_last_days():
    data = dataset(steady(SLOW, 60), lag=1)
    assert_allclose(new(completed(data).totals[0]), 1000, rtol=1e-3)
    found = nowcast_of(Series(data, 0))
    assert (found.basis, len(found.periods)) == ("releases", len(SLOW) - 1)
    assert (found.periods[-1].end, found.periods[-1].reported) == (date(2021, 4, 29), 300)
    assert found.share_complete == pytest.approx(np.mean(SLOW[:7]), abs=1e-3)
    assert found.newest.low < found.newest.expected < found.newest.high
    assert remarks(data, [0]) == [
        "The counts of the seven days to 2021-04-29 are incomplete: about 67% are in, going by "
        "earlier releases. Trends and forecasts allow for that."
    ]


def test_the_errors_of_the_days_add_up_to_that_of_the_week():
    data = dataset(vintages(reports(np.full((6, 90), 30), SLOW)))
    found, week = completed(data), nowcast_of(Series(data, 0)).newest
    error = (new(found.totals[0]) * found.log_error[0])[-7:].sum()
    assert error == pytest.approx((week.high - week.low) / 3.92, rel=0.25)


def test_counts_that_get_revised_down_are_expected_to_fall():
    data = dataset(steady((1.25, 1.0), 12), 7)
    assert nowcast_of(Series(data, 0)).newest.expected == pytest.approx(1000)
    assert "revised down by about 20%" in remarks(data, [0])[0]


def test_a_late_rate_is_completed_in_its_own_unit():
    data = dataset(steady(WEEKLY, 20) / 400_000, 7, unit="share of visits")
    newest = nowcast_of(Series(data, 0)).newest
    assert newest.expected == pytest.approx(0.0025, rel=1e-3)
    assert 0.002 < newest.low < newest.high < 0.003


def test_a_week_that_was_published_before_its_end_is_left_out():
    data = dataset(steady((0.4, 1.0), 12), 7, lag=-3)
    data = replace(data, totals=data.releases.totals((1, data.days + 3)))
    assert new(data.totals[0])[-2:].tolist() == [1000, 400]
    assert new(completed(data).totals[0]).tolist() == [1000] * 11
    assert "a week that had not ended" in remarks(data, [0])[0]


def test_the_weekday_on_which_a_weekly_file_was_fetched_does_not_matter():
    data = dataset(steady(WEEKLY, 20), 7, lag=4)
    old = data.releases
    released = old.released + np.random.default_rng(0).integers(0, 7, 200)[old.released]
    releases = Releases.of(old.row, old.day, released, old.count)
    moved = replace(data.until(data.date_of(releases.published[-1])), releases=releases)
    assert_allclose(new(completed(moved).totals[0]), 1000, rtol=1e-3)


def test_a_second_release_in_a_week_is_not_completed_twice():
    data = dataset(steady(WEEKLY, 20), 7, lag=1)
    added = (0, data.days - 2, data.days + 1, 900)
    releases = Releases.of(*map(np.append, list(vars(data.releases).values())[:4], added))
    later = replace(data, releases=releases, totals=releases.totals((1, data.days + 2)))
    newest = nowcast_of(Series(later, 0)).newest
    assert (newest.reported, newest.expected) == (900, pytest.approx(1000, rel=1e-3))


def test_known_completeness_tells_a_total_from_its_parts():
    data = one_release([[1000, 800], [100, 60]], 7, **USUAL)
    data = replace(data, regions=(Region("All", "All", kind="aggregate"), data.regions[1]))
    total, part = (nowcast_of(Series(data, row)) for row in (0, 1))
    assert (total.basis, total.newest.expected, part.newest.expected) == (
        "known completeness",
        1000,
        120,
    )
    deciles = nowcast_table(data, [0]).query("date == '2021-03-14' and level in (0.1, 0.9)")
    assert_allclose(deciles["value"], [800 / 0.9, 800 / 0.7], atol=0.01)
    assert completed(data).log_error[0, -1] == pytest.approx(np.log(0.9 / 0.7) / 2.563, rel=1e-3)


def test_releases_take_over_from_known_completeness_after_six_pairs():
    data = dataset(steady(WEEKLY, 7), 7, **USUAL)
    assert nowcast_of(Series(data.until(data.date_of(41)), 0)).basis == "known completeness"
    assert nowcast_of(Series(data, 0)).basis == "releases"


def test_known_completeness_returns_after_a_long_pause():
    data = dataset(steady(WEEKLY, 50), 7, missed=range(20, 49), **USUAL)
    assert nowcast_of(Series(data, 0)).basis == "known completeness"


@pytest.mark.parametrize("subject", [USUAL, {"incomplete_days": 7}])
def test_a_past_date_of_one_release_has_complete_counts(subject):
    past = one_release([100, 100, 100, 40], 7, **subject).until(date(2021, 3, 21))
    assert_array_equal(completed(past).totals, past.totals)
    assert nowcast_of(Series(past, 0)) is None
    (remark,) = remarks(past, [0])
    assert "revised counts are shown" in remark


def test_incomplete_days_are_left_out_and_stay_as_reported():
    data = one_release([100] * 30 + [60, 20], incomplete_days=2)
    assert np.isnan(completed(data).totals[0]).tolist() == [False] * 30 + [True] * 2
    found = nowcast_of(Series(data, 0))
    assert [(each.reported, each.expected) for each in found.periods] == [(60, None), (20, None)]
    assert found.share_complete is None
    assert "from 2021-03-31 to 2021-04-01 are incomplete" in remarks(data, [0])[0]
    assert nowcast_table(data, [0])["value"].isna().sum() == 2 * 7


@pytest.mark.parametrize(("days", "dated"), [(1, "the week"), (7, "the week"), (8, "the 2 weeks")])
def test_a_week_that_ends_on_an_incomplete_day_is_left_out_whole(days, dated):
    data = one_release([100, 100, 90, 40], 7, incomplete_days=days)
    assert f"The counts of {dated} to 2021-03-28 are incomplete" in remarks(data, [0])[0]


def test_only_counts_by_an_early_date_are_warned_of_and_none_is_dropped():
    counts = [500] * 40 + [350, 200, 50]
    by_onset = one_release(counts, dated_by="onset")
    assert remarks(by_onset, [0])[0].endswith("--incomplete-days 3.")
    assert_array_equal(completed(by_onset).totals, by_onset.totals)
    assert remarks(one_release(counts), [0]) == []
    assert remarks(one_release([500] * 43, dated_by="onset"), [0]) == []


def test_a_release_that_cuts_the_past_is_called_into_doubt():
    cube = steady((1.0,), 12)
    cube[-1] *= 0.25
    (remark,) = remarks(dataset(cube, 7), [0])
    assert "by 75%" in remark and "--as-of 2021-05-22" in remark


def test_too_many_regions_are_told_and_not_learned(monkeypatch):
    monkeypatch.setattr(learned, "MOST_CELLS", 100)
    data = dataset(steady(WEEKLY, 9, level=123), 7)
    assert_array_equal(completed(data).totals, data.totals)
    assert "too many" in remarks(data, [0])[0]


def test_the_table_has_29_dates_of_seven_day_totals_for_each_release():
    data = dataset(steady(SLOW, 50, regions=2), missed=[48])
    table = nowcast_table(data, [1], history=True)
    assert list(table) == ["region", "source_name", "as_of", "date", "reported", "level", "value"]
    assert table["as_of"].nunique() == 49
    last = table[table["as_of"] == "2021-04-19"]
    assert (len(last), last["date"].min(), set(last["source_name"])) == (203, "2021-03-22", {"r1"})
    assert last["reported"].iloc[-1] == pytest.approx(1000 * sum(SLOW[:7]))
    assert_allclose(last.query("level == 0.5")["value"], 7000, rtol=5e-3)
    assert (last.groupby("date")["value"].diff().dropna() >= 0).all()
