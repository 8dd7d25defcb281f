from dataclasses import replace
from datetime import UTC, datetime, time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from analysis.replay import replay_all
from analysis.status import recent_crossings
from data_cache.releases import history
from data_cache.releases.archive import Releases
from data_cache.releases.history import with_release
from tests.late_reports import WEEKLY, one_release, reports, vintages

NAN = np.nan
ENTRIES = st.dictionaries(
    st.tuples(st.integers(0, 2), st.integers(0, 5), st.integers(5, 9)),
    st.sampled_from([0, 1, 2, -1, NAN]),
    min_size=1,
)


def fetched(counts, day, period_days=1, **subject):
    copy = one_release(counts, period_days, **subject)
    return replace(copy, fetched_at=datetime.combine(copy.date_of(day), time(9), UTC))


def refreshed(*copies):
    cached = copies[0]
    for copy in copies[1:]:
        cached = with_release(cached, copy, copy.fetched_at.date())
    return cached


def known_on(data, day):
    return data.until(data.date_of(day)).totals


@given(ENTRIES, st.integers(5, 9))
def test_every_view_of_releases_agrees_with_a_plain_replay(entries, day):
    releases = Releases.of(*zip(*entries, strict=True), list(entries.values()), [day])
    plain = np.full((3, 6), NAN)
    for (row, column, released), count in sorted(entries.items()):
        if released <= day:
            plain[row, column] = count
    assert_array_equal(releases.until(day).counts((3, 6)), plain)
    assert_array_equal(dict(releases.vintages((3, 6)))[day], releases.until(day).totals((3, 6)))
    folded = releases.since(day)
    assert folded.published[0] == day
    for later in range(day, 10):
        assert_array_equal(folded.until(later).counts((3, 6)), releases.until(later).counts((3, 6)))


def test_only_what_a_refresh_changed_is_added():
    cached = refreshed(fetched([5, 6, 2], 3), fetched([5, 6, 7, 3], 4))
    assert (cached.releases.published.tolist(), len(cached.releases.count)) == ([3, 4], 5)
    assert_array_equal(known_on(cached, 3), [[5, 11, 13, NAN]])
    assert_array_equal(cached.totals, [[5, 11, 18, 21, NAN]])


def test_a_count_that_is_no_longer_listed_is_withdrawn():
    cached = refreshed(fetched([5, 6, 2], 3), fetched([5, 6], 4), fetched([5, 7], 5))
    assert_array_equal(known_on(cached, 3), [[5, 11, 13, NAN]])
    assert_array_equal(known_on(cached, 4), [[5, 11, NAN, NAN, NAN]])


def test_regions_are_followed_by_name_and_deaths_have_their_own_releases():
    first, second = fetched([[1, 1], [20, 20]], 2), fetched([[20, 25, 9], [1, 1, 1]], 3)
    cached = refreshed(
        replace(first, deaths=first.totals / 10),
        replace(second, regions=second.regions[::-1], deaths=second.totals / 10),
    )
    then = cached.until(cached.date_of(2))
    assert_array_equal(then.totals, [[20, 40, NAN], [1, 2, NAN]])
    assert_array_equal(then.deaths[0], [2, 4, NAN])


def test_changes_on_one_day_leave_what_that_day_showed():
    copies = [fetched([5], 1), *(fetched([5, count], 2) for count in (6, 7, 8))]
    cached = refreshed(*copies)
    assert cached.releases.published.tolist() == [1, 2, 3]
    assert (known_on(cached, 2)[0, 1], cached.totals[0, 1]) == (11, 13)


def test_a_source_that_lags_far_behind_is_dated_by_its_last_report():
    cached = refreshed(fetched([5, 6], 400), fetched([5, 7, 8], 400))
    assert (cached.releases.published.tolist(), cached.days) == ([1, 2], 3)


@pytest.mark.parametrize("stated", [{}, {"completeness_of_total": (0.6, 0.7, 0.8)}])
def test_a_crossing_that_was_shown_stays_as_it_was(stated):
    weeks = np.arange(40)
    cube = vintages(reports([2000 * np.exp(np.sin(weeks / 2))], WEEKLY))
    cube[30:, :, 15:28] = 2000
    cached, shown = None, []
    for week in weeks[15:]:
        copy = fetched(cube[week, :, : week + 1], 7 * week + 9 + week % 3, 7, **stated)
        cached = refreshed(cached, copy) if cached else copy
        crossings = recent_crossings(replay_all(cached, 5, 1))
        listed = [(c.known_on, c.direction, round(c.total_rate, 9)) for c in crossings]
        assert listed[: len(shown)] == shown
        shown = listed
    assert len(shown) >= 4


@pytest.mark.parametrize(
    ("limit", "value", "kept"),
    [
        ("KEPT_DAYS", 11, 12),
        ("MOST_CELLS", 300, 10),
        ("MOST_REVISIONS", 8, 9),
        ("MOST_CELLS", 1, 8),
    ],
)
def test_a_history_is_bounded_and_its_newest_releases_stay_exact(monkeypatch, limit, value, kept):
    monkeypatch.setattr(history, limit, value)
    cube = vintages(reports(np.full((1, 30), 100), (0.5, 1)))
    copies = [fetched(cube[day, :, : day + 1], day) for day in range(30)]
    cached = refreshed(*copies)
    assert cached.releases.published.tolist() == list(range(30 - kept, 30))
    for day in range(30 - kept, 30):
        assert_array_equal(known_on(cached, day), copies[day].totals)
    assert cached.until(cached.date_of(29 - kept)).revised
