"""A hundred analysts on several sources, one action a second each, on two workers.

An action's time is that of all its callbacks, one after the other; a browser sends them together.
"""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import click
import numpy as np
import psutil

from benchmarks.analyst import SLIDERS, SOURCES, Analyst, site_of_all_sources
from benchmarks.measure import report

# Out of ten actions: sliders, a day back, a random region, and the watchboard at a random date.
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


def _processor_seconds(processes: list[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def measure(count: int, replaying: float, seconds: int, sources: Sequence[str] = SOURCES) -> None:
    with site_of_all_sources() as running:
        analysts = [
            Analyst(running.url, seed, replaying, sources[seed % len(sources)])
            for seed in range(count)
        ]
        for analyst in analysts:
            # A worker's first look at a source's past is in the watchboard's benchmark.
            analyst.look_at_board()
            analyst.open_region()
        alone = float(np.quantile([act(analyst) for analyst in analysts * 2], 0.95))
        workers, memory = psutil.Process(running.process.pid).children(), []
        psutil.cpu_times_percent()
        start, used_before = time.perf_counter(), _processor_seconds(workers)
        with ThreadPoolExecutor(count) as pool:
            working = [pool.submit(work, analyst, start, seconds) for analyst in analysts]
            while not all(each.done() for each in working):
                memory.append(max(worker.memory_info().rss for worker in workers) / 1e6)
                time.sleep(1)
            times = np.concatenate([each.result() for each in working])
        used = _processor_seconds(workers) - used_before
        stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
    report("Processor time that the host gave to other machines", stolen, "%")
    print(f"{len(times)} actions in {len(memory)} s, without an error")
    report("An action, the workers' processor time", 1000 * used / len(times), "ms")
    report("An action, median", float(np.median(times)), "ms")
    p95 = float(np.quantile(times, 0.95))
    report("An action, p95", p95, "ms", target="250 ms", beside=("one analyst's", alone))
    halfway = "halfway", memory[len(memory) // 2]
    report("The larger worker at the end", memory[-1], "MB", target="500 MB", beside=halfway)


@click.command()
@click.option("--analysts", type=click.IntRange(1), default=100, show_default=True)
@click.option("--seconds", type=click.IntRange(1), default=30, show_default=True)
@click.option(
    "--replaying",
    type=click.FloatRange(0, 1),
    default=0.2,
    show_default=True,
    help="The share of regions opened on a random past date, which has its own forecast to learn.",
)
@click.option(
    "--source",
    "sources",
    multiple=True,
    default=SOURCES,
    show_default=True,
    help="The analysts are shared out among these.",
)
def main(analysts: int, seconds: int, replaying: float, sources: tuple[str, ...]) -> None:
    measure(analysts, replaying, seconds, sources)


if __name__ == "__main__":
    main()
