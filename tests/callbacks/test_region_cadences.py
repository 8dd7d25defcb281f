"""The whole region page on series that are not daily cases."""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from analysis.errors import USER_ERRORS
from analysis.sources import Sources
from callbacks.region import page, panels
from callbacks.visit import Visit
from data_cache.settings import Settings
from tests.periodic import series_of, waves

UNDEFINED = re.compile(r"(?<![a-z])(nan|inf|infinity)(?![a-z])", re.IGNORECASE)
JULY = date(2012, 7, 1)
WEEKLY = np.random.default_rng(0).poisson(waves([3000, 4000, 3500, 5000], background=40))[:-18]
MONTHLY = waves([3000, 4000, 3500, 5000])[:208].repeat(3).reshape(-1, 13).sum(axis=1)[:-3] // 3
SERIES = {
    "weekly": series_of(WEEKLY, first_end=JULY, measure="admissions", disease="influenza"),
    "monthly": series_of(MONTHLY, "monthly", JULY, disease="pertussis"),
    "yearly": series_of([400, 520, 310, 800, 950], "yearly", JULY, measure="deaths"),
    "weekly rate": series_of(WEEKLY / 1e3, first_end=JULY, unit="<b>%</b>"),
    "daily rate": series_of([0.2, None, None, 0.3, 0, None, None] * 20, "daily", unit="index"),
    "gaps": series_of([700, 0, None, 900, -20, *[None] * 9, 3, 0, 0, 40, 0], disease="measles"),
}
OWN_PARTS = (*panels.PARTS[1:], *(p for v in page.VIEWS if v.name != "record" for p in v.parts))


def drawn(kind, **query):
    """What each piece shows, and each reason for declining, by the piece's first output."""
    sources = Sources(replace(Settings.from_environment(), data="sample"))
    visit = Visit(sources, {"path": "region/Here", "query": query})
    visit.source = replace(sources.open(), dataset=SERIES[kind].dataset)
    shown, reasons = {}, {}
    for piece in (piece for part in OWN_PARTS for piece in part.pieces):
        name = str(piece.outputs[0].component_id)
        try:
            shown[name] = list(piece.compute(visit))
        except USER_ERRORS as error:
            reasons[name] = str(error)
    assert not UNDEFINED.search(to_json_plotly([shown, reasons]))
    return shown, reasons


@pytest.mark.parametrize("kind", SERIES)
@pytest.mark.parametrize("share", [0, 0.3, 1, 1.2])
@pytest.mark.parametrize("query", [{}, {"raw": "1", "delta": "60", "gamma": "2", "q": "21"}])
def test_every_piece_draws_or_says_why(kind, share, query):
    dataset = SERIES[kind].dataset
    _, reasons = drawn(kind, as_of=str(dataset.date_of(share * (dataset.days - 1))), **query)
    assert all(reason.endswith(".") for reason in reasons.values())


@pytest.mark.parametrize("kind", ["weekly", "monthly"])
def test_counts_of_a_seasons_wave_get_all_panels(kind):
    shown, reasons = drawn(kind)
    charts = {"total-rate", "holders", "daily-rate", "isps", "seasons", "cori", "fits-daily"}
    assert {f"{name}-chart" for name in charts} <= shown.keys(), reasons
    assert go.Figure(shown["seasons-chart"][0]).data


def test_admissions_are_not_called_cases():
    text = to_json_plotly(drawn("weekly", gamma="0.1")[0])
    assert "admissions" in text
    assert not re.search(r"\bcases\b(?!\?format)", text, re.IGNORECASE)


def test_a_rate_has_a_trend_and_says_why_it_has_no_holders():
    shown, reasons = drawn("weekly rate")
    assert {"total-rate-chart", "daily-rate-chart", "seasons-chart"} <= shown.keys()
    assert all("needs counts" in reasons[f"{name}-chart"] for name in ("holders", "isps", "cori"))
    assert "<b>" not in shown["seasons-chart"][0]["layout"]["yaxis"]["title"]["text"]


def test_a_doubling_time_is_given_only_for_a_rate_of_the_readers_own():
    pace = re.compile("(doubl|halv)", re.IGNORECASE)
    assert not pace.search(to_json_plotly(drawn("weekly")[0]))
    assert "would double in" in to_json_plotly(drawn("weekly", gamma="0.3")[0])
