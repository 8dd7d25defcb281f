"""Timing and reporting shared by the benchmarks."""

import os
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("HITWATCH_SHARED", ROOT.parent / "shared"))


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median wall time of `work`."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return float(np.median(times))


def report(
    what: str, value: float, unit: str, *, target: str = "", beside: tuple[str, float] | None = None
) -> None:
    """Print a figure with its target, and its ratio to a peer or floor in the same unit."""
    line = f"{what}: {value:.4g} {unit}".rstrip()
    if beside:
        line += f" = {value / beside[1]:.3g} × {beside[0]} ({beside[1]:.4g} {unit})"
    print(line + (f"  [target: {target}]" if target else ""), flush=True)
