"""Running the application under gunicorn, with settings fit for production."""

import gc
import os
import signal
import socket
from contextlib import suppress
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication

from analysis.memo import share_with_forks

_SETTINGS = {
    # Threads let a slider be answered while a long fit runs in the same worker.
    "worker_class": "gthread",
    # Few of them work at once: most are there to wait for slow senders. See api/bodies.py.
    "threads": 32,
    "timeout": 60,
    # Less than the 30 s after which compose, and Kubernetes by default, kill the process.
    "graceful_timeout": 25,
    # A kept connection stays with its worker, and under load nearly all end up on the same one.
    "keepalive": 0,
    # A view is its URL, and one with several scenarios is long.
    "limit_request_line": 8190,
    "accesslog": "-",
    "access_log_format": '%(t)s %(h)s "%(r)s" %(s)s %(b)s %(M)sms',
    # It would be made in the home folder, which a container cannot write to.
    "control_socket_disable": True,
}
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT)


def _hold_stop_signals() -> None:
    """A new worker would lose one that came before it has set its own handlers."""
    signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)


def _release_stop_signals() -> None:
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)


def _stop_listening(environ: dict[str, Any]) -> None:
    """Gunicorn would wait up to 2 s for the client to close, and accept no request meanwhile."""
    if connection := environ.get("gunicorn.socket"):
        with suppress(OSError):
            connection.shutdown(socket.SHUT_RD)


class Workers(BaseApplication):
    """`server` is built before the fork, so workers share its memory and start at once."""

    def __init__(self, server: Flask, listener: socket.socket, count: int) -> None:
        self._server = server
        self._settings = _SETTINGS | {
            "bind": f"fd://{listener.detach()}",
            "workers": count,
            "pre_fork": lambda _arbiter, _worker: _hold_stop_signals(),
            "post_request": lambda _worker, _request, environ: _stop_listening(environ),
            "post_worker_init": lambda _: self._start_worker(),
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            # Releases with no control socket have no setting for it either.
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        return self._server

    def run(self) -> None:
        # A collection writes to each object that it visits, which would copy the shared pages.
        gc.freeze()
        # Drawing a page makes thousands of objects, nearly all of which go without a collection.
        gc.set_threshold(20_000)
        if self.cfg.workers > 1:
            share_with_forks()
        os.register_at_fork(after_in_parent=_release_stop_signals)
        super().run()

    def _start_worker(self) -> None:
        _release_stop_signals()
        # Opens the data, or starts its download: a thread started before the fork would be lost.
        self._server.test_client().get("/readyz")
