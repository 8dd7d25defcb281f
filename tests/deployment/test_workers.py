"""Workers that die, stop and log."""

import json
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest
import requests

from benchmarks.server import serving
from tests.deployment.processes import eventually, get, page, page_request

CLIENTS = 4


@pytest.fixture
def server(tmp_path):
    with serving(tmp_path, "--data", "sample") as running:
        eventually(lambda: len(workers(running)) == 2)
        yield running


def workers(server):
    return set(psutil.Process(server.process.pid).children())


def test_a_worker_killed_under_load_loses_only_its_own_requests(server):
    answered, lost, enough = [], [], threading.Event()

    def visit():
        while not enough.is_set():
            try:
                answered.append("Belgium · hitwatch" in page(server.url))
            except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as error:
                lost.append(error)

    with ThreadPoolExecutor(CLIENTS) as pool:
        visitors = [pool.submit(visit) for _ in range(CLIENTS)]
        try:
            eventually(lambda: len(answered) > 20)
            victim, survivor = workers(server)
            victim.kill()
            eventually(lambda: len(workers(server) - {victim}) == 2)
            so_far = len(answered)
            eventually(lambda: len(answered) > so_far + 20)
        finally:
            enough.set()
    assert [visitor.exception() for visitor in visitors] == [None] * CLIENTS
    assert all(answered)
    assert len(lost) <= CLIENTS
    assert survivor in workers(server)


def test_sigterm_lets_a_request_in_flight_finish(server):
    body, port = json.dumps(page_request("region/Belgium")).encode(), urlsplit(server.url).port
    headers = {"Content-Type": "application/json", "Content-Length": str(len(body))}
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("POST", "/_dash-update-component", body[:10], headers)
    client = connection.sock.getsockname()
    eventually(lambda: any(c.raddr == client for w in workers(server) for c in w.net_connections()))

    server.process.terminate()
    # The idle worker has gone, and the busy one is waiting for the rest of the body.
    eventually(lambda: len(workers(server)) == 1)
    connection.send(body[10:])
    answer = connection.getresponse()
    assert answer.status == 200
    assert "Belgium · hitwatch" in str(json.load(answer))
    connection.close()
    assert server.process.wait(60) == 0


def test_sigterm_reaches_a_worker_that_is_still_starting(tmp_path):
    slow_start = (
        "import os, runpy, time;"
        "os.register_at_fork(after_in_child=lambda: time.sleep(1));"
        "runpy.run_module('cli', run_name='__main__')"
    )
    command = (sys.executable, "-c", slow_start)
    with serving(tmp_path, "--data", "sample", "--workers", "1", command=command) as server:
        (first,) = workers(server)
        first.kill()
        eventually(lambda: workers(server) - {first})
        (starting,) = workers(server) - {first}
        server.process.terminate()
        assert server.process.wait(60) == 0
    # A worker that misses the signal is killed after the grace period, without this line.
    assert f"Worker exiting (pid: {starting.pid})" in server.log.read_text()


def test_the_log_holds_no_upload_token(server):
    token = "0123456789abcdef" * 2
    get(server.url, f"region/Belgium?data=upload-{token}&delta=9")
    get(server.url, f"nowhere/{token}")
    eventually(lambda: server.log.read_text().count('"GET /') >= 3)
    log = server.log.read_text()
    assert '"GET /region/Belgium HTTP/1.1" 200' in log
    assert '"GET /nowhere/ HTTP/1.1" 404' in log
    assert token not in log
