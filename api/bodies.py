"""Receiving requests' bodies, bounded in number and time so that slow senders hold up nobody.

A thread that waits for a body does no work, so the server has more threads than `AT_WORK` and
than it lets wait. A sender that is too slow has the reading side of its socket closed: that wakes
its thread, and leaves the way open for an answer.
"""

import io
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from flask import Flask, g, request
from werkzeug.exceptions import ClientDisconnected, RequestTimeout

# Each of these numbers is for one worker process.
AT_WORK = 4
MOST_SMALL_BODIES = 16
MOST_UPLOADS = 2

# Each piece of a body must arrive within PIECE_SECONDS, and all of it within BODY_SECONDS.
PIECE_BYTES = 256 * 1024
PIECE_SECONDS = 10.0
BODY_SECONDS = 600.0

_CHECK_SECONDS = 0.25


@dataclass(eq=False)
class _Sender:
    connection: socket.socket | None
    deadline: float
    displaceable: bool
    cut_off: bool = False

    def cut(self) -> None:
        self.cut_off = True
        if self.connection:
            with suppress(OSError):
                self.connection.shutdown(socket.SHUT_RD)


class _Senders:
    """Those whose bodies are being received, oldest first, and a thread that keeps their time."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waited_for: list[_Sender] = []
        self._timekeeper: threading.Thread | None = None

    @contextmanager
    def waiting_for(self, sender: _Sender) -> Iterator[None]:
        with self._lock:
            self._waited_for.append(sender)
            # The oldest makes room. Refusing the newest would let a few slow senders shut out all.
            small = [each for each in self._waited_for if each.displaceable and not each.cut_off]
            for oldest in small[:-MOST_SMALL_BODIES]:
                oldest.cut()
            if not (self._timekeeper and self._timekeeper.is_alive()):
                self._timekeeper = threading.Thread(target=self._keep_time, daemon=True)
                self._timekeeper.start()
        try:
            yield
        finally:
            with self._lock:
                self._waited_for.remove(sender)

    def _keep_time(self) -> None:
        while True:
            time.sleep(_CHECK_SECONDS)
            with self._lock:
                for sender in self._waited_for:
                    if sender.deadline < time.monotonic():
                        sender.cut()


_senders = _Senders()


def receive_upload() -> bytes:
    """The request's body, in memory alone. The caller keeps to `MOST_UPLOADS` at a time."""
    body, end = io.BytesIO(), time.monotonic() + BODY_SECONDS
    with _receiving(displaceable=False) as sender:
        # Past its limit the stream raises; up to it, the caller is left to word the refusal.
        limit = request.max_content_length or 0
        while body.tell() < limit and (piece := request.stream.read(PIECE_BYTES)):
            body.write(piece)
            sender.deadline = min(end, time.monotonic() + PIECE_SECONDS)
        _check_whole(body.tell())
    return body.getvalue()


def bound_bodies(server: Flask, upload_endpoint: str) -> None:
    """Receive each small body before its work starts, and let `AT_WORK` requests work at once.

    Probes and files to download wait for no turn. Uploads keep to a limit of their own.
    """
    turns = threading.BoundedSemaphore(AT_WORK)

    @server.before_request
    def take_turn() -> None:
        if request.endpoint == upload_endpoint:
            return
        if request.content_length or "Transfer-Encoding" in request.headers:
            with _receiving(displaceable=True):
                _check_whole(len(request.get_data()))
        if not request.path.startswith(("/healthz", "/readyz", "/assets/", "/_dash-component-")):
            g.has_turn = turns.acquire()

    @server.teardown_request
    def end_turn(_: BaseException | None) -> None:
        if g.pop("has_turn", False):
            turns.release()


def _check_whole(received: int) -> None:
    """Gunicorn ends a body quietly when its sender stops, and half a file must not pass for all."""
    if received < (request.content_length or 0):
        raise ClientDisconnected


@contextmanager
def _receiving(displaceable: bool) -> Iterator[_Sender]:
    connection = request.environ.get("gunicorn.socket") or request.environ.get("werkzeug.socket")
    sender = _Sender(connection, time.monotonic() + PIECE_SECONDS, displaceable)
    try:
        with _senders.waiting_for(sender):
            yield sender
    except (ClientDisconnected, OSError) as error:
        if sender.cut_off:
            advice = "Try again, and compress the file if there is one."
            raise RequestTimeout(f"The request arrived too slowly. {advice}") from error
        raise ClientDisconnected("Only a part of the request arrived. Try again.") from error
