"""The overview with every source: a worker's first one, later ones, and the worker's memory."""

import json
import time
from pathlib import Path

import numpy as np

from benchmarks.analyst import Analyst, site_of_all_sources
from benchmarks.browser_calls import ROUTE
from benchmarks.measure import report
from benchmarks.server import Running

REPEATS = 30


def look(analyst: Analyst, as_of: str = "") -> float:
    """The milliseconds for the page and its cards."""
    analyst.path, analyst.query = "now", {"as_of": as_of}
    return sum(analyst.redraw("page", "overview"))


def cards_with_data(analyst: Analyst) -> int:
    body = analyst.calls.body("overview", {"path": "now", "query": {}})
    return analyst.fetch(ROUTE, json.dumps(body).encode()).count(b'"className":"sentence"')


def worker_peak_megabytes(running: Running) -> float:
    """Of the server's one worker. It needs Linux's /proc."""
    pid = running.process.pid
    (worker,) = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    status = Path(f"/proc/{worker}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def fetch_floor(analyst: Analyst) -> float:
    """The milliseconds of a request that computes nothing."""
    started = time.perf_counter()
    analyst.fetch("/_dash-layout")
    return 1000 * (time.perf_counter() - started)


def main() -> None:
    with site_of_all_sources("--workers", "1") as running:
        analyst = Analyst(running.url)
        idle = "an idle worker", worker_peak_megabytes(running)
        floor = "Dash's layout", float(np.median([fetch_floor(analyst) for _ in range(REPEATS)]))
        cold = look(analyst)
        what = f"Overview of {cards_with_data(analyst)} sources"
        report(f"{what}, cold", cold, "ms", target="3,000 ms", beside=floor)
        warm = np.quantile([look(analyst) for _ in range(REPEATS)], 0.95)
        report(f"{what}, warm, p95", warm, "ms", target="300 ms", beside=floor)
        dates = np.datetime64("2026-01-21") - 7 * np.arange(REPEATS)
        first, *later = (look(analyst, str(date)) for date in dates)
        report(f"{what}, its first past date", first, "ms", beside=floor)
        report(f"{what}, further dates, p95", np.quantile(later, 0.95), "ms", beside=floor)
        peak = worker_peak_megabytes(running)
        report("The worker's peak memory", peak, "MB", target="500 MB", beside=idle)


if __name__ == "__main__":
    main()
