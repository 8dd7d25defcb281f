"""Whatever befalls the source or the cache, a running server keeps its last good data."""

import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from benchmarks.server import HITWATCH, serving
from data_cache.cache import fetch
from tests.deployment.processes import eventually, get, health, last_day, notices, page, run, tool
from tests.source_server import hang, html, jhu_files, serve, status

KILLED_BEFORE_SYNC = """
import os, signal
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
import cli.__main__
"""


@pytest.fixture
def cache(source, tmp_path):
    """A cache of 60 days, whose source now has 61."""
    fetch("jhu", source.settings(tmp_path / "cache"))
    source.files = jhu_files(61)
    return tmp_path / "cache"


@pytest.fixture
def server(cache, environment, tmp_path):
    with serving(tmp_path, **environment) as running:
        yield running


def assert_serves(server, days):
    ready = get(server.url, "readyz")
    assert ready.status_code == 200
    assert (ready.json()["source"], ready.json()["last_day"]) == ("jhu", last_day(days))
    assert "Belgium · hitwatch" in page(server.url)
    assert "years old" in notices(server.url)


def test_every_worker_picks_up_a_new_copy(server, environment):
    def last_days():
        """Each worker answers while the other is paused."""
        for worker in workers:
            worker.suspend()
            try:
                yield health(server.url)["last_day"]
            finally:
                worker.resume()

    master = psutil.Process(server.process.pid)
    eventually(lambda: len(master.children()) == 2)
    workers = master.children()
    assert list(last_days()) == [last_day(60)] * 2
    assert run("refresh", "jhu", **environment).returncode == 0
    assert list(last_days()) == [last_day(61)] * 2
    assert master.children() == workers


def test_a_source_that_fails_in_each_way_and_recovers(server, source, environment):
    faults = {
        "HTTP 403": status(403),
        "HTTP 429": status(429, {"Retry-After": 3600}),
        "HTTP 500": status(500),
        "a web page": html,
        "did not answer in time": hang,
    }
    for cause, source.always in faults.items():
        timeout = 0.3 if source.always is hang else 10
        done = run("refresh", "jhu", HITWATCH_FETCH_TIMEOUT_SECONDS=timeout, **environment)
        assert done.returncode == 1
        assert cause in done.stdout
        assert_serves(server, 60)
        assert cause in health(server.url)["problem"]
        assert "The last refresh failed" in notices(server.url)

    source.always = serve
    assert run("refresh", "jhu", **environment).returncode == 0
    assert_serves(server, 61)
    assert "failed" not in notices(server.url)


def test_a_refresher_killed_mid_write_and_then_two_at_once(server, cache, environment):
    killed = run(
        "refresh", "jhu", command=(sys.executable, "-c", KILLED_BEFORE_SYNC), **environment
    )
    assert killed.returncode == -signal.SIGKILL
    assert list(cache.glob(".*.tmp"))
    assert_serves(server, 60)

    with ThreadPoolExecutor() as pool:
        both = list(pool.map(lambda _: run("refresh", "jhu", **environment), range(2)))
    assert [done.returncode for done in both] == [0, 0]
    assert sorted("jhu: updated" in done.stdout for done in both) == [False, True]
    assert not list(cache.glob(".*.tmp"))
    assert_serves(server, 61)


def test_a_corrupt_copy_before_and_after_a_restart(server, cache, environment, tmp_path):
    assert_serves(server, 60)
    (cache / "jhu.dataset").write_bytes((cache / "jhu.dataset").read_bytes()[:-40])
    assert_serves(server, 60)
    with serving(tmp_path, **environment) as restarted:
        assert_serves(restarted, 60)
    assert run("refresh", "jhu", **environment).returncode == 0
    assert_serves(server, 61)


def test_a_read_only_cache(cache, environment, tmp_path):
    command = HITWATCH
    if os.geteuid() == 0:
        # Permissions bind root only once it gives up the right to override them.
        command = (tool("setpriv"), "--bounding-set=-dac_override", "--inh-caps=-all", *HITWATCH)
    cache.chmod(0o555)
    try:
        with serving(tmp_path, command=command, **environment) as server:
            done = run("refresh", "jhu", command=command, **environment)
            assert done.returncode == 1
            assert "Cannot write to the cache folder" in done.stdout
            assert_serves(server, 60)
    finally:
        cache.chmod(0o755)
