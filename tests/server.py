"""The real server, as a process on loopback."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

ROOT = Path(__file__).resolve().parent.parent
HITWATCH = (sys.executable, "-m", "cli")


@dataclass
class Running:
    url: str
    process: subprocess.Popen
    log: Path


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(folder, *arguments, command=HITWATCH, cwd=ROOT, **environment):
    """`hitwatch serve` with its cache and log in `folder`, and more environment variables."""
    port, log = free_port(), folder / "server.log"
    variables = os.environ | {"HITWATCH_CACHE_DIR": str(folder / "cache")}
    variables |= {name: str(value) for name, value in environment.items()}
    with log.open("ab") as output:
        process = subprocess.Popen(
            [*command, "serve", "--port", str(port), *arguments],
            cwd=cwd,
            env=variables,
            stdout=output,
            stderr=output,
        )
    running = Running(f"http://127.0.0.1:{port}", process, log)
    try:
        _wait_until_up(running)
        yield running
    finally:
        process.terminate()
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()


def _wait_until_up(running):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline and running.process.poll() is None:
        try:
            requests.get(f"{running.url}/healthz", timeout=30)
            return
        except requests.ConnectionError:
            time.sleep(0.05)
    raise AssertionError(f"The server did not start:\n{running.log.read_text()}")
