"""Where regions stand on the as-of date, and when they crossed the threshold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal

import numpy as np

from analysis.replay import SPELL_BREAK_DAYS, TREND_DAYS, Replay
from analysis.series import known
from data_cache.dataset import Region
from data_cache.subject import Subject
from models.arrays import Bools, Floats, divide, last_true, shift
from models.rates import WEEK, chance_above, interval
from models.seasons import SeasonLevel
from models.status import FEWEST_WEEKLY_CASES, Status, crossings

__all__ = [
    "Crossing",
    "Excess",
    "Standing",
    "Status",
    "recent_crossings",
    "recent_excesses",
    "standings",
]

# With a smaller count in its newest period, an outbreak is called small.
SMALL_COUNT = 100
# A surge is a reason to look from this chance on, which is about twice the usual one.
NOTABLE_SURGE_CHANCE = 0.4


@dataclass(frozen=True)
class Excess:
    """Unusual counts: `observed` in the last `days` days, where the past would give `expected`.

    `since` is the day on which this spell of them began.
    """

    region: Region
    known_on: date
    since: date
    observed: float
    expected: float
    days: int
    subject: Subject = field(default_factory=Subject)


@dataclass(frozen=True)
class Standing:
    """A region on the day `known_on`. Γ is None where its status says that it cannot be judged.

    `chance_growing` is P(Γ > 1), and `trend` holds Γ as known on each of the last days.
    `surge_chance` is the chance that the week 8 to 14 days ahead has 1.5 times the last week's
    count. `period_count` is the count of the newest week, or month or year where those are
    reported, and `period_change` its change on the one before. `small` says that this count is a
    small one, and `fewest_count` is the least from which any trend but the steepest is judged.
    `excess` is set while counts are unusual, and `level` places them among earlier seasons.
    `holiday_dip` says that the newest week is one, and `after_holiday` that the week before was.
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
    surge_chance: float | None = None
    excess: Excess | None = None
    period_count: float | None = None
    period_change: float | None = None
    small: bool = False
    holiday_dip: bool = False
    fewest_count: float = FEWEST_WEEKLY_CASES
    level: SeasonLevel = SeasonLevel.UNKNOWN
    subject: Subject = field(default_factory=Subject)
    after_holiday: bool = False

    @property
    def unusual(self) -> bool:
        """Counts are higher than the region's own past makes plausible, whatever the status."""
        return self.excess is not None

    @property
    def concern(self) -> Literal["surge", "unusual", "growing"] | None:
        """The chief reason to look at this region, if there is one."""
        if self.unusual and self.small:
            return "unusual"
        judged = self.status < Status.TOO_FEW_CASES
        if judged and (self.surge_chance or 0) >= NOTABLE_SURGE_CHANCE:
            return "surge"
        if self.unusual:
            return "unusual"
        # Γ lags, so an alert can outlast the rise that made it a reason to look.
        still_rising = (self.period_change or 0) >= 0
        return "growing" if self.status is Status.GROWING and still_rising else None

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
    subject: Subject = field(default_factory=Subject)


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
    count = np.where(np.isnan(weekly), np.nan, evidence.period_count[picked, -1])
    change = divide(count, evidence.previous_count[picked, -1]) - 1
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
            surge_chance=known(round(float(evidence.surge_chance[row, -1]), 3)),
            excess=_excess(replay, row, last) if evidence.unusual[row, -1] else None,
            period_count=known(count[i]),
            period_change=known(change[i]),
            small=bool(count[i] < SMALL_COUNT) and not replay.subject.is_rate,
            holiday_dip=bool(evidence.holiday_dip[row, -1]),
            fewest_count=0 if replay.subject.is_rate else FEWEST_WEEKLY_CASES,
            level=SeasonLevel(int(evidence.level[row, -1])),
            subject=replay.subject,
            after_holiday=last >= WEEK and bool(evidence.holiday_dip[row, last - WEEK]),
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
        region = replay.regions[row]
        found.append(Crossing(region, known_on, known_on - lag, direction, rate, replay.subject))
    return found


def recent_excesses(
    replay: Replay, rows: Sequence[int] = (0,), days: int | None = None
) -> list[Excess]:
    """Each time that a region became unusual in the last `days` days, or ever; the oldest first."""
    picked = list(rows)
    first = 0 if days is None else max(0, replay.status.shape[1] - days)
    before = min(first, SPELL_BREAK_DAYS + 1)
    starts = _spell_starts(replay.evidence.unusual[picked, first - before :])[:, before:]
    return [_excess(replay, picked[i], first + day) for day, i in np.argwhere(starts.T).tolist()]


def _spell_starts(unusual: Bools) -> Bools:
    previous = shift(np.where(last_true(unusual) < 0, -np.inf, last_true(unusual)), 1, fill=-np.inf)
    return unusual & (np.arange(unusual.shape[-1]) - previous > SPELL_BREAK_DAYS + 1)


def _excess(replay: Replay, row: int, day: int) -> Excess:
    evidence = replay.evidence
    start = np.flatnonzero(_spell_starts(evidence.unusual[row, : day + 1]))[-1]
    return Excess(
        region=replay.regions[row],
        known_on=replay.start + timedelta(days=day),
        since=replay.start + timedelta(days=int(start)),
        observed=float(evidence.observed[row, day]),
        expected=float(evidence.expected[row, day]),
        days=int(evidence.observed_days[row, day]),
        subject=replay.subject,
    )
