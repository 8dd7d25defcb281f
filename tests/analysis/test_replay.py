from dataclasses import is_dataclass
from datetime import date, timedelta
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from analysis.replay import replay_all, replay_recent, replay_region
from analysis.series import cut, select
from analysis.status import recent_crossings, standings
from benchmarks.alert_skill import scored_rows, skill


@pytest.mark.parametrize("day", [0, 45, 178, 500, 723, 1090])
def test_a_slice_of_the_replay_is_the_replay_of_the_cut_data(jhu, day):
    as_of = jhu.date_of(day)
    sliced, exact = replay_all(jhu, 10, 1, as_of), replay_all(cut(jhu, as_of), 10, 1)
    assert_array_equal(sliced.status, exact.status)
    for name, values in vars(exact.evidence).items():
        assert_array_equal(getattr(sliced.evidence, name), values, err_msg=name)


def test_one_region_alone_stands_as_it_does_among_all(jhu):
    series = select(cut(jhu, date(2020, 10, 15)), "Belgium")
    alone = standings(replay_region(series, 10, 1))[0]
    among = standings(replay_all(jhu, 10, 1, series.as_of), [series.row])[0]
    assert (alone.status, alone.since, alone.low) == (among.status, among.since, among.low)


def test_recent_crossings_are_the_end_of_all_crossings(jhu):
    as_of, rows = date(2021, 7, 10), np.arange(len(jhu.regions)).tolist()
    replay = replay_all(jhu, 10, 1, as_of)
    every = recent_crossings(replay, rows)
    recent = [c for c in every if as_of - c.known_on < timedelta(days=14)]
    assert recent and recent_crossings(replay, rows, 14) == recent
    assert all((c.known_on - c.infection_day).days >= 10 for c in every)
    assert all(c.total_rate > 1 for c in every if c.direction == "up")


def test_alerts_warn_of_most_waves_and_are_seldom_false(jhu):
    found = skill(jhu, scored_rows(jhu))
    assert found.waves == 822
    assert found.warned >= 0.75
    assert found.false_per_year <= 1.5
    assert found.quiet_days_under_alert <= 0.10


@pytest.mark.parametrize("last_day", ["2021-11-28", "2022-07-10", "2023-03-09"])
@pytest.mark.parametrize("threshold", [1.0, 1.2])
def test_the_last_months_give_the_standings_of_the_whole_replay(jhu, last_day, threshold):
    dataset, rows = jhu.until(date.fromisoformat(last_day)), range(len(jhu.regions))
    whole, quick = (
        replay_all(dataset, 10, threshold),
        replay_recent(dataset, 10, threshold, None, 14),
    )
    assert not np.array_equal(quick.status, whole.status)
    for read in (standings, partial(recent_crossings, days=14)):
        for ours, expected in zip(read(quick, rows), read(whole, rows), strict=True):
            assert _flat(ours) == pytest.approx(_flat(expected), nan_ok=True)


def _flat(result):
    """The fields of a result, with those of its arrays and inner results, in one list."""
    parts = tuple(vars(result).values()) if is_dataclass(result) else result
    if isinstance(parts, tuple | np.ndarray):
        return [value for part in parts for value in _flat(part)]
    return [result]
