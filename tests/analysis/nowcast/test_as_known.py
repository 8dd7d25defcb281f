"""No later release changes an earlier result."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

from analysis.nowcast import vintages as stacking
from analysis.nowcast.remarks import remarks
from analysis.nowcast.table import nowcast_table
from analysis.replay import replay_all, replay_recent, replay_region
from analysis.series import Series, adjusted
from analysis.status import Status, standings
from data_cache.releases.archive import Releases
from models.status import gather
from tests.late_reports import SLOW, WEEKLY, dataset, one_release, reports, vintages

ROWS = [0, 1, 2]


@st.composite
def untidy(draw):
    """Late reports with missed releases, revisions either way, withdrawals and a faulty release."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    period_days, shares, periods = draw(st.sampled_from([(1, SLOW, 50), (7, WEEKLY, 60)]))
    wave = np.exp(np.cumsum(random.normal(0, 0.1, periods)))
    cube = vintages(reports([[1], [30], [900]] * wave, shares, seed=random))
    cube += (random.random(cube.shape) < 0.01) * random.integers(-20, 20, cube.shape)
    cube[random.integers(periods)] *= draw(st.sampled_from([0, 0.1, 1, 8]))
    missed = [*range(draw(st.integers(0, 10))), *random.integers(0, periods - 1, 6)]
    stated = draw(
        st.sampled_from([{}, {"completeness_of_total": (0.6, 0.7, 0.9)}, {"incomplete_days": 7}])
    )
    data = dataset(
        cube, period_days, missed, lag=draw(st.integers(-1 if period_days > 1 else 0, 4)), **stated
    )
    old = data.releases
    count = np.where(random.random(len(old.count)) < 0.005, np.nan, old.count)
    return holding(
        data, Releases.of(old.row, old.day, old.released, count, old.published), data.days
    )


def holding(data, releases, days):
    """A dataset made anew from these releases, which shares no memoised result with `data`."""
    return replace(data, releases=releases, totals=releases.totals((len(data.regions), days)))


def assert_same(one, other, rows=slice(None), days=slice(None)):
    for name, values in vars(other).items():
        mine = getattr(one, name)[rows, days].astype(float)
        assert_allclose(mine, values.astype(float), rtol=1e-5, atol=1e-7, err_msg=name)


@settings(max_examples=12)
@given(untidy(), st.floats(0.25, 1))
def test_no_later_release_changes_an_earlier_result(data, when):
    day = int(when * (data.days - 1))
    as_of = data.date_of(day)
    then = holding(data, data.releases.until(day), day + 1)

    history, early = nowcast_table(data, ROWS, history=True), nowcast_table(then, ROWS)
    assert_frame_equal(nowcast_table(data.until(as_of), ROWS), early)
    of_that_day = history[history["as_of"] == str(data.date_of(then.releases.published[-1]))]
    assert_frame_equal(of_that_day.reset_index(drop=True), early)

    replayed, expected = replay_all(data, 5, 1, as_of), replay_all(then, 5, 1)
    assert_same(replayed.evidence, expected.evidence)
    assert_array_equal(replayed.status, expected.status)
    assert_same(replayed.evidence, replay_region(Series(then, 2), 5, 1).evidence, rows=[2])
    # The day's evidence is what the panels of that day are drawn from.
    direct = gather(adjusted(then), 5)
    assert_allclose(replayed.evidence.total_rate[:, -1], direct.total_rate[:, -1], rtol=1e-6)
    assert_allclose(replayed.evidence.error[:, -1], direct.error[:, -1], rtol=1e-6)


@pytest.mark.parametrize(
    "stated", [{"completeness_of_total": (0.6, 0.7, 0.9)}, {"incomplete_days": 14}]
)
def test_days_before_the_first_release_are_replayed_as_their_cuts_are(stated):
    cube = vintages(reports(np.full((1, 24), 500), WEEKLY))
    for data in (
        dataset(cube, 7, range(20), lag=4, **stated),
        one_release(cube[20, :, :21], 7, **stated),
    ):
        for day in (130, 139, 146):
            cut = data.until(data.date_of(day))
            assert_same(replay_all(data, 5, 1, cut.end).evidence, replay_all(cut, 5, 1).evidence)


