from dataclasses import replace
from datetime import date

import numpy as np
import plotly.graph_objects as go
import pytest

from analysis.board import board
from analysis.compare import compare
from analysis.period import shown_period
from analysis.sources import seasonal_sample
from analysis.subject import Subject
from layouts.compare import reports_figure
from layouts.watchboard.page import where_to_look
from layouts.watchboard.ranking import ranking
from layouts.watchboard.world_map import map_figure
from tests.counts import dataset_of
from tests.reading import text_of

GROWTH = 1.07 ** np.arange(70)


def placed(*places, **subject):
    dataset = dataset_of(**{f"Place {i}": np.full(70, 100) for i in range(len(places))})
    regions = tuple(
        replace(region, latitude=latitude, longitude=longitude, population=1e6)
        for region, (latitude, longitude) in zip(dataset.regions, places, strict=True)
    )
    return board(replace(dataset, regions=regions, subject=Subject(**subject)), {})


@pytest.mark.parametrize(
    ("places", "widest"),
    [
        ([(54.2, 9.8), (48.5, 9.0), (51.1, 13.3)], 30),
        ([(-17.7, 178.1), (-13.8, -172.1), (-21.2, -175.2)], 30),
        ([(0.31, 32.58), (0.35, 32.61)], 1),
        ([(50.8, 4.4)], 40),
    ],
)
def test_a_map_is_fitted_to_its_regions_also_across_the_date_line(places, widest):
    figure = map_figure(placed(*places))
    go.Figure(figure)
    (west, east), (south, north) = (
        figure["layout"]["geo"][a]["range"] for a in ("lonaxis", "lataxis")
    )
    assert east - west < widest
    for latitude, longitude in places:
        assert south < latitude < north
        assert 0 < (longitude - west) % 360 < east - west


def test_regions_all_over_the_world_get_the_map_without_borders():
    geo = map_figure(placed((38, -97), (51, 9), (-25, 134)))["layout"]["geo"]
    assert "showcountries" not in geo


def test_the_table_has_no_figure_per_head_where_testing_differs():
    counted = ranking(placed((0, 0), measure="admissions"))
    assert counted["rows"][0]["incidence"] == (70, "70.0")
    assert ("cases", "Weekly admissions") in counted["columns"]
    assert counted["sort"] == "-surge"
    tested = ranking(placed((0, 0), measure="detections", per_head=False))
    assert "incidence" not in dict(tested["columns"])


def test_small_and_large_outbreaks_are_told_apart():
    dataset = dataset_of(City=np.round(20 * GROWTH), Village=np.round(0.1 * GROWTH), Calm=[90] * 70)
    first, second = where_to_look(board(dataset, {}))[0].children
    assert text_of(first).startswith("City")
    assert "small numbers" not in text_of(first)
    assert "small numbers" in text_of(second)


def test_totals_are_not_ranked():
    totals = board(seasonal_sample(), {"group": "aggregate"})
    assert "not ranked" in text_of(where_to_look(totals))
    assert ranking(totals)["sort"] == "name"


def test_compare_opens_on_regions_that_have_something_to_show(jhu):
    for as_of in (date(2020, 6, 1), date(2021, 11, 28), jhu.end):
        query = {"as_of": str(as_of)}
        compared = compare(jhu.until(as_of), query, jhu)
        assert len(compared) == 4
        assert all(one.standing.total_rate for one in compared)
        assert compared[0].standing.concern


def test_weekly_counts_are_compared_week_by_week():
    dataset = seasonal_sample()
    compared = compare(dataset, {"regions": dataset.regions[0].name})
    figure, _ = reports_figure(compared, shown_period(dataset, {}), absolute=True, log=False)
    go.Figure(figure)
    (trace,) = figure["data"]
    assert set(np.diff(np.array(trace["x"], "datetime64[D]")).astype(int)) == {7}
    assert trace["y"][-1] == pytest.approx(compared[0].standing.period_count, rel=1e-3)
    assert figure["layout"]["yaxis"]["title"]["text"] == "admissions a week"
