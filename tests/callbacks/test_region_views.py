"""Every piece of every deeper view draws, or says why it cannot."""

import re

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from analysis.errors import USER_ERRORS
from analysis.sources import Sources
from callbacks.region.page import VIEWS
from callbacks.visit import Visit
from data_cache.settings import Settings

NOT_A_NUMBER = re.compile(r"\b(nan|inf)(j|i)?\b", re.IGNORECASE)
each_view = pytest.mark.parametrize("view", VIEWS, ids=lambda view: view.name)


@pytest.fixture(scope="module")
def sources(shared, tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    return Sources(Settings(data=str(shared / "data" / "jhu"), cache_dir=cache))


def draw(view, sources, region, **query):
    """What the view's pieces show, and the reasons of those that declined."""
    visit = Visit(sources, {"path": f"region/{region}", "query": query})
    shown, reasons = [view.draw(visit)], []
    for piece in (piece for part in view.parts for piece in part.pieces):
        try:
            shown += piece.compute(visit)
        except USER_ERRORS as error:
            reasons.append(str(error))
    assert not NOT_A_NUMBER.search(to_json_plotly([shown, reasons]))
    return shown, reasons


@each_view
def test_a_plain_wave_fills_every_piece_with_valid_figures(view, sources):
    shown, reasons = draw(view, sources, "Germany", as_of="2020-06-01", switch_day="2020-03-22")
    assert reasons == []
    for figure in (value for value in shown if isinstance(value, dict)):
        assert go.Figure(figure).data


@each_view
@pytest.mark.parametrize(
    ("region", "query"),
    [
        ("Belgium", {"as_of": "2020-01-22"}),
        ("Belgium", {"as_of": "2020-03-08", "raw": "1", "paper": "1"}),
        ("Antarctica", {"as_of": "2020-05-01", "switch_day": "2020-03-22"}),
        ("France", {"as_of": "2020-04-25", "raw": "1", "delta": "1", "q": "1", "gamma": "2"}),
        ("Holy See", {"as_of": "2020-05-01", "delta": "21", "q": "21", "gamma": "0"}),
        ("Spain", {"as_of": "2024-01-01", "fit_start": "2023-02-10", "isps_end": "1999-01-01"}),
    ],
)
def test_thin_or_messy_counts_are_drawn_or_declined(view, sources, region, query):
    shown, reasons = draw(view, sources, region, **query)
    assert len(shown) > 1 or reasons
    assert all(reason.endswith(".") for reason in reasons)


def test_a_regime_above_the_pooled_rate_stays_on_the_chart(sources):
    view = next(view for view in VIEWS if view.name == "regimes")
    shown, _ = draw(view, sources, "Belgium", as_of="2020-11-15")
    figure = next(value for value in shown if isinstance(value, dict))
    pooled, steps = (np.nanmax(trace["y"]) for trace in figure["data"])
    assert pooled < steps < figure["layout"]["yaxis"]["range"][1]