def test_the_recent_replay_has_the_standings_and_crossings_of_the_whole():
    random = np.random.default_rng(5)
    waves = np.exp(
        np.cumsum(random.normal(0, 0.1, (40, 50)) + random.normal(0, 0.05, (40, 1)), axis=1)
    )
    data = dataset(vintages(reports(np.geomspace(5, 3000, 40)[:, None] * waves, WEEKLY)), 7, lag=3)
    rows = range(40)
    for day in (20, 200, 290, data.days - 1, data.days + 5):
        whole = replay_all(data, 5, 1, data.date_of(day))
        recent = replay_recent(data, 5, 1, data.date_of(day), 14)
        assert_array_equal(recent.status[:, -15:], whole.status[:, -15:])
        assert_allclose(recent.evidence.total_rate[:, -15:], whole.evidence.total_rate[:, -15:])
        for one, other in zip(standings(recent, rows), standings(whole, rows), strict=True):
            assert one.since == other.since or one.status >= Status.TOO_FEW_CASES
            assert (one.excess and one.excess.since) == (other.excess and other.excess.since)
    assert (recent.status != whole.status).any()


def test_a_history_too_long_to_replay_says_so_and_still_answers_for_one_date(monkeypatch):
    data = dataset(vintages(reports(np.full((1, 30), 200), WEEKLY)), 7)
    exact, limited = replay_all(data, 5, 1).evidence, replace(data, key="limited")
    monkeypatch.setattr(stacking, "MOST_CELLS", 4 * 3500)
    assert "statuses before 2021-09-05" in remarks(limited, [0])[-1]
    for as_of, days in ((None, slice(188, None)), (data.date_of(100), slice(76, 101))):
        found = replay_all(limited, 5, 1, as_of).evidence.total_rate
        assert_allclose(found[:, days], exact.total_rate[:, days])
        assert found[0, days.start - 1] != pytest.approx(exact.total_rate[0, days.start - 1])


def test_the_size_of_the_stacks_does_not_matter(monkeypatch):
    data = dataset(vintages(reports(np.full((3, 40), 200), SLOW)), missed=range(30))
    whole = replay_all(data, 5, 1).evidence
    monkeypatch.setattr(stacking, "STACK_CELLS", 80)
    assert_same(whole, replay_all(replace(data, key="again"), 5, 1).evidence)


def test_late_reports_of_a_rise_do_not_read_as_a_decline():
    data = dataset(vintages(reports([300 * 1.02 ** np.arange(90)], SLOW)))
    assert set(replay_all(data, 10, 1).status[0, 50:]) == {Status.GROWING}
    as_published = replace(data, releases=None)
    assert (
        replay_all(as_published, 10, 1).evidence.total_rate[0, -1]
        < 1.05
        < replay_all(data, 10, 1).evidence.total_rate[0, -1]
    )


def test_the_uncertainty_of_the_nowcast_widens_the_interval_of_the_day():
    counts = [[5000] * 19 + [2500]]
    sure, unsure = (
        replay_all(one_release(counts, 7, completeness_of_total=stated), 5, 1).evidence
        for stated in [(0.499, 0.5, 0.501), (0.4, 0.5, 0.6)]
    )
    assert sure.total_rate[0, -1] == pytest.approx(1) == unsure.total_rate[0, -1]
    assert unsure.error[0, -1] > 2 * sure.error[0, -1]


def test_german_admissions_are_shown_as_they_were_known(shared):
    from data_cache.reader import read_file

    data = read_file(shared / "data" / "late" / "germany-hospital" / "vintages.csv.gz")[0]
    row = [region.source_name for region in data.regions].index("DE")
    newest = nowcast_table(data.until(date(2021, 11, 10)), [row]).tail(7)
    assert set(newest["reported"]) == {3831}
    assert newest["value"].iloc[0] < 7688 < newest["value"].iloc[-1]
