"""Senders that start a body and never finish it, against a real server."""

import select
import socket
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
import requests

from api.bodies import MOST_SMALL_BODIES, MOST_UPLOADS
from benchmarks.server import serving
from data_cache.reader import TEMPLATE_CSV
from tests.deployment.processes import eventually, health, page

UPLOAD, CALLBACK = "/api/uploads", "/_dash-update-component"


def allowing(seconds):
    """The command, with this long for each piece of a body."""
    change = f"import api.bodies, runpy; api.bodies.PIECE_SECONDS = {seconds}"
    return sys.executable, "-c", f"{change}; runpy.run_module('cli', run_name='__main__')"


@pytest.fixture
def stall():
    """Opens a connection that sends the start of a body, which would make a good file."""
    with ExitStack() as stack:

        def start(server, path, length="Content-Length: 9000", body=TEMPLATE_CSV):
            address = "127.0.0.1", urlsplit(server.url).port
            connection = stack.enter_context(socket.create_connection(address, timeout=60))
            head = f"POST {path} HTTP/1.1\r\nHost: x\r\nX-File-Name: a.csv\r\n{length}\r\n\r\n"
            connection.sendall((head + body).encode())
            return connection

        yield start


def answered(connections):
    return select.select(connections, [], [], 0)[0]


def status(connection):
    return int(connection.recv(12).split()[1])


def test_stalled_bodies_are_bounded_in_number_and_hold_up_nobody(tmp_path, stall):
    # With an hour to spare, no sender is dropped for its time while this runs.
    with serving(tmp_path, "--data", "sample", "--workers", "1", command=allowing(3600)) as server:
        uploads = [stall(server, UPLOAD) for _ in range(MOST_UPLOADS + 3)]
        callbacks = [stall(server, CALLBACK) for _ in range(MOST_SMALL_BODIES + 20)]
        eventually(lambda: len(answered(uploads)) >= 3 and len(answered(callbacks)) >= 20)
        assert [status(each) for each in answered(uploads)] == [503] * 3
        assert [status(each) for each in answered(callbacks)] == [408] * 20
        assert health(server.url)["status"] == "ok"
        assert "Belgium · hitwatch" in page(server.url)
        for connection in uploads + callbacks:
            connection.close()


def test_a_stalled_body_is_given_up_and_no_part_of_it_is_kept(tmp_path, stall):
    with serving(tmp_path, "--data", "sample", "--workers", "1", command=allowing(1)) as server:
        chunk = f"{len(TEMPLATE_CSV):x}\r\n{TEMPLATE_CSV}\r\n"
        chunked = stall(server, UPLOAD, "Transfer-Encoding: chunked", chunk)
        stalled = [chunked, stall(server, UPLOAD), stall(server, CALLBACK)]
        assert [status(connection) for connection in stalled] == [408] * 3
        assert not list(tmp_path.rglob("record.json"))
        named = {"X-File-Name": "a.csv"}
        answer = requests.post(server.url + UPLOAD, TEMPLATE_CSV, headers=named, timeout=60)
        assert answer.status_code == 201
