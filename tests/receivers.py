"""A webhook and an SMTP server on loopback, which keep what they are sent."""

import email
import email.policy
import json
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller


class Webhook(ThreadingHTTPServer):
    """Answers with `status`, and keeps each accepted message in `received`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Hook)
        self.status, self.received = 200, []
        self.address = f"json://bot:hunter2@127.0.0.1:{self.server_port}/s3cret-token"

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status == 200:
            self.server.received.append(message)
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def mail_server():
    """Gives its Apprise address, and the list that mails arrive in."""
    mails = []

    class Inbox:
        async def handle_DATA(self, _server, _session, envelope):
            mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    server = Controller(Inbox(), "127.0.0.1", port, ready_timeout=60, server_hostname="localhost")
    server.start()
    try:
        yield f"mailto://127.0.0.1:{port}?from=hitwatch@example.org&to=duty@example.org", mails
    finally:
        server.stop()
