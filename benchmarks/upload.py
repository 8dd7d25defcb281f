"""A worker's memory while it reads a file of 50 MB, and its probe while senders stall."""

import re
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import psutil
import requests

from benchmarks.measure import report, seconds
from benchmarks.server import Running, serving
from data_cache.uploads import MAX_UPLOAD_BYTES

STALLED_UPLOADS, STALLED_CALLBACKS = 8, 40
_RANDOM = np.random.default_rng(0)
_DAYS = pd.date_range("2020-01-01", periods=1150).strftime("%Y-%m-%d")


def long_table() -> bytes:
    """As the US counties are published: totals, with a row for each county and day."""
    counties = 1400
    totals = _RANDOM.poisson(20, (len(_DAYS), counties)).cumsum(axis=0).ravel()
    county = np.tile(np.arange(counties), len(_DAYS))
    table = {
        "date": np.repeat(_DAYS, counties),
        "county": pd.Categorical.from_codes(county, pd.Index([f"C {n}" for n in range(counties)])),
        "fips": 1000 + county,
        "cases": totals,
        "deaths": totals // 70,
    }
    return _as_csv(pd.DataFrame(table))


def narrow_table() -> bytes:
    """Short rows, so that as many as possible fit."""
    rows = (
        f"{day},R{region},{(region + number) % 10}\n"
        for number, day in enumerate(_DAYS)
        for region in range(2400)
    )
    return _fitted(("date,region,new_cases\n" + "".join(rows)).encode())


def wide_table() -> bytes:
    totals = _RANDOM.poisson(40, (7500, len(_DAYS))).cumsum(axis=1)
    table = pd.DataFrame(totals, columns=_DAYS)
    table.insert(0, "region", [f"Region {number}" for number in range(len(table))])
    return _as_csv(table)


def line_list() -> bytes:
    cases = 950_000
    onset = np.sort(_RANDOM.integers(0, 700, cases))
    table = {
        "case_id": np.arange(cases) + 10**6,
        "onset_date": _DAYS[onset],
        "report_date": _DAYS[onset + _RANDOM.poisson(4, cases)],
        "district": _RANDOM.choice([f"District {number}" for number in range(60)], cases),
        "age": _RANDOM.integers(0, 95, cases),
        "sex": _RANDOM.choice(["female", "male"], cases),
    }
    return _as_csv(pd.DataFrame(table))


def _as_csv(table: pd.DataFrame) -> bytes:
    return _fitted(table.to_csv(index=False).encode())


def _fitted(text: bytes) -> bytes:
    return text[: text.rindex(b"\n", 0, MAX_UPLOAD_BYTES) + 1]


@contextmanager
def one_worker() -> Iterator[Running]:
    with (
        TemporaryDirectory() as folder,
        serving(Path(folder), "--workers=1", "--data=sample") as up,
    ):
        yield up


def _megabytes(running: Running, field: str) -> float:
    (worker,) = psutil.Process(running.process.pid).children()
    status = Path(f"/proc/{worker.pid}/status").read_text(encoding="utf-8")
    return int(re.findall(rf"{field}:\s*(\d+) kB", status)[0]) * 1024 / 1e6


def measure_memory(make: Callable[[], bytes]) -> None:
    content, named = make(), {"X-File-Name": "cases.csv"}
    with one_worker() as running:
        idle = "an idle worker", _megabytes(running, "VmRSS")
        answer = requests.post(f"{running.url}/api/uploads", content, headers=named, timeout=120)
        answer.raise_for_status()
        if refusal := answer.json()["refusal"]:
            raise RuntimeError(refusal)
        what = f"A {make.__name__.replace('_', ' ')} of {len(content) / 1e6:.0f} MB"
        report(f"{what}, peak", _megabytes(running, "VmHWM"), "MB", target="600 MB", beside=idle)
        report(f"{what}, afterwards", _megabytes(running, "VmRSS"), "MB", beside=idle)


def measure_probe() -> None:
    with one_worker() as running, ExitStack() as stalled:

        def probe() -> float:
            return 1000 * seconds(lambda: requests.get(f"{running.url}/healthz", timeout=60))

        idle = "on an idle worker", float(np.median([probe() for _ in range(20)]))
        paths = ["/api/uploads"] * STALLED_UPLOADS + ["/_dash-update-component"] * STALLED_CALLBACKS
        for path in paths:
            sender = socket.create_connection(("127.0.0.1", urlsplit(running.url).port))
            head = f"POST {path} HTTP/1.1\r\nHost: x\r\nX-File-Name: a\r\nContent-Length: 9000\r\n"
            stalled.enter_context(sender).sendall(f"{head}\r\ndate".encode())
        times = []
        for _ in range(20):
            times.append(probe())
            time.sleep(0.1)
        report(
            f"/healthz beside {len(paths)} stalled senders, slowest", max(times), "ms", beside=idle
        )


def main() -> None:
    for make in (long_table, narrow_table, wide_table, line_list):
        measure_memory(make)
    measure_probe()


if __name__ == "__main__":
    main()
