import time
from email.utils import formatdate
from types import SimpleNamespace

import pytest

from benchmarks.server import NOWHERE
from data_cache import download as module
from data_cache.download import Limits, download
from data_cache.errors import DataError
from tests import source_server as source

CONTENT = b"1,2,3\n" * 1000


@pytest.fixture
def server():
    with source.SourceServer({"file": CONTENT}) as server:
        yield server


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    pauses = []
    clock = SimpleNamespace(sleep=pauses.append, monotonic=time.monotonic, time=time.time)
    monkeypatch.setattr(module, "time", clock)
    return pauses


def get(url, folder, timeout=10, allowed=100, max_bytes=10**7, **options):
    limits = Limits(timeout, time.monotonic() + allowed, max_bytes)
    return download(f"{url}/file", folder / "file", limits, **options)


def test_a_redirected_download_and_its_conditional_repeat(server, tmp_path):
    server.faults = [source.status(302, {"Location": "/file"})]
    seen = []
    conditions = get(server.url, tmp_path, progress=lambda *step: seen.append(step))
    assert (tmp_path / "file").read_bytes() == CONTENT
    assert seen[-1] == ("file", 6000, 6000)
    assert server.requests[0][1]["User-Agent"].startswith("hitwatch")
    assert get(server.url, tmp_path, conditions=conditions) is None


def test_retries_respect_retry_after(server, tmp_path, pauses):
    later = formatdate(time.time() + 50, usegmt=True)
    server.faults = [
        source.status(429, {"Retry-After": 7}),
        source.status(503, {"Retry-After": later}),
    ]
    get(server.url, tmp_path)
    assert pauses[0] == 7
    assert 10 < pauses[1] <= 50


@pytest.mark.parametrize(
    ("fault", "cause", "attempts"),
    [
        (source.status(403), "HTTP 403", 1),
        (source.status(429, {"Retry-After": 3600}), "3,600 s", 1),
        (source.status(500), "HTTP 500", 3),
        (source.html, "web page", 1),
        (source.hang_up, "closed the connection", 3),
        (source.cut_off, "cut off", 3),
        (source.cut_off_without_length, "cut off", 3),
    ],
)
def test_failures(server, tmp_path, fault, cause, attempts):
    server.always = fault
    with pytest.raises(DataError, match=cause):
        get(server.url, tmp_path)
    assert len(server.requests) == attempts


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (source.hang, "in time"),
        (source.trickle_headers, "in time"),
        (source.stall, "stopped sending"),
        (source.trickle, "too slow"),
    ],
)
def test_slow_sources_are_given_up(server, tmp_path, fault, cause):
    server.always = fault
    with pytest.raises(DataError, match=cause):
        get(server.url, tmp_path, timeout=0.4, allowed=0.85)


@pytest.mark.parametrize("answer", [source.serve, source.gzipped])
def test_the_size_limit_holds_after_decompression(server, tmp_path, answer):
    server.always = answer
    with pytest.raises(DataError, match="limit"):
        get(server.url, tmp_path, max_bytes=1000)


def test_no_network_is_not_retried_and_no_secret_is_shown(tmp_path, pauses):
    with pytest.raises(DataError, match="cannot be reached") as refusal:
        get(f"{NOWHERE}/secret", tmp_path)
    assert "secret" not in str(refusal.value)
    assert not pauses
