"""A simulated user: a connection, a URL, and the callbacks that a browser would send for them."""

import gzip
import json
import os
import re
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import cached_property, partial
from http.client import HTTPConnection, HTTPResponse, RemoteDisconnected
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from urllib.parse import quote, urlencode

from benchmarks.browser_calls import ROUTE, Calls
from benchmarks.measure import ROOT, SHARED
from benchmarks.server import HITWATCH, Running, serving
from callbacks.parts import FAULT

# JHU, then weekly feeds with seasons, with and without releases, and a daily one with late reports.
SOURCES = ("jhu", "us-flu", "us-covid", "germany-flu", "europe-rsv", "us-measles", "germany-covid")
SLIDERS: dict[str, Callable[[Random], float]] = {
    "delta": lambda random: random.randint(1, 21),
    "gamma": lambda random: round(random.uniform(0, 0.3), 3),
    "a": lambda random: round(random.uniform(0, 1), 3),
    "b": lambda random: round(random.uniform(0.01, 0.99), 3),
    "q": lambda random: random.randint(1, 21),
}

# Past dates lie in the last three years, and leave a source this much of a start.
_MOST_DAYS_BACK, _FIRST_DAYS = 1070, 70
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}


@contextmanager
def site(data: Path = SHARED / "data" / "jhu", *arguments: str) -> Iterator[Running]:
    with (
        TemporaryDirectory() as folder,
        serving(Path(folder), *arguments, HITWATCH_DATA=data) as up,
    ):
        yield up


@contextmanager
def site_of_all_sources(*arguments: str) -> Iterator[Running]:
    """A server whose cache has been filled from copies of the sources' files, on loopback."""
    files = partial(_QuietFiles, directory=str(SHARED / "data"))
    with TemporaryDirectory() as folder, ThreadingHTTPServer(("127.0.0.1", 0), files) as copies:
        threading.Thread(target=copies.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{copies.server_port}"
        settings = {
            "HITWATCH_CACHE_DIR": str(Path(folder, "cache")),
            "HITWATCH_MIRROR_URL": f"{address}/mirror",
            "HITWATCH_JHU_URL": f"{address}/jhu",
            "HITWATCH_OWID_URL": f"{address}/owid/compact.csv",
        }
        try:
            # It fails for a source without a copy, which matters only if an analyst opens that one.
            refresh = [*HITWATCH, "refresh"]
            subprocess.run(refresh, cwd=ROOT, env=os.environ | settings, capture_output=True)
            with serving(Path(folder), *arguments, **settings) as up:  # type: ignore[arg-type]
                yield up
        finally:
            copies.shutdown()


class _QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


class Analyst:
    """Opens regions on a random date with the probability `replaying`, else on the latest.

    `source` is the one that the analyst works on, by default the server's own.
    """

    def __init__(self, url: str, seed: int = 0, replaying: float = 1, source: str = "") -> None:
        # `requests` would take as much of the shared cores as a quick callback does.
        self.connection = HTTPConnection(url.removeprefix("http://"), timeout=60)
        self.path = ""
        self.own = {"data": source} if source else {}
        self.query = dict(self.own)
        self.calls = Calls(json.loads(self.fetch("/_dash-dependencies")))
        self.random, self.replaying = Random(seed), replaying
        self.parts_shown: list[str] = []

    def fetch(self, path: str, body: bytes | None = None) -> bytes:
        def send() -> HTTPResponse:
            self.connection.request("POST" if body else "GET", path, body, _HEADERS)
            return self.connection.getresponse()

        try:
            answer = send()
        except (RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            # The server closes an idle connection, and a browser then opens another.
            self.connection.close()
            answer = send()
        content = answer.read()
        if answer.status != 200:
            raise RuntimeError(f"{path} answered {answer.status} at {self.path} {self.query}")
        return gzip.decompress(content) if answer.getheader("Content-Encoding") else content

    def redraw(self, *parts: str) -> list[float]:
        """The milliseconds that each part takes. Raises if one fails."""
        times = []
        for part in parts:
            body = json.dumps(self.calls.body(part, {"path": self.path, "query": self.query}))
            started = time.perf_counter()
            content = self.fetch(ROUTE, body.encode())
            times.append(1000 * (time.perf_counter() - started))
            if FAULT.encode() in content:
                raise RuntimeError(f"{part} failed at {self.path} {self.query}")
            if part == "page":
                self.parts_shown = re.findall(r'"data-part":"(.*?)"', content.decode())
        return times

    @cached_property
    def reads(self) -> dict[str, list[str]]:
        """The names in the URL on which each part depends, as the server tells the browser."""
        reads: dict[str, list[str]]
        reads = json.loads(json.loads(self.fetch("/_dash-layout"))["props"]["data-reads"])
        return reads

    @cached_property
    def regions(self) -> list[str]:
        """The countries, or all regions of a source that has none."""
        listed = json.loads(self.fetch(f"/api/v1/regions?{urlencode(self.own)}"))
        return [each["region"] for each in listed if each["kind"] == "country"] or [
            each["region"] for each in listed
        ]

    @cached_property
    def period(self) -> tuple[date, date]:
        """The first and last day that the header offers."""
        location = {"path": "methods", "query": self.own}
        page = self.fetch(ROUTE, json.dumps(self.calls.body("page", location)).encode()).decode()
        first, last = (re.findall(f'"data-{end}":"(.*?)"', page)[0] for end in ("first", "last"))
        return date.fromisoformat(first), date.fromisoformat(last)

    def some_day(self) -> str:
        first, last = self.period
        days = min(_MOST_DAYS_BACK, (last - first).days - _FIRST_DAYS)
        return str(last - timedelta(days=self.random.randrange(days)))

    def open_region(self) -> list[float]:
        self.path = f"region/{quote(self.random.choice(self.regions), safe='')}"
        past = self.random.random() < self.replaying
        self.query = self.own | {"as_of": self.some_day() if past else str(self.period[1])}
        return self.redraw("page") + self.redraw(*self.parts_shown)

    def move(self, slider: str) -> list[float]:
        self.query[slider] = str(SLIDERS[slider](self.random))
        return self.redraw(*(part for part in self.parts_shown if slider in self.reads[part]))

    def step(self) -> list[float]:
        self.query["as_of"] = str(date.fromisoformat(self.query["as_of"]) - timedelta(days=1))
        return self.redraw(*self.parts_shown)

    def look_at_board(self) -> list[float]:
        page = self.path, self.query
        self.path, self.query = "", self.own | {"as_of": self.some_day()}
        times = self.redraw("board")
        self.path, self.query = page
        return times
