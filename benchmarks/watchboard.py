"""The watchboard at new dates, with JHU's countries and with 3,300 regions; the whole history."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.analyst import Analyst, site
from benchmarks.measure import ROOT, SHARED, report
from benchmarks.server import HITWATCH

JHU = SHARED / "data" / "jhu"


def write_many_regions(folder: Path, regions: int = 3300, days: int = 1143) -> Path:
    random = np.random.default_rng(0)
    phase = np.arange(days) / random.uniform(15, 40, (regions, 1))
    level = random.lognormal(3, 1.5, (regions, 1)) * np.exp(1.5 * np.sin(phase))
    dates = pd.date_range("2020-01-22", periods=days).strftime("%Y-%m-%d")
    names = pd.Index([f"District {number}" for number in range(regions)], name="region")
    path = folder / "districts.csv"
    pd.DataFrame(random.poisson(level).cumsum(axis=1), names, dates).to_csv(path)
    return path


def measure_board(what: str, data: Path, target: str) -> None:
    with site(data, "--workers", "1") as running:
        analyst = Analyst(running.url)
        floor = "its smallest part", float(np.median(analyst.redraw(*["freshness"] * 50)))
        report(f"{what}, a worker's first board", analyst.look_at_board()[0], "ms", beside=floor)
        times = [analyst.look_at_board()[0] for _ in range(40)]
        report(
            f"{what}, new date, p95", np.quantile(times, 0.95), "ms", target=target, beside=floor
        )


def run(command: list[str]) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed.")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def main() -> None:
    read = f"import pandas; pandas.read_csv('{JHU}/time_series_covid19_confirmed_global.csv')"
    floor = run([sys.executable, "-c", read])
    took, peak = run([*HITWATCH, "status", "--history", "--data", str(JHU)])
    report("The whole JHU history", took, "s", target="30 s", beside=("reading it", floor[0]))
    report("Its peak memory", peak, "MB", target="1,000 MB", beside=("reading it", floor[1]))
    measure_board("JHU", JHU, "300 ms")
    with TemporaryDirectory() as folder:
        measure_board("3,300 regions", write_many_regions(Path(folder)), "")


if __name__ == "__main__":
    main()
