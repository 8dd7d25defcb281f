"""One worker's memory with every source in use, and whether a small source costs a large one."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

from benchmarks.analyst import SLIDERS, Analyst, site, site_of_all_sources
from benchmarks.measure import report
from benchmarks.watchboard import write_many_regions

ROUNDS = 8


def measure_all_sources() -> None:
    with site_of_all_sources("--workers=1") as running:
        states = json.loads(Analyst(running.url).fetch("/healthz"))["sources"]
        names = ["sample", *(name for name, state in states.items() if state["ready"])]
        (worker,) = psutil.Process(running.process.pid).children()
        idle = "with the sources loaded", worker.memory_info().rss / 1e6
        analysts = [Analyst(running.url, seed, 0.5, name) for seed, name in enumerate(names)]
        for round_number in range(ROUNDS):
            for analyst in analysts:
                analyst.open_region()
                for slider in SLIDERS:
                    analyst.move(slider)
                # Each Δ has a replay of its own, which is the largest of the results.
                analyst.own["delta"] = str(3 + round_number)
                analyst.look_at_board()
        used = worker.memory_info().rss / 1e6
        report(
            f"A worker that serves {len(names)} sources", used, "MB", target="500 MB", beside=idle
        )


def measure_eviction() -> None:
    with (
        TemporaryDirectory() as folder,
        site(write_many_regions(Path(folder)), "--workers=1") as up,
    ):
        large, small = Analyst(up.url), Analyst(up.url, source="sample")
        large.look_at_board()
        alone, after_small = [], []
        for _ in range(9):
            alone += large.look_at_board()
            small.look_at_board()
            after_small += large.look_at_board()
        floor = "without one", float(np.median(alone))
        what = "The board of 3,300 regions after a request for a small source"
        report(what, float(np.median(after_small)), "ms", beside=floor)


if __name__ == "__main__":
    measure_all_sources()
    measure_eviction()
