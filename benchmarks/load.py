"""Fifty analysts, one action a second each, on two workers.

An action's time is that of all its callbacks, one after the other; a browser sends them together.
"""

import time
from concurrent.futures import ThreadPoolExecutor

import click
import numpy as np
import psutil

from benchmarks.analyst import SLIDERS, Analyst, site
from benchmarks.measure import report

ANALYSTS = 50
# Out of ten actions: sliders, a day back, a random country, and the watchboard at a random date.
ACTIONS = ["slider"] * 7 + ["step", "region", "board"]


def act(analyst: Analyst) -> float:
    action = analyst.random.choice(ACTIONS)
    if action == "slider":
        return sum(analyst.move(analyst.random.choice(list(SLIDERS))))
    others = {"step": analyst.step, "region": analyst.open_region, "board": analyst.look_at_board}
    return sum(others[action]())


def work(analyst: Analyst, start: float, seconds: int) -> list[float]:
    """A failed request raises, and so ends the benchmark."""
    times, offset = [], analyst.random.random()
    for second in range(seconds):
        time.sleep(max(0, start + second + offset - time.perf_counter()))
        times.append(act(analyst))
    return times


def measure(replaying: float, seconds: int) -> None:
    with site() as running:
        analysts = [Analyst(running.url, seed, replaying) for seed in range(ANALYSTS)]
        for analyst in analysts:
            analyst.open_region()
        alone = float(np.quantile([act(analyst) for analyst in analysts * 3], 0.95))
        workers, memory = psutil.Process(running.process.pid).children(), []
        psutil.cpu_times_percent()
        start = time.perf_counter()
        with ThreadPoolExecutor(ANALYSTS) as pool:
            working = [pool.submit(work, analyst, start, seconds) for analyst in analysts]
            while not all(each.done() for each in working):
                memory.append(max(worker.memory_info().rss for worker in workers) / 1e6)
                time.sleep(1)
            times = np.concatenate([each.result() for each in working])
        stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
    report("Processor time that the host gave to other machines", stolen, "%")
    print(f"{len(times)} actions in {len(memory)} s, without an error")
    report("An action, median", float(np.median(times)), "ms")
    p95 = float(np.quantile(times, 0.95))
    report("An action, p95", p95, "ms", target="250 ms", beside=("one analyst's", alone))
    halfway = "halfway", memory[len(memory) // 2]
    report("The larger worker at the end", memory[-1], "MB", target="400 MB", beside=halfway)


@click.command()
@click.option("--seconds", type=click.IntRange(1), default=60, show_default=True)
def main(seconds: int) -> None:
    # A past date costs a forecast of its own to learn, so the second case shares almost nothing.
    for replaying in (0.2, 1):
        print(f"With {replaying:.0%} of countries opened on a random past date")
        measure(replaying, seconds)


if __name__ == "__main__":
    main()
