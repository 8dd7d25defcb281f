"""Running the application under gunicorn, with settings fit for production."""

import gc
import socket

from flask import Flask
from gunicorn.app.base import BaseApplication

_SETTINGS = {
    # Threads let a slider be answered while a long fit runs in the same worker.
    "worker_class": "gthread",
    "threads": 4,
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


class Workers(BaseApplication):
    """`server` is built before the fork, so workers share its memory and start at once."""

    def __init__(self, server: Flask, listener: socket.socket, count: int) -> None:
        self._server = server
        self._settings = _SETTINGS | {
            "bind": f"fd://{listener.detach()}",
            "workers": count,
            "post_worker_init": lambda _: self._warm_up(),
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
        super().run()

    def _warm_up(self) -> None:
        """Open the data, or start its download: a thread started before the fork would be lost."""
        self._server.test_client().get("/readyz")
