import pytest
from plotly.graph_objects import Figure

from analysis.scenarios.board import Board
from analysis.scenarios.comparison import compare
from analysis.scenarios.presets import PRESETS
from analysis.series import select
from analysis.sources import sample
from layouts.scenarios.results import cases_figure, rt_chart


@pytest.mark.parametrize("preset", PRESETS)
def test_every_example_draws(preset):
    comparison = compare(Board({"preset": preset}))
    assert not comparison.problems
    for log in (False, True):
        drawn = Figure(cases_figure(comparison, "active", log))
        curves = [trace for trace in drawn.data if not (trace.meta or {}).get("is_mark")]
        assert len(curves) == len(PRESETS[preset].scenarios)
    assert Figure(rt_chart(comparison)[0]).data


def test_the_exponential_model_does_not_flatten_the_others():
    drawn = cases_figure(compare(Board({"preset": "models"})), "active", log=False)
    assert drawn["layout"]["yaxis"]["range"][1] < 1.1 * 10_276_617


def test_a_regions_reports_lead_up_to_day_0():
    comparison = compare(Board({}), select(sample(), "Belgium"))
    past = Figure(cases_figure(comparison, "new", log=False)).data[-1]
    assert (past.x0, past.x0 + len(past.y) - 1) == (-42, -3)
    assert past.y[-1] == pytest.approx((58381 - 57092) / 7, abs=0.01)
