"""Reading a generated OWID file of real size and shape, beside a plain `pandas.read_csv`.

Each reader runs in a process of its own; times include its imports.
"""

import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pycountry

from benchmarks.measure import ROOT, report

DAYS = 2300
FILLED_SHARE = 0.47
HEADER = [
    *("country", "date", "total_cases", "new_cases", "new_cases_smoothed"),
    *(f"measure_{column}" for column in range(6, 9)),
    *("total_deaths", "new_deaths"),
    *(f"measure_{column}" for column in range(11, 50)),
    *("code", "continent", "population"),
    *(f"measure_{column}" for column in range(53, 62)),
]

INGEST = """
from data_cache.owid import read_owid
from data_cache.store import write_dataset
write_dataset(path.with_suffix(".dataset"), read_owid(path))
"""
PANDAS = """
import pandas
pandas.read_csv(path)
"""
# Linux counts the parent's memory in a child's ru_maxrss; VmHWM is the child's own.
PEAK = """
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def generate(path: Path) -> None:
    random = np.random.default_rng(1)
    dates = [date(2020, 1, 1) + timedelta(days=day) for day in range(DAYS)]

    def measures(count: int) -> str:
        values = random.uniform(0, 1000, count)
        return ",".join(f"{x:.4f}" if random.random() < FILLED_SHARE else "" for x in values)

    with path.open("w", encoding="utf-8") as file:
        file.write(",".join(HEADER) + "\n")
        for country in pycountry.countries:
            cases = random.poisson(random.uniform(1, 5000), DAYS)
            name = f'"{country.name}"' if "," in country.name else country.name
            constants = f"{country.alpha_3},Europe,{random.integers(10**5, 10**8)},{measures(9)}"
            varying = [(measures(3), measures(39)) for _ in range(50)]
            for day, (new, total) in enumerate(zip(cases, cases.cumsum(), strict=True)):
                early, late = varying[day % len(varying)]
                file.write(
                    f"{name},{dates[day]},{total},{new},{new:.3f},{early},"
                    f"{total // 100},{new // 100},{late},{constants}\n"
                )


def run(program: str, path: Path) -> tuple[float, float]:
    """Seconds, and peak resident megabytes."""
    code = f"import sys\nfrom pathlib import Path\npath = Path(sys.argv[1]){program}{PEAK}"
    started = time.perf_counter()
    kibibytes = subprocess.check_output([sys.executable, "-c", code, path], cwd=ROOT)
    return time.perf_counter() - started, int(kibibytes) * 1024 / 1e6


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "compact.csv"
        generate(path)
        report(f"OWID file of {len(HEADER)} columns", path.stat().st_size / 1e6, "MB")
        seconds, peak = run(INGEST, path)
        pandas_seconds, pandas_peak = run(PANDAS, path)
    peer = "pandas.read_csv"
    report("Read and store", seconds, "s", target="10 s, under 1 ×", beside=(peer, pandas_seconds))
    report("Peak memory", peak, "MB", target="500 MB", beside=(peer, pandas_peak))


if __name__ == "__main__":
    main()
