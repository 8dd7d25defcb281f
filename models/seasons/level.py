"""Each day's level, against the thresholds that stood when its season began."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from models.arrays import Floats, Ints, last_true, take, trailing_sum
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.seasons.thresholds import Thresholds, thresholds
from models.seasons.year import SEASON_WEEKS, season_starts, seasons_before

# Counts need a typical peak of this many a week to have levels.
LEAST_WEEKLY_PEAK = 10
# Thresholds lapse if no new season has started after this long.
LONGEST_SEASON_WEEKS = 65
# A report this many days overdue says nothing about the present level.
LONGEST_OVERDUE_DAYS = 21
_LONGEST_PERIOD = 31


class SeasonLevel(IntEnum):
    """In rising order."""

    UNKNOWN = 0
    BASELINE = 1
    LOW = 2
    MEDIUM = 3
    HIGH = 4
    VERY_HIGH = 5

    @property
    def label(self) -> str:
        """Empty where the series is not seasonal, or has no recent report."""
        return "" if self is SeasonLevel.UNKNOWN else self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Outset:
    """The first day of a series' current season, and the one set of `thresholds` made then."""

    day: int
    thresholds: Thresholds


def standing_level(counts: Adjusted, days: Ints) -> Floats:
    """The mean daily count of the newest week or month known on each of `days`.

    A holiday dip counts at the level that it hides, up to that of the week before it.
    """
    newest = counts.last_report[..., days]
    if counts.period_days > 1:
        level = take(counts.new, newest)
    elif len(days) > counts.new.shape[-1] // 2:
        level = take(trailing_sum(counts.new, WEEK), newest) / WEEK
    else:
        level = np.mean([take(counts.new, newest - lag) for lag in range(WEEK)], axis=0)
    hidden = take(counts.shortfall, newest)
    if counts.period_days == 1 or not (hidden > 0).any():
        return level + hidden
    before = take(
        counts.new, take(last_true(~counts.holiday).astype(float), newest, -1).astype(np.intp)
    )
    return np.where(hidden > 0, np.fmin(level + hidden, before), level)


def levels(counts: Adjusted, first: int = 0) -> NDArray[np.int8]:
    """The `SeasonLevel` of each series on each day from `first`."""
    if counts.new.ndim == 1:
        return levels(counts.rows(np.newaxis), first)[0]  # type: ignore[arg-type]
    days = np.arange(first, counts.new.shape[-1])
    found = np.zeros((len(counts.new), len(days)), np.int8)
    if counts.period_days > _LONGEST_PERIOD or counts.new.shape[-1] <= SEASON_WEEKS * WEEK:
        return found
    weekly = _weekly(counts)
    starts = season_starts(weekly)
    starts[:, : max(SEASON_WEEKS, first // WEEK - LONGEST_SEASON_WEEKS)] = False
    rows, weeks = np.nonzero(starts)
    judged = _judged(counts, weekly, rows, weeks)
    seasonal = np.unique(rows[judged.seasonal])
    if len(seasonal) == 0:
        return found

    # `np.nonzero` lists the starts row by row, so a running count is each one's place.
    place = (np.cumsum(starts) - 1).reshape(starts.shape)[seasonal]
    began = last_true(starts[seasonal])
    standing = (began >= 0) & (np.arange(starts.shape[-1]) - began < LONGEST_SEASON_WEEKS)
    bounds = np.where(standing[..., None], judged.bounds[place], np.nan)[:, days // WEEK]
    picked = counts.rows(seasonal)
    level = standing_level(picked, days)
    overdue = days - picked.last_report[:, first:] - counts.period_days
    known = ~np.isnan(level + bounds[..., 0]) & (overdue <= LONGEST_OVERDUE_DAYS)
    found[seasonal] = np.where(
        known, SeasonLevel.BASELINE + (level[..., None] > bounds).sum(axis=-1), 0
    )
    return found


def newest_outset(counts: Adjusted) -> Outset | None:
    """Of one series. None if no season has started lately."""
    if counts.period_days > _LONGEST_PERIOD:
        return None
    weekly = _weekly(counts)[None]
    week = last_true(season_starts(weekly))[:, -1]
    if week[0] < 0 or weekly.shape[-1] - 1 - week[0] >= LONGEST_SEASON_WEEKS:
        return None
    return Outset(int(week[0]) * WEEK, _judged(counts, weekly, np.zeros(1, np.intp), week))


def _weekly(counts: Adjusted) -> Floats:
    """The standing level on every seventh day, unless a report is overdue."""
    days = np.arange(0, counts.new.shape[-1], WEEK)
    fresh = days - counts.last_report[..., days] < max(counts.period_days, WEEK)
    return np.where(fresh, standing_level(counts, days), np.nan)


def _judged(counts: Adjusted, weekly: Floats, rows: Ints, weeks: Ints) -> Thresholds:
    least_peak = 0 if counts.is_rate else LEAST_WEEKLY_PEAK / WEEK
    return thresholds(seasons_before(weekly, rows, weeks), least_peak)
