"""Whatever the browser sends, a part answers with a result or a reason."""

import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchmarks.browser_calls import ROUTE, Calls
from callbacks.pages import PAGES
from tests.application import client_of

NAMES = sorted({"as_of", "data"} | {r.name for page in PAGES for p in page.parts for r in p.reads})
VALUES = [
    "0",
    "1",
    "-1",
    "21",
    "0.5",
    "1e999",
    "nan",
    "",
    "x" * 5000,
    "\ud800",
    "\0",
    "<b>",
    None,
    [1],
]
VALUES += ["1000-01-01", "2019-11-04", "2020-03-02", "2020-04-20", "2020-06-10", "2999-12-31"]
PATHS = [
    "",
    "region/Belgium",
    "brief/Small Island",
    "region/Gone Silent",
    "region/%ff",
    "compare",
    7,
]
PATHS += ["scenarios", "data", "methods"]

locations = st.one_of(
    st.fixed_dictionaries(
        {
            "path": st.sampled_from(PATHS),
            "query": st.dictionaries(st.sampled_from(NAMES), st.sampled_from(VALUES), max_size=3),
        }
    ),
    st.sampled_from([None, 3, [], {"query": 1}]),
)


@pytest.fixture(scope="module")
def client():
    return client_of(data="sample")


@settings(max_examples=80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(locations)
def test_no_location_is_a_fault(client, caplog, location):
    calls = Calls(client.get("/_dash-dependencies").json)
    for part in calls.parts:
        body = json.dumps(calls.body(part, location))
        answer = client.post(ROUTE, data=body, content_type="application/json")
        assert answer.status_code in (200, 204, 400), part
    assert [record.exc_text for record in caplog.records if record.exc_info] == []


def test_a_bad_value_is_told_in_place_while_the_other_panels_draw(client):
    calls = Calls(client.get("/_dash-dependencies").json)
    location = {"path": "region/Belgium", "query": {"q": "99"}}
    assert "from 1 to 21" in client.post(ROUTE, json=calls.body("cases", location)).text
    rates = client.post(ROUTE, json=calls.body("rates", location)).json["response"]
    assert rates["total-rate-chart"]["figure"]["data"]
