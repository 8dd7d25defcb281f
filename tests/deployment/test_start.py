"""The first minutes of a server: where its data comes from, and what stops it from starting."""

import socket
import sys
import threading

import pytest

from benchmarks.server import free_port, serving
from data_cache.cache import fetch
from tests.deployment.processes import (
    eventually,
    get,
    health,
    last_day,
    notices,
    page,
    run,
    started,
)
from tests.source_server import serve


def test_a_first_start_offline_shows_the_sample_and_writes_nothing_at_home(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    with serving(tmp_path, HOME=home, XDG_RUNTIME_DIR=home) as server:
        eventually(lambda: "cannot be reached" in notices(server.url))
        assert "Sample data" in notices(server.url)
        assert "Belgium · hitwatch" in page(server.url)
        ready = get(server.url, "readyz")
        assert (ready.status_code, ready.json()["source"]) == (200, "sample")
        assert ready.headers["Cache-Control"] == "no-store"
        assert list(home.iterdir()) == []


def test_the_download_starts_with_no_visitor_and_replaces_the_sample(source, environment):
    release, port = threading.Event(), free_port()
    source.faults = [lambda request: release.wait(60) and serve(request)]
    site = f"http://127.0.0.1:{port}"
    with started("serve", HITWATCH_PORT=port, HITWATCH_WORKERS=1, **environment):
        eventually(lambda: source.requests)
        waiting = health(site)
        assert waiting["source"] == "sample"
        assert "jhu" in waiting["downloading"]
        release.set()
        eventually(lambda: not health(site)["downloading"])
        state = health(site)
        assert (state["source"], state["last_day"]) == ("jhu", last_day(60))
        assert state["age_days"] > 2000
        assert 0 <= state["hours_since_check"] < 0.1
        assert state["sources"]["owid"]["ready"] is False
        assert "Sample data" not in notices(site)


def test_a_named_source_is_never_replaced(source, tmp_path):
    settings = source.settings(tmp_path / "cache")
    fetch("jhu", settings)
    with serving(tmp_path, "--data", "owid") as server:
        eventually(lambda: "cannot be reached" in health(server.url)["problem"])
        assert get(server.url, "healthz").status_code == 200
        assert get(server.url, "readyz").status_code == 503
        assert "No data yet" in page(server.url)

        fetch("owid", settings)
        ready = get(server.url, "readyz")
        assert (ready.status_code, ready.json()["source"]) == (200, "owid")


def test_plain_gunicorn_serves_the_application(tmp_path):
    address = f"127.0.0.1:{free_port()}"
    gunicorn = (sys.executable, "-m", "gunicorn", "app:server", "--bind", address)
    with started(command=gunicorn, HITWATCH_DATA="sample", XDG_RUNTIME_DIR=tmp_path):
        assert "Belgium · hitwatch" in eventually(lambda: page(f"http://{address}"))


def test_a_busy_port_gets_one_message():
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        done = run("serve", "--port", port)
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        f"Error: Cannot listen on 127.0.0.1, port {port}: Address already in use. "
        "Choose another with --port."
    ]


@pytest.mark.parametrize(
    ("variable", "value", "named"),
    [
        ("HITWATCH_DATA", "no-such-file.csv", "no-such-file.csv"),
        ("HITWATCH_PROXIES", "many", "HITWATCH_PROXIES"),
        ("HITWATCH_HOST", "a..b", "--host"),
    ],
)
def test_a_bad_setting_gets_one_message(variable, value, named):
    done = run("serve", "--port", free_port(), **{variable: value})
    assert done.returncode == 1
    (message,) = done.stdout.splitlines()
    assert named in message
