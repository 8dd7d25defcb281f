"""Time and memory of the nowcast and the replay, each beside the same work without releases."""

import os
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import count

import numpy as np

from analysis.board import RECENT_DAYS
from analysis.nowcast.table import nowcast_table
from analysis.replay import replay_all, replay_recent, replay_region
from analysis.series import Series
from benchmarks.measure import ROOT, SHARED, report, seconds
from data_cache.dataset import Dataset
from data_cache.jhu import read_jhu
from data_cache.reader import read_file
from data_cache.releases.history import with_release

DATA = SHARED / "data"
GERMANY = DATA / "late" / "germany-hospital" / "vintages.csv.gz"
_copies = count()


def main() -> None:
    floor, floor_memory = _command("regions")
    for name in ("nowcast", "status"):
        wall, memory = _command(name, "--history")
        what = f"Germany, {name} --history"
        report(what, wall, "s", target="< 20", beside=("reading the file", floor))
        report(f"{what}, peak", memory, "MB", target="< 1000", beside=("reading", floor_memory))

    germany = read_file(GERMANY)[0]
    rows = range(len(germany.regions))
    days = [date(2021, 11, 22) + timedelta(days=day) for day in range(0, 56, 4)]
    cold = [seconds(partial(nowcast_table, _anew(germany).until(day), rows)) for day in days]
    report("Germany, one date's nowcast, cold", 1000 * float(np.median(cold)), "ms", target="< 100")
    _replay("Germany", germany)
    replay_all(germany, 10, 1)
    stepped = [seconds(partial(replay_all, germany, 10, 1, day)) for day in days]
    report(
        "Germany, another date's statuses", 1000 * float(np.median(stepped)), "ms", target="< 100"
    )
    moved = [
        seconds(partial(replay_region, Series(germany, 0), delay, 1)) for delay in range(5, 10)
    ]
    report("Germany, one region's replay at another Δ", 1000 * float(np.median(moved)), "ms")

    for disease in ("covid19", "rsv"):
        hub = DATA / "mirror" / "CDCgov" / f"{disease}-forecast-hub" / "main" / "target-data"
        _replay(f"US {disease}", read_file(hub / "time-series.parquet")[0])
    _replay("JHU after 30 weekly refreshes", _refreshed(read_jhu(DATA / "jhu"), 30))


def _command(*words: str) -> tuple[float, float]:
    """Seconds and peak megabytes of a command on the German releases."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "cli", *words, "--data", str(GERMANY)]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as run:
        _, failed, usage = os.wait4(run.pid, 0)
    if failed:
        raise SystemExit(f"hitwatch {' '.join(words)} failed.")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def _replay(name: str, dataset: Dataset) -> None:
    assert dataset.releases is not None
    plain = seconds(lambda: replay_all(_anew(replace(dataset, releases=None)), 10, 1), 3)
    for what, work in (
        ("every day", lambda: replay_all(_anew(dataset), 10, 1)),
        ("the watchboard", lambda: replay_recent(_anew(dataset), 10, 1, None, RECENT_DAYS)),
    ):
        label = f"{name}, {len(dataset.releases.published)} releases, cold replay for {what}"
        report(label, 1000 * seconds(work), "ms", beside=("the newest alone", 1000 * plain))


def _anew(dataset: Dataset) -> Dataset:
    """The same counts under a key for which nothing is memoised."""
    return replace(dataset, key=f"copy {next(_copies)}")


def _refreshed(source: Dataset, weeks: int) -> Dataset:
    """The cache after weekly refreshes, each of which adds a week and revises every region."""
    cached = None
    for day in range(source.days - 7 * weeks + 6, source.days, 7):
        totals = source.totals[:, : day + 1].copy()
        totals[:, -1] = np.round((totals[:, -1] + totals[:, -2]) / 2)
        copy = replace(source, totals=totals, deaths=None, recovered=None)
        cached = with_release(cached, copy, copy.end) if cached else copy
    assert cached is not None
    return cached


if __name__ == "__main__":
    main()
