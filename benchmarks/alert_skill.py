"""How well alerts warn of the waves that hindsight shows, on JHU's larger countries to 2022."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from analysis.replay import replay_all
from benchmarks.measure import SHARED
from data_cache.dataset import Dataset
from data_cache.jhu import read_jhu
from models.arrays import Floats
from models.artefacts import adjust
from models.status import Status, classify, gather

LAST_DAY = date(2022, 12, 31)
FEWEST_CASES = 100_000


@dataclass(frozen=True)
class Skill:
    waves: int
    warned: float
    false_per_year: float
    quiet_days_under_alert: float


def scored_rows(dataset: Dataset, kind: str = "country") -> list[int]:
    """In the order of the source's names: the even places were used for tuning."""
    rows = [
        row
        for row, region in enumerate(dataset.regions)
        if region.kind == kind and dataset.totals[row, -1] >= FEWEST_CASES
    ]
    return sorted(rows, key=lambda row: dataset.regions[row].source_name)


def find_waves(level: Floats) -> list[tuple[int, int, int]]:
    """The trough, the day of doubling from it, and the peak before a fall by a third."""
    waves, start = [], 0
    while (doubled := level[start:] >= 2 * np.minimum.accumulate(level[start:])).any():
        double = start + int(doubled.argmax())
        trough = double - int(level[start : double + 1][::-1].argmin())
        fallen = level[double:] <= np.maximum.accumulate(level[double:]) / 1.5
        start = double + int(fallen.argmax()) if fallen.any() else len(level)
        waves.append((trough, double, double + int(level[double:start].argmax())))
    return waves


def skill(dataset: Dataset, rows: list[int]) -> Skill:
    known = dataset.until(LAST_DAY)
    alerts = replay_all(known, 10, 1).status[rows] == Status.GROWING
    daily = pd.DataFrame(np.diff(known.totals[rows], prepend=0).clip(min=0).T)
    weekly = daily.rolling(7, center=True, min_periods=1).mean()
    levels = weekly.rolling(15, center=True, min_periods=1).mean().clip(lower=10).to_numpy().T
    quiet, warned = np.ones(alerts.shape, bool), []
    for place, level in enumerate(levels):
        for trough, double, peak in find_waves(level):
            quiet[place, trough : peak + 15] = False
            warned.append(alerts[place, double])
    raised = np.diff(alerts.astype(int), prepend=0) == 1
    return Skill(
        len(warned),
        float(np.mean(warned)),
        float(365 * raised[quiet].sum() / alerts.size),
        float(alerts[quiet].mean()),
    )


def alerts_on_noise(level: float) -> float:
    """The share of days under alert in flat epidemics with Poisson noise."""
    totals = np.random.default_rng(0).poisson(level, (200, 400)).cumsum(axis=1, dtype=float)
    status = classify(gather(adjust(totals, summed=True), 10))
    return float((status[:, 50:] == Status.GROWING).mean())


def main() -> None:
    jhu = read_jhu(SHARED / "data" / "jhu")
    countries = scored_rows(jhu)
    for name, rows in {
        "tuning half": countries[::2],
        "other half": countries[1::2],
        "all countries": countries,
        "provinces": scored_rows(jhu, "province"),
    }.items():
        found = skill(jhu, rows)
        print(
            f"{name} ({len(rows)} regions, {found.waves} waves): {found.warned:.1%} warned, "
            f"{found.false_per_year:.2f} false alerts a year, "
            f"{found.quiet_days_under_alert:.1%} of quiet days under alert"
        )
    for level in (20, 100, 1000):
        print(f"Flat at {level} a day: {alerts_on_noise(level):.0%} of days under alert")


if __name__ == "__main__":
    main()
