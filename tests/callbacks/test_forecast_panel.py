from datetime import date, timedelta
from types import SimpleNamespace

import numpy as np
import pytest
from plotly.graph_objects import Figure

from analysis.forecast import by_day, forecast_region, median, seasonal
from callbacks.region.forecast import PART
from callbacks.visit import Visit
from tests.forecast_series import by_period, winters

WHAT_IFS = ("HIT what-if", "Recurrence what-if")
LATE = {"completeness_of_parts": (0.4, 0.5, 0.6), "completeness_of_total": (0.4, 0.5, 0.6)}


def drawn(dataset, **query):
    """The panel's traces by name, and its y axis."""
    visit = Visit(None, {"path": "region/R0", "query": query})
    vars(visit)["served"] = vars(visit)["source"] = SimpleNamespace(dataset=dataset)
    figure = Figure(PART.pieces[0].compute(visit)[0])
    return {trace.name: trace for trace in figure.data}, figure.layout.yaxis


def test_daily_counts_are_shown_by_the_week_unless_days_are_asked_for():
    dataset = by_period(np.resize([40, 110, 110, 110, 110, 110, 110], 140), "daily")
    weeks, axis = drawn(dataset)
    assert axis.title.text == "cases a week"
    for name in ("Adjusted", "Forecast"):
        assert weeks[name].y == pytest.approx(700, rel=0.01)
    days, axis = drawn(dataset, daily="1", log="1")
    assert (axis.title.text, axis.type) == ("cases a day", "log")
    assert days["Forecast"].y[:2] == pytest.approx([40, 110], rel=0.05)


@pytest.mark.parametrize(
    ("cadence", "first", "label"),
    [
        ("daily", date(2021, 1, 2), "admissions a week"),
        ("weekly", date(2021, 1, 3), "admissions a week"),
        ("monthly", date(2021, 1, 31), "admissions a month"),
    ],
)
def test_the_what_ifs_are_in_the_charts_own_steps_and_follow_their_sliders(cadence, first, label):
    dataset = by_period(
        [100 if cadence == "daily" else 700] * 45, cadence, first, measure="admissions"
    )
    traces, axis = drawn(dataset)
    moved, _ = drawn(dataset, gamma="0.01", a="0.01", b="0.9")
    assert axis.title.text == label
    for name in WHAT_IFS:
        assert traces[name].y[-1] == pytest.approx(700, rel=0.2)
        assert moved[name].y[-1] < 350
    if cadence != "daily":
        assert traces["Reported"].x[-1] == traces["Forecast"].x[0] == str(dataset.end)
        assert len(traces["Forecast"].x) == 5


def test_a_rate_is_drawn_in_its_unit():
    traces, axis = drawn(by_period([0.25] * 30, unit="<b>per</b> 100,000"))
    assert axis.title.text == "&lt;b&gt;per&lt;/b&gt; 100,000"
    for name in ("Forecast", *WHAT_IFS):
        assert traces[name].y[-1] == pytest.approx(0.25, rel=0.05)


def test_the_nowcast_is_shown_as_reported_remainder_and_band():
    traces, _ = drawn(by_period([700] * 29 + [350], **LATE))
    assert traces["Reported"].y[-1] == traces["Still to come"].base[-1] == 350
    assert traces["Still to come"].y[-1] == pytest.approx(350, rel=0.05)
    low, high = traces["Expected, with its 95% band"].customdata[-1]
    assert 350 < low < 650 < 750 < high


def test_days_that_are_left_out_are_drawn_as_such():
    traces, _ = drawn(by_period([100] * 57 + [20] * 3, "daily", incomplete_days=3), daily="1")
    assert traces["Incomplete, left out"].y.tolist() == [20, 20, 20]


def test_earlier_forecasts_and_the_outcome_lie_over_the_counts():
    counts = winters(3, 70)
    dataset = by_period(counts)
    as_of = dataset.end - timedelta(weeks=4)
    traces, _ = drawn(dataset, as_of=str(as_of), earlier="1", reveal="1", span="3m")
    then = forecast_region(dataset.until(as_of - timedelta(days=22)), 0)
    assert traces["Forecast of 11 Mar 2022"].y[1:].tolist() == median(then.periods).tolist()
    assert traces["What happened"].y.tolist() == counts[0, -4:].tolist()


@pytest.mark.parametrize("cadence", ["daily", "weekly"])
def test_no_slider_makes_the_forecast_learn(monkeypatch, cadence):
    dataset = by_period(winters(3, 60), cadence)
    drawn(dataset, earlier="1")
    monkeypatch.setattr(by_day, "learn", None)
    monkeypatch.setattr(seasonal, "describe_periods", None)
    for name, value in {"delta": "5", "gamma": "0.2", "a": "0.3", "b": "0.2", "q": "3"}.items():
        assert "Forecast" in drawn(dataset, earlier="1", **{name: value})[0]
