"""Which page an address shows, and under which measure and disease."""

from dataclasses import replace
from urllib.parse import quote

import pytest

from analysis.parameters import DELTA
from analysis.sources import Sources
from benchmarks.browser_calls import ROUTE, Calls
from callbacks.visit import Visit
from data_cache.settings import Settings
from layouts.controls import slider
from tests.application import client_of

SLASHED = ("/north", "south/", "/both/", "a//b", "plain")


def drawn(client, path, **query):
    calls = Calls(client.get("/_dash-dependencies").json)
    answer = client.post(ROUTE, json=calls.body("page", {"path": path, "query": query}))
    return answer.json["response"]["page"]["children"]["props"]


@pytest.fixture(scope="module")
def own_file(tmp_path_factory):
    rows = [
        f"2021-01-{day:02},{name},{100 * (number + 1)},{number + 1}"
        for number, name in enumerate(SLASHED)
        for day in range(1, 31)
    ]
    path = tmp_path_factory.mktemp("own") / "cases.csv"
    path.write_text("\n".join(["date,region,new_cases,new_deaths", *rows]))
    return str(path)


@pytest.fixture(scope="module")
def client(own_file):
    return client_of(data=own_file)


def visit_of(own_file, **query):
    sources = Sources(replace(Settings.from_environment(), data=own_file))
    return Visit(sources, {"path": "region/plain", "query": query})


@pytest.mark.parametrize("name", SLASHED)
def test_a_name_may_start_or_end_with_a_slash(client, name):
    spelt = quote(name, safe="")
    assert client.get(f"/region/{spelt}").status_code == 200
    assert drawn(client, f"region/{spelt}")["data-title"] == f"{name} · hitwatch"
    rows = client.get(f"/api/v1/regions/{spelt}/cases").json
    assert (rows[0]["region"], rows[0]["reported_total"]) == (name, 100 * (SLASHED.index(name) + 1))


def test_a_slash_after_a_name_is_forgiven_and_an_unknown_name_is_not(client):
    codes = [client.get(path).status_code for path in ("/region/plain/", "/region/%2Fnowhere")]
    assert codes == [200, 404]


def test_a_visit_follows_the_measure(own_file):
    totals = [
        visit_of(own_file, **query).series.totals[-1] for query in ({}, {"measure": "deaths"})
    ]
    assert totals == [15_000, 150]


@pytest.mark.parametrize(
    ("query", "value", "default", "high"),
    [
        ({}, 10, "10", 21),
        ({"disease": "influenza"}, 4, "4", 14),
        ({"disease": "influenza", "delta": "10"}, 10, "4", 14),
        ({"disease": "influenza", "delta": "30"}, 30, "4", 30),
        ({"disease": "measles"}, 22, "22", 45),
    ],
)
def test_the_slider_starts_from_the_disease(own_file, query, value, default, high):
    visit = visit_of(own_file, **query)
    field = slider(DELTA, visit.query)
    control = field[{"control": "delta"}]
    assert (visit.read(DELTA), control.value, control.max) == (value, value, high)
    assert getattr(field, "data-default") == default
    assert visit.asked == query


@pytest.mark.parametrize(
    ("data", "query", "shown"),
    [
        (None, {}, "now"),
        (None, {"utm_source": "mail", "fbclid": "x", "data": ""}, "now"),
        (None, {"data": "sample"}, ""),
        (None, {"as_of": "2020-04-20"}, ""),
        ("sample", {}, ""),
    ],
)
def test_the_bare_address_is_the_overview_unless_something_is_asked_for(data, query, shown):
    assert drawn(client_of(data=data), "", **query)["data-path"] == shown
