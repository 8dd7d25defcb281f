"""Time and memory of reading a user's file, at the usual size and at ten times it."""

import multiprocessing
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import report, seconds
from data_cache.reader import TEMPLATE_CSV, read_cases, read_file

DAYS = 1143
# Ten times the usual size is that of JHU's full series of US counties.
REGIONS = {"long": (100, 1000), "wide": (334, 3342)}


def write_file(path: Path, layout: str, regions: int) -> None:
    totals = np.random.default_rng(0).poisson(40, (regions, DAYS)).cumsum(axis=1)
    names = pd.Index([f"County {number}" for number in range(regions)], name="region")
    days = pd.Index(pd.date_range("2020-01-22", periods=DAYS).strftime("%m/%d/%Y"), name="date")
    table = pd.DataFrame(totals, names, days)
    if layout == "long":
        table = pd.DataFrame({"cases": table.stack(), "deaths": table.stack() // 70})
    table.to_csv(path)


def peak_megabytes() -> float:
    """On Linux, where a child would otherwise inherit the peak of its parent."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def measure(path: Path, reader: str) -> tuple[float, float]:
    """Seconds, and the growth of the process's peak memory, once everything is imported."""
    read_cases(TEMPLATE_CSV.encode(), "template.csv")
    work = (lambda: read_file(path)) if reader == "hitwatch" else (lambda: pd.read_csv(path))
    before = peak_megabytes()
    work()
    memory = peak_megabytes() - before
    return seconds(work, repeats=3), memory


def in_fresh_process(path: Path, reader: str) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, path, reader).result()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for layout, sizes in REGIONS.items():
            figures = []
            for regions in sizes:
                write_file(path := Path(folder, "cases.csv"), layout, regions)
                size = path.stat().st_size / 1e6
                own, peer = in_fresh_process(path, "hitwatch"), in_fresh_process(path, "pandas")
                what = f"{layout}, {regions} regions, {size:.1f} MB"
                report(f"{what}, time", own[0], "s", beside=("pandas.read_csv", peer[0]))
                report(f"{what}, memory", own[1], "MB", beside=("pandas.read_csv", peer[1]))
                figures.append(np.array([size, *own]))
            file, time, memory = figures[1] / figures[0]
            target = f"at most {file:.1f}, as the file"
            report(f"{layout}, growth of time", time, "×", target=target)
            report(f"{layout}, growth of memory", memory, "×", target=target)


if __name__ == "__main__":
    main()
