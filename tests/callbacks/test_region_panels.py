import re
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from analysis.errors import USER_ERRORS
from analysis.sources import Sources
from callbacks import brief, compare, watchboard
from callbacks.region import forecast, panels
from callbacks.visit import Visit
from data_cache.settings import Settings
from layouts.components import region_path

PANELS = (*panels.PARTS, forecast.PART)
UNDEFINED = re.compile(r"(?<![a-z])(nan|inf|infinity)(?![a-z])", re.IGNORECASE)


@pytest.fixture(scope="module")
def sources(shared):
    return Sources(replace(Settings.from_environment(), data=str(shared / "data" / "jhu")))


def figures_drawn(parts, sources, name, **query):
    """Each piece either draws cleanly or gives a reason. Any other error fails the test."""
    visit, drawn = Visit(sources, {"path": region_path(name), "query": query}), []
    for piece in (piece for part in parts for piece in part.pieces):
        try:
            values = piece.compute(visit)
        except USER_ERRORS as error:
            values = [str(error)]
        assert not UNDEFINED.search(to_json_plotly(list(values))), (name, query, piece.outputs[0])
        drawn += [value for value in values if isinstance(value, dict) and "layout" in value]
    for figure in drawn:
        assert np.isfinite(figure["layout"].get("yaxis", {}).get("range", 0)).all(), (name, query)
    return drawn


@pytest.mark.parametrize("share", range(4))
def test_every_region_draws_or_says_why(sources, share):
    jhu, random = sources.open().dataset, np.random.default_rng(share)
    charts = 0
    for row in range(share, len(jhu.regions), 4):
        first_case = int(np.argmax(jhu.totals[row] > 0))
        early, later = first_case + random.integers(25), random.integers(first_case, jhu.days)
        for day in (max(first_case - 1, 0), early, later, jhu.days - 1):
            query = {"as_of": str(jhu.date_of(day)), "raw": str(random.integers(2))}
            charts += len(figures_drawn(PANELS, sources, jhu.regions[row].name, **query))
    assert charts > 3 * len(jhu.regions)


@pytest.mark.parametrize(
    "query",
    [
        {"gamma": "2", "gamma_from": "-21", "delta": "21", "a": "2", "b": "0.01", "q": "1"},
        {"gamma": "0", "gamma_from": "21", "delta": "1", "a": "0", "b": "0.99", "q": "21"},
        {"raw": "1", "as_of": "2021-05-22", "span": "all", "reveal": "1", "threshold": "2"},
    ],
)
def test_the_ends_of_every_slider_still_draw(sources, query):
    assert len(figures_drawn(PANELS, sources, "France", **query)) == 5


def test_figures_are_valid_plotly(sources):
    parts = (*PANELS, *brief.PAGE.parts, *compare.PAGE.parts, *watchboard.PAGE.parts)
    figures = figures_drawn(parts, sources, "Turkey", as_of="2020-12-22", reveal="1", log="1")
    assert len(figures) == 11
    for figure in figures:
        assert go.Figure(figure).data
