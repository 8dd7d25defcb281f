"""Where regions stand on the as-of date, and when they crossed the threshold."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

import numpy as np

from analysis.replay import Replay
from analysis.series import known
from data_cache.dataset import Region
from models.arrays import Floats
from models.rates import chance_above, interval
from models.status import Status, crossings

__all__ = ["Crossing", "Standing", "Status", "recent_crossings", "standings"]

TREND_DAYS = 56


@dataclass(frozen=True)
class Standing:
    """A region on the day `known_on`. Γ is None where its status says that it cannot be judged.

    `chance_growing` is P(Γ > 1), and `trend` holds Γ as known on each of the last days.
    """

    region: Region
    known_on: date
    status: Status
    since: date
    delay: int
    threshold: float
    last_report: date | None
    total_rate: float | None
    low: float | None
    high: float | None
    chance_growing: float | None
    weekly_cases: float | None
    weekly_change: float | None
    trend: Floats

    @property
    def days_in_status(self) -> int:
        return (self.known_on - self.since).days + 1

    @property
    def weekly_per_100k(self) -> float | None:
        if self.weekly_cases is None or not self.region.population:
            return None
        return self.weekly_cases * 100_000 / self.region.population


@dataclass(frozen=True)
class Crossing:
    """An alert that started (up) or ended (down). `total_rate` is the Γ of `infection_day`."""

    region: Region
    known_on: date
    infection_day: date
    direction: Literal["up", "down"]
    total_rate: float


def standings(replay: Replay, rows: Sequence[int] = (0,)) -> list[Standing]:
    evidence, picked = replay.evidence, list(rows)
    status = replay.status[picked]
    last = status.shape[1] - 1
    known_on = replay.start + timedelta(days=last)
    differs = status[:, ::-1] != status[:, -1:]
    held = np.where(differs.any(axis=1), differs.argmax(axis=1), last + 1)
    judged = status[:, -TREND_DAYS:] < Status.TOO_FEW_CASES
    trend = np.where(judged, evidence.total_rate[picked, -TREND_DAYS:], np.nan)
    rate, error, age = trend[:, -1], evidence.error[picked, -1], evidence.age[picked, -1]
    weekly = np.where(
        status[:, -1] == Status.NO_RECENT_DATA, np.nan, evidence.weekly_cases[picked, -1]
    )
    week_before = evidence.weekly_cases[picked, np.maximum(last - age - 7, 0)]
    change = weekly / np.where(week_before > 0, week_before, np.nan) - 1
    low, high = interval(rate, error)
    chance = chance_above(rate, error, 1)
    return [
        Standing(
            region=replay.regions[row],
            known_on=known_on,
            status=Status(int(status[i, -1])),
            since=known_on - timedelta(days=int(held[i]) - 1),
            delay=replay.delay,
            threshold=replay.threshold,
            last_report=known_on - timedelta(days=int(age[i])) if age[i] >= 0 else None,
            total_rate=known(rate[i]),
            low=known(low[i]),
            high=known(high[i]),
            chance_growing=known(chance[i]),
            weekly_cases=known(weekly[i]),
            weekly_change=known(change[i]),
            trend=trend[i],
        )
        for i, row in enumerate(picked)
    ]


def recent_crossings(
    replay: Replay, rows: Sequence[int] = (0,), days: int | None = None
) -> list[Crossing]:
    """The crossings that became known in the last `days` days, or ever; the oldest first."""
    picked = list(rows)
    # One more day is needed to tell whether the first one's alert is new.
    first = 0 if days is None else max(0, replay.status.shape[1] - days - 1)
    up, down = crossings(replay.status[picked, first:])
    found = []
    for day, i in np.argwhere((up | down).T).tolist():
        if day == 0 and first > 0:
            continue
        row, column = picked[i], first + day
        known_on = replay.start + timedelta(days=column)
        lag = timedelta(days=int(replay.evidence.age[row, column]) + replay.delay)
        rate = float(replay.evidence.total_rate[row, column])
        direction: Literal["up", "down"] = "up" if up[i, day] else "down"
        found.append(Crossing(replay.regions[row], known_on, known_on - lag, direction, rate))
    return found
