"""A simulated user: a connection, a URL, and the callbacks that a browser would send for them."""

import gzip
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import cached_property
from http.client import HTTPConnection, HTTPResponse, RemoteDisconnected
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.browser_calls import ROUTE, Calls
from benchmarks.measure import SHARED
from benchmarks.server import Running, serving
from callbacks.parts import FAULT

LAST_DAY = date(2023, 3, 9)
REGION_PARTS = ("page", "freshness", "verdict", "rates", "cases", "isps", "view")
SLIDERS = {
    "delta": (("verdict", "rates", "cases"), lambda random: random.randint(1, 21)),
    "gamma": (("rates", "cases"), lambda random: round(random.uniform(0, 0.3), 3)),
    "a": (("cases",), lambda random: round(random.uniform(0, 1), 3)),
    "b": (("cases",), lambda random: round(random.uniform(0.01, 0.99), 3)),
    "q": (("cases",), lambda random: random.randint(1, 21)),
}

_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}


@contextmanager
def site(data: Path = SHARED / "data" / "jhu", *arguments: str) -> Iterator[Running]:
    with (
        TemporaryDirectory() as folder,
        serving(Path(folder), *arguments, HITWATCH_DATA=data) as up,
    ):
        yield up


class Analyst:
    """Opens regions on a random date with the probability `replaying`, else on the latest."""

    def __init__(self, url: str, seed: int = 0, replaying: float = 1) -> None:
        # `requests` would take as much of the shared cores as a quick callback does.
        self.connection = HTTPConnection(url.removeprefix("http://"), timeout=60)
        self.calls = Calls(json.loads(self.fetch("/_dash-dependencies")))
        self.random, self.replaying = Random(seed), replaying
        self.path = ""
        self.query: dict[str, str] = {}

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
        return times

    @cached_property
    def countries(self) -> list[str]:
        regions = json.loads(self.fetch("/api/v1/regions"))
        return [region["code"] for region in regions if region["kind"] == "country"]

    def some_day(self) -> str:
        return str(LAST_DAY - timedelta(days=self.random.randrange(1070)))

    def open_region(self) -> list[float]:
        self.path = f"region/{self.random.choice(self.countries)}"
        past = self.random.random() < self.replaying
        self.query = {"as_of": self.some_day() if past else str(LAST_DAY)}
        return self.redraw(*REGION_PARTS)

    def move(self, slider: str) -> list[float]:
        parts, value = SLIDERS[slider]
        self.query[slider] = str(value(self.random))
        return self.redraw(*parts)

    def step(self) -> list[float]:
        self.query["as_of"] = str(date.fromisoformat(self.query["as_of"]) - timedelta(days=1))
        return self.redraw(*REGION_PARTS[1:])

    def look_at_board(self) -> list[float]:
        page = self.path, self.query
        self.path, self.query = "", {"as_of": self.some_day()}
        times = self.redraw("board")
        self.path, self.query = page
        return times
