"""The built-in sample: Belgium's real spring of 2020, and simulated regions with known stories."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Literal

import numpy as np

from data_cache import belgium
from data_cache.dataset import Counts, Dataset, Region
from data_cache.places import identify
from data_cache.subject import Subject

DAYS = 210
DELAY = 10
_SEED = 2020
_OVERDISPERSION = 0.06


@dataclass(frozen=True)
class _Story:
    """`total_rates` pairs days with Γ; between them it changes in a straight line."""

    name: str
    population: int
    first_cases: float
    total_rates: tuple[tuple[int, float], ...]
    reporting: Literal["daily", "weekdays", "weekly", "backlog", "stops"] = "daily"


_STORIES = (
    _Story("Second Wave", 9_000_000, 3, ((0, 1.9), (40, 1.8), (60, 0.7), (150, 0.8), (175, 1.4))),
    _Story("Containment", 24_000_000, 2, ((0, 1.05), (80, 1.1), (90, 2), (135, 1.8), (150, 0.7))),
    _Story("Plateau", 5_000_000, 4, ((0, 1.6), (45, 1.5), (65, 1))),
    _Story("New Outbreak", 2_000_000, 3, ((0, 1), (178, 1), (188, 2.1))),
    _Story("Weekend Gaps", 8_000_000, 5, ((0, 1.5), (60, 1.3), (90, 0.9), (130, 1)), "weekdays"),
    _Story("Weekly Reports", 7_000_000, 9, ((0, 1.4), (90, 1.2), (150, 1.1), (190, 0.8)), "weekly"),
    _Story("Backlog", 12_000_000, 6, ((0, 1.5), (70, 1.2), (100, 1)), "backlog"),
    _Story("Gone Silent", 3_000_000, 3, ((0, 1.5), (60, 1.2), (120, 0.95)), "stops"),
    _Story("Small Island", 60_000, 1, ((0, 1.2), (50, 1), (90, 0.95))),
)  # fmt: skip


def build_sample(project: Callable[[Counts, Counts, int], Counts]) -> Dataset:
    """`project(totals, daily_rates, delay)` is the model that continues an epidemic."""
    random = np.random.default_rng(_SEED)
    real = np.full(DAYS, np.nan)
    real[-len(belgium.TOTALS) :] = belgium.TOTALS
    regions = [replace(identify("Belgium"), population=11_500_000)]
    rows = [real]
    for story in _STORIES:
        name = f"{story.name} (simulated)"
        regions.append(
            Region(name, name, population=story.population, aliases=(story.name,), simulated=True)
        )
        days, total_rates = np.transpose(story.total_rates)
        rates = np.interp(np.arange(DAYS), days, total_rates) / DELAY
        seeded = story.first_cases * np.arange(DELAY + 1.0)
        expected = np.diff(project(seeded, rates, DELAY), prepend=seeded[-1])
        shape = _OVERDISPERSION**-2
        new = random.poisson(random.gamma(shape, expected / shape)).astype(float)
        rows.append(_report(new, story))
    return Dataset(
        key="sample-1",
        start=belgium.START + timedelta(days=len(belgium.TOTALS) - DAYS),
        title="Built-in sample",
        regions=tuple(regions),
        totals=np.array(rows),
        credit="Belgium: Nesterov, CORE Discussion Paper 2020/22. All other regions are simulated.",
        subject=Subject(disease="covid-19"),
    )


def _report(new: Counts, story: _Story) -> Counts:
    """The totals that an agency with the story's habits would publish."""
    days = np.arange(DAYS)
    weekday = (days - DAYS) % 7  # The sample ends on a Sunday.
    if story.reporting == "backlog":
        new[-16] *= 14
    published = {"weekdays": weekday < 5, "weekly": weekday == 3, "stops": days < DAYS - 30}
    return np.maximum.accumulate(np.cumsum(new) * published.get(story.reporting, 1))
