"""A slider's callbacks beside an empty one, and a warm start beside importing Dash."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from benchmarks.analyst import SLIDERS, SOURCES, Analyst, site, site_of_all_sources
from benchmarks.measure import ROOT, report, seconds
from benchmarks.server import free_port


@contextmanager
def empty_site() -> Iterator[Analyst]:
    """A user of the empty application, under gunicorn with as many workers, and threads at work."""
    address = f"127.0.0.1:{free_port()}"
    settings = ["--threads=4", "--keep-alive=0", "--workers=2", "--preload", "--log-level=error"]
    command = [sys.executable, "-m", "gunicorn", *settings, "-b", address]
    with subprocess.Popen([*command, "benchmarks.empty_app:server"], cwd=ROOT) as process:
        try:
            yield _once_up(f"http://{address}")
        finally:
            process.terminate()


def _once_up(url: str) -> Analyst:
    for _ in range(300):
        with suppress(ConnectionError):
            return Analyst(url)
        time.sleep(0.1)
    raise RuntimeError("The empty application did not start.")


def warm_start_seconds() -> float:
    started = time.perf_counter()
    with site() as running:
        analyst = Analyst(running.url)
        analyst.fetch("/")
        analyst.redraw("page", "freshness", "board")
        return time.perf_counter() - started


def main() -> None:
    empty: list[float] = []
    times: dict[str, list[float]] = {slider: [] for slider in SLIDERS}
    with site_of_all_sources() as running, empty_site() as idler:
        analysts = [Analyst(running.url, seed, source=name) for seed, name in enumerate(SOURCES)]
        for analyst in analysts * 6:
            analyst.open_region()
            for slider in analyst.random.sample([*SLIDERS] * 3, 3 * len(SLIDERS)):
                times[slider] += analyst.move(slider)
                # In turns, so that both meet the machine in the same state.
                empty += idler.redraw("empty")
    floor = "an empty callback's median", float(np.median(empty))
    for slider, own in times.items():
        report(f"{slider} callbacks, p95", float(np.quantile(own, 0.95)), "ms", beside=floor)
    every = float(np.quantile(np.concatenate(list(times.values())), 0.95))
    report("All slider callbacks, p95", every, "ms", target="10 ×", beside=floor)

    libraries = [sys.executable, "-c", "import dash, pandas, scipy.special"]
    importing = "importing the libraries", seconds(lambda: subprocess.run(libraries, check=True), 3)
    start = float(np.median([warm_start_seconds() for _ in range(3)]))
    report("Warm start to the drawn watchboard", start, "s", target="3 s", beside=importing)


if __name__ == "__main__":
    main()
