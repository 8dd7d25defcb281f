"""How long each model takes to fit, on JHU's counts for a few countries."""

from collections.abc import Callable
from datetime import date
from functools import partial

import numpy as np

from benchmarks.measure import SHARED, report, seconds
from data_cache.jhu import read_jhu
from models.arrays import Floats
from models.delay import fit_delay
from models.isps import fit_isps
from models.recurrence import (
    Recurrence,
    Window,
    fit_basic,
    fit_periodic,
    fit_two_phase,
    select_window,
    solve,
)
from models.recurrence.periodic import LONGEST_WINDOW
from models.regimes import fit_regimes

COUNTRIES = ("Belgium", "Brazil", "Germany", "India", "US")


def grid_search(window: Window) -> float:
    """The least objective among 201 × 99 pairs of a and b, with q = 7."""
    grid = np.meshgrid(np.linspace(0, 2, 201), np.linspace(0.01, 0.99, 99))
    infection, isolation = (axis.ravel() for axis in grid)
    path = [np.full(len(infection), value) for value in window.initial(8)]
    while len(path) < len(window.daily):
        path.append((1 - isolation) * path[-1] + infection * path[-8])
    return float(window.objective(np.array(path)).min())


def slowest(fit: Callable[..., object], inputs: list[tuple[object, ...]], repeats: int) -> float:
    """The time in milliseconds on the slowest of the inputs."""
    return 1000 * max(seconds(partial(fit, *given), repeats) for given in inputs)


def main() -> None:
    jhu = read_jhu(SHARED / "data" / "jhu")
    assert jhu.deaths is not None and jhu.recovered is not None
    rows = [row for row, region in enumerate(jhu.regions) if region.source_name in COUNTRIES]
    series: list[Floats] = list(np.diff(jhu.totals[rows], prepend=0))
    end = jhu.day_of(date(2021, 11, 15))
    phases = [select_window(new, end=end) for new in series]
    pairs = [select_window(new, end=end, phases=2) for new in series]
    years = [select_window(new, end - LONGEST_WINDOW + 1, end) for new in series]

    grid = ("a dense grid", slowest(grid_search, [(window,) for window in phases], 3))
    basic = slowest(fit_basic, [(window,) for window in phases], 5)
    report("Basic fit, current phase", basic, "ms", target="100 ms", beside=grid)
    worst = max(fit_basic(window).curve.objective / grid_search(window) for window in phases)
    report("Its objective over the grid's, at worst", worst, "", target="at most 1")

    floor = ("the basic fit", basic)
    given = slowest(solve, [(Recurrence(0.2, 0.3), window, 28) for window in phases], 21)
    report("Solution for given a, b and q", given, "ms", beside=floor)
    others: dict[str, tuple[Callable[..., object], list[tuple[object, ...]]]] = {
        "Periodic fit, current phase": (fit_periodic, [(window,) for window in phases]),
        "Two-phase fit, last two phases": (fit_two_phase, [(window,) for window in pairs]),
        "Two-phase fit, longest window": (fit_two_phase, [(window,) for window in years]),
        "ISPS, three years": (
            fit_isps,
            [(jhu.totals[row], jhu.deaths[row], jhu.recovered[row]) for row in rows],
        ),
        "Regimes, three years": (fit_regimes, [(jhu.totals[row], 10) for row in rows]),
        "Delay, three years": (fit_delay, [(new, 57) for new in series]),
    }
    for what, (fit, inputs) in others.items():
        report(what, slowest(fit, inputs, 1), "ms", target="2000 ms", beside=floor)


if __name__ == "__main__":
    main()
