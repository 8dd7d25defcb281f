import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from models.artefacts import adjust, as_published
from tests.counts import messy_totals, reported_on


def flat_with(changes, days=60):
    daily = np.full(days, 1000.0)
    daily[list(changes)] = list(changes.values())
    return adjust(np.cumsum(daily), summed=True)


def test_clean_counts_are_left_alone():
    daily = np.round(5 * 1.15 ** np.arange(60))
    counts = adjust(np.cumsum(daily))
    assert_array_equal(counts.new, daily)
    assert not counts.set_aside.any()


def test_a_weekly_report_is_spread_and_the_days_after_it_are_unknown():
    counts = adjust(reported_on([6], np.full(45, 100)))
    assert_array_equal(counts.new[7:42], 100)
    assert np.isnan(counts.new[42:]).all()


@pytest.mark.parametrize("odd", [30_000, -8000])
def test_a_backlog_or_revision_gives_way_to_the_recent_level(odd):
    counts = flat_with({40: odd})
    assert_array_equal(counts.new, 1000)
    assert counts.set_aside[40] == odd - 1000


def test_one_backlog_does_not_hide_the_next():
    assert_array_equal(flat_with({40: 90_000, 43: 30_000}).new, 1000)


def test_a_lasting_jump_is_believed_from_its_second_day():
    assert_array_equal(flat_with(dict.fromkeys(range(40, 60), 9000)).new[41:], 9000)


def test_a_small_report_does_not_make_the_usual_weekly_one_a_backlog():
    totals = reported_on([6], np.full(70, 1000))
    totals[54] += 750
    assert not adjust(totals).set_aside.any()


def test_a_total_from_mid_epidemic_is_not_one_days_cases():
    counts = adjust(50_000 + 100 * np.arange(30.0))
    assert not counts.from_zero
    assert np.isnan(counts.new[0]) and np.isnan(as_published(counts)[0])
    assert_array_equal(counts.new[1:], 100)


@given(messy_totals, st.booleans())
def test_no_case_is_lost_and_no_count_is_negative(totals, summed):
    counts = adjust(totals, summed=summed)
    known = slice(counts.last_report[-1] + 1)
    assert not (counts.new < 0).any()
    kept = np.nansum(counts.new[known]) + counts.set_aside[known].sum()
    assert_allclose(kept, np.nansum(counts.reported[known]), atol=1e-6)


@given(messy_totals, st.data())
def test_later_reports_change_nothing_that_was_known(totals, data):
    day = data.draw(st.integers(0, len(totals) - 1))
    whole, cut = adjust(totals), adjust(totals[: day + 1])
    known = np.arange(day + 1) <= whole.last_report[day]
    assert_array_equal(cut.last_report, whole.last_report[: day + 1])
    assert_array_equal(cut.new[known], whole.new[: day + 1][known])
    assert np.isnan(cut.new[~known]).all()


@pytest.mark.parametrize(("report", "is_backlog"), [(9990, False), (10_010, True)])
def test_a_backlog_is_two_and_a_half_times_the_fortnights_highest_day(report, is_backlog):
    # One day of 4,000 sets the peak, and leaves the last week's mean at 1,000.
    counts = flat_with({28: 2400, 29: 4000, 40: report})
    assert counts.new[29] == 4000
    assert (counts.set_aside[40] > 0) == is_backlog
