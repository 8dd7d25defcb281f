"""The real server as a process on loopback, for benchmarks and tests."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

from benchmarks.measure import ROOT

HITWATCH = (sys.executable, "-m", "cli")
NOWHERE = "http://127.0.0.1:9"
_ADDRESSES = ("JHU_URL", "OWID_URL", "MIRROR_URL")


@dataclass
class Running:
    url: str
    process: subprocess.Popen[bytes]
    log: Path


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def serving(
    folder: Path,
    *arguments: str,
    command: Sequence[str] = HITWATCH,
    cwd: Path = ROOT,
    **environment: object,
) -> Iterator[Running]:
    """`hitwatch serve` with its cache and log in `folder`, and more environment variables.

    Unless those say otherwise, the sources point at a closed local port.
    """
    port, log = free_port(), folder / "server.log"
    own = {"CACHE_DIR": folder / "cache"} | dict.fromkeys(_ADDRESSES, NOWHERE)
    variables = {f"HITWATCH_{name}": value for name, value in own.items()} | environment
    with log.open("ab") as output:
        process = subprocess.Popen(
            [*command, "serve", "--port", str(port), *arguments],
            cwd=cwd,
            env=os.environ | {name: str(value) for name, value in variables.items()},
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


def _wait_until_up(running: Running) -> None:
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline and running.process.poll() is None:
        try:
            requests.get(f"{running.url}/healthz", timeout=30)
            return
        except requests.ConnectionError:
            time.sleep(0.02)
    raise RuntimeError(f"The server did not start:\n{running.log.read_text()}")
