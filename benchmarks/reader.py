"""Time and memory of reading a user's file, at the usual size and at ten times it.

All files are made up from a seed.
"""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import report, seconds
from data_cache.reader import TEMPLATE_CSV, read_cases, read_file

DAYS = 1143
# Ten times the usual size is that of JHU's full series of US counties.
REGIONS = {"long": (100, 1000), "wide": (334, 3342)}
CASES = 1_000_000


def write_file(path: Path, layout: str, regions: int) -> None:
    totals = np.random.default_rng(0).poisson(40, (regions, DAYS)).cumsum(axis=1)
    names = pd.Index([f"County {number}" for number in range(regions)], name="region")
    days = pd.Index(pd.date_range("2020-01-22", periods=DAYS).strftime("%m/%d/%Y"), name="date")
    table = pd.DataFrame(totals, names, days)
    if layout == "long":
        table = pd.DataFrame({"cases": table.stack(), "deaths": table.stack() // 70})
    table.to_csv(path)


def write_line_list(path: Path) -> None:
    random = np.random.default_rng(0)
    days = pd.date_range("2023-01-01", periods=400).strftime("%Y-%m-%d").to_numpy()
    onset = random.integers(0, 380, CASES)
    columns = {
        "case_id": np.char.add("C", np.arange(CASES).astype(str)),
        "date_onset": np.where(random.random(CASES) < 0.1, "", days[onset]),
        "date_report": days[onset + random.poisson(3, CASES).clip(0, 19)],
        "district": np.char.add("District ", random.integers(0, 100, CASES).astype(str)),
        "age": random.integers(0, 100, CASES),
        "sex": random.choice(["F", "M"], CASES),
        "outcome": random.choice(["recovered", "died", "unknown"], CASES),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def peak_megabytes() -> float:
    """On Linux, where a child would otherwise inherit the peak of its parent."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def measure(path: Path, reader: str) -> tuple[float, float, float]:
    """Seconds, the growth of the process's peak memory, and seconds of all cores together."""
    read_cases(TEMPLATE_CSV.encode(), "template.csv")
    work = (lambda: read_file(path)) if reader == "hitwatch" else (lambda: pd.read_csv(path))
    before = peak_megabytes()
    work()
    memory = peak_megabytes() - before
    started = time.process_time()
    return seconds(work, repeats=3), memory, (time.process_time() - started) / 3


def in_fresh_process(path: Path, reader: str) -> tuple[float, float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, path, reader).result()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_line_list(path := Path(folder, "list.csv"))
        # In turns, so that both meet the machine in the same state.
        turns = [[in_fresh_process(path, by) for by in ("hitwatch", "pandas")] for _ in range(7)]
        own, peer = np.median(turns, axis=0)
        what = f"line list, {CASES:,} rows, {path.stat().st_size / 1e6:.1f} MB"
        beside = ("pandas.read_csv", peer[0])
        report(f"{what}, time", own[0], "s", beside=beside, target="at most 3 times the peer")
        report(f"{what}, processor time", own[2], "s", beside=("pandas.read_csv", peer[2]))
        beside = ("pandas.read_csv", peer[1])
        report(f"{what}, memory", own[1], "MB", beside=beside, target="at most 1,000 MB")
        for layout, sizes in REGIONS.items():
            figures = []
            for regions in sizes:
                write_file(path := Path(folder, "cases.csv"), layout, regions)
                size = path.stat().st_size / 1e6
                own, peer = in_fresh_process(path, "hitwatch"), in_fresh_process(path, "pandas")
                what = f"{layout}, {regions} regions, {size:.1f} MB"
                report(f"{what}, time", own[0], "s", beside=("pandas.read_csv", peer[0]))
                report(f"{what}, memory", own[1], "MB", beside=("pandas.read_csv", peer[1]))
                figures.append(np.array([size, *own[:2]]))
            file, duration, memory = figures[1] / figures[0]
            target = f"at most {file:.1f}, as the file"
            report(f"{layout}, growth of time", duration, "×", target=target)
            report(f"{layout}, growth of memory", memory, "×", target=target)


if __name__ == "__main__":
    main()
