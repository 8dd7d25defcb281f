from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from analysis.board import board
from analysis.replay import replay_all
from analysis.status import Status, recent_excesses, standings
from benchmarks import alert_data
from benchmarks.alert_skill import evidence_of, large
from benchmarks.alert_surges import surge_skill
from tests.by_period import dataset_by
from tests.late_reports import WEEKLY, reports, vintages
from tests.late_reports import dataset as with_releases


def test_south_africa_leads_when_omicron_appears(jhu):
    leading = board(jhu, {"as_of": "2021-11-28"}).leading
    assert "South Africa" in [each.region.name for each in leading[:3]]
    assert len(leading) == 5 and "Greece" not in [each.region.name for each in leading]


def test_the_surge_chance_is_calibrated_and_ranks_well(jhu):
    countries = large()
    found = surge_skill(countries, evidence_of(countries).surge_chance)
    assert found.top_hits >= 0.60
    assert found.brier_skill >= 0.25
    assert found.worst_bin <= 0.07


def test_nothing_is_learned_from_europe_after_february_2022(jhu):
    last = dict(
        zip(
            (r.name for r in jhu.regions), alert_data.jhu().tuning_days.sum(axis=1) - 1, strict=True
        )
    )
    for name in ("Iceland", "Cyprus", "Russia", "Portugal", "Malta", "Reunion, France"):
        assert jhu.date_of(last[name]) == date(2022, 2, 28)
    assert jhu.date_of(last["Japan"]) == jhu.end


def test_the_board_leads_with_rises_by_size_and_with_small_outbreaks():
    rise = np.cumprod([1] * 56 + [1.7] * 4)
    values = [[900] * 60, [0] * 59 + [7], 100 * rise, 10_000 * rise, 9000 / rise, [1] * 60]
    leading = board(dataset_by(values, "weekly"), {}).leading
    assert [(each.region.name[-1], each.concern, each.small) for each in leading] == [
        ("3", "surge", False),
        ("2", "surge", False),
        ("1", "unusual", True),
    ]
    assert leading[2].status is Status.TOO_FEW_CASES


@pytest.mark.parametrize(("cadence", "last"), [("daily", 7), ("weekly", 1), ("monthly", 1)])
def test_the_newest_periods_count_and_change(cadence, last):
    values = [200] * 30 + [250] * last
    standing = standings(replay_all(dataset_by(values, cadence), 10, 1))[0]
    assert (standing.period_count, standing.period_change) == pytest.approx((250 * last, 0.25))


def test_a_missed_period_gives_no_change():
    standing = standings(replay_all(dataset_by([200] * 9 + [np.nan, 210], "weekly"), 10, 1))[0]
    assert (standing.period_count, standing.period_change) == (210, None)


def test_a_spell_is_one_event_across_a_short_break():
    # The first five cases leave the four-week window a week before the next arrive.
    dataset = dataset_by([0] * 60 + [5, 0, 0, 0, 0, 9] + [0] * 9 + [30], "weekly")
    replay = replay_all(dataset, 10, 1)
    first, second = recent_excesses(replay)
    assert (first.known_on, first.observed, first.days) == (dataset.date_of(60 * 7), 5, 7)
    assert second.since == dataset.end
    assert recent_excesses(replay, days=1) == [second] == recent_excesses(replay, days=15 * 7)
    later = standings(replay_all(dataset, 10, 1, first.since + timedelta(weeks=5)))[0]
    assert later.excess.since == first.since


def test_a_christmas_dip_is_flagged_and_ends_no_alert():
    # The week to 30 December is the 35th.
    values = 300 * np.cumprod([1] * 26 + [1.25] * 11) * np.where(np.arange(37) == 34, 0.5, 1)
    dataset = dataset_by(values, "weekly")
    dip, after = (
        standings(replay_all(dataset, 4, 1, when))[0]
        for when in (date(2001, 12, 30), date(2002, 1, 6))
    )
    assert (dip.status, dip.holiday_dip, dip.after_holiday) == (Status.GROWING, True, False)
    assert (after.status, after.holiday_dip, after.after_holiday) == (Status.GROWING, False, True)


def test_days_in_status_are_as_they_were_known_or_left_out():
    weeks = np.arange(40)
    counts = np.array([400 * 0.9**weeks, 100 * 1.1**weeks])
    data = with_releases(vintages(reports(counts, WEEKLY, seed=np.random.default_rng(0))), 7)
    found = board(data, {"delta": "5"})
    faded, rising = standings(replay_all(data, 5, 1), [0, 1])
    assert (faded.status, rising.status) == (Status.TOO_FEW_CASES, Status.GROWING)
    assert list(map(found.days_in_status, found.standings)) == [None, rising.days_in_status]
    plain = board(replace(data, releases=None), {"delta": "5"})
    assert plain.days_in_status(plain.standings[0]) > 100
