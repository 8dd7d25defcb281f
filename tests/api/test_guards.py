import gzip
import re

import pytest

from benchmarks.browser_calls import ROUTE, Calls
from tests.application import client_of


@pytest.fixture(scope="module")
def client():
    return client_of(data="sample")


@pytest.mark.parametrize("path", ["/", "/api/v1/status", "/nowhere"])
def test_every_answer_has_the_safety_headers(client, path):
    headers = client.get(path).headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe-eval" not in headers["Content-Security-Policy"]
    assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == (
        "nosniff",
        "no-referrer",
    )


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("/?utm_source=x&delta=1&delta=x", 200),
        ("/region/Belgium", 200),
        ("/region/Atlantis", 404),
        ("/region", 404),
        ("/nowhere", 404),
        ("/assets/../app.py", 404),
        ("/_dash-component-suites/dash/nothing.js", 404),
        ("/_dash-component-suites/os/nothing.js", 404),
    ],
)
def test_status_codes_of_pages(client, path, code):
    assert client.get(path).status_code == code


@pytest.mark.parametrize(
    "body", [None, [], {}, {"output": "none.children"}, {"output": 1, "inputs": 2}]
)
def test_a_malformed_callback_is_the_clients_fault(client, body):
    assert client.post(ROUTE, json=body).status_code in (400, 415)


@pytest.mark.parametrize("key", ["inputs", "state", "outputs", "changedPropIds"])
@pytest.mark.parametrize("value", [None, 3, [1], [[{}]], [{"id": 1}]])
def test_a_damaged_callback_is_never_a_server_error(client, key, value):
    body = Calls(client.get("/_dash-dependencies").json).body("verdict", {"path": "region/BE"})
    assert client.post(ROUTE, json=body | {key: value}).status_code < 500


def test_a_large_request_is_refused(client):
    assert client.post(ROUTE, json={"output": "x" * 300_000}).status_code == 413


def test_bundles_are_compressed_and_cached(client):
    path = re.search(r'src="(/_dash-component-suites/[^"]+)"', client.get("/").text)[1]
    packed = client.get(path, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == client.get(path).data
    assert packed.cache_control.max_age >= 86_400
