from datetime import date

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.scenarios.board import Board
from analysis.scenarios.comparison import compare
from analysis.series import Series, select
from analysis.sources import sample


def test_the_four_models_agree_at_first_and_then_part():
    runs = [entry.run for entry in compare(Board({"preset": "models"})).entries]
    assert [run.outcome.active[5] for run in runs] == pytest.approx([4 * 1.41**5] * 4, rel=1e-3)
    assert len({round(run.outcome.active[55]) for run in runs}) == 4


def test_a_wrong_scenario_does_not_hide_the_others():
    found = compare(Board({"b_contacts": "-1"}))
    assert [entry.place for entry in found.entries] == [0, 2]
    assert found.problems[0].startswith("Distancing: ") and "0 to 1,000" in found.problems[0]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ({"days": "1e9"}, "1 to 3,650"),
        ({"scenarios": "abcdefgh"}, "up to 4"),
        ({"preset": "none"}, "one of responses"),
        ({"probability": "nan"}, "0 to 1"),
        ({"population": "10"}, "initial cases must be between 0 and 10"),
    ],
)
def test_wrong_values_are_told_their_range(query, said):
    with pytest.raises(InputError, match=said):
        compare(Board(query))


def test_a_start_from_a_region_carries_on_its_level_and_trend():
    series = select(sample(), "Second Wave")
    found = compare(Board({"contacts": "0"}), series)
    new, reported = found.entries[0].run.outcome.new, series.daily(raw=False)
    growth = reported[-7:].sum() / reported[-14:-7].sum()
    assert found.present.day_zero == date(2020, 5, 31)
    assert found.entries[0].run.scenario.population == 9_000_000
    assert new[1] == pytest.approx(reported[-7:].mean() * growth ** (4 / 7), rel=0.05)
    assert new[8] / new[1] == pytest.approx(growth, rel=0.03)


@pytest.mark.parametrize("when", [date(2020, 1, 25), date(2020, 10, 15), date(2023, 3, 9)])
def test_every_region_runs_or_says_why(jhu, when):
    dataset, ran = jhu.until(when), 0
    for row in range(0, len(dataset.regions), 3):
        try:
            found = compare(Board({"scenarios": "ab", "days": "60"}), Series(dataset, row))
        except InputError:
            continue
        ran += 1
        assert all(np.isfinite(entry.run.table()).all(axis=None) for entry in found.entries)
    assert (ran > 50) == (when > date(2020, 2, 1))
