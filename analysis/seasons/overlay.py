"""The seasons of one region, each from the same day of the year."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

import numpy as np

from analysis.memo import memoised
from analysis.series import Series, known
from models.arrays import Floats, Ints, trailing_sum
from models.calendar import WEEK
from models.seasons import FEWEST_SEASONS, MEM_SEASONS, Outset, SeasonLevel, levels, newest_outset
from models.seasons.year import MOST_SEASONS

_YEAR_DAYS = 365.25
_MONTH_DAYS = _YEAR_DAYS / 12


@dataclass(frozen=True)
class Season:
    """The `values` of the periods that end so many `days` after `start`; NaN for a missed one.

    Daily counts are shown as weekly totals, and daily rates as weekly means. `counted` says that
    the thresholds rest on this season.
    """

    label: str
    start: date
    days: Ints
    values: Floats
    counted: bool = False

    @property
    def peak(self) -> tuple[date, float]:
        highest = int(np.nanargmax(self.values))
        return self.start + timedelta(days=int(self.days[highest])), float(self.values[highest])


@dataclass(frozen=True)
class Seasons:
    """`earlier` has the oldest first. `period` is what one value covers.

    Where the series is not seasonal, `method` is None, `reason` says why, and the seasons are
    plain years. `bounds` are the values above which it is low, medium, high and very high.
    """

    current: Season
    earlier: tuple[Season, ...]
    period: Literal["week", "month", "year"]
    level: SeasonLevel = SeasonLevel.UNKNOWN
    method: Literal["MEM", "plain"] | None = None
    bounds: tuple[float, ...] = ()
    typical_peak: float | None = None
    reason: str = ""

    @property
    def seasons_counted(self) -> int:
        return sum(season.counted for season in self.earlier)

    @property
    def newest(self) -> float | None:
        values = self.current.values[~np.isnan(self.current.values)]
        return float(values[-1]) if len(values) else None

    @property
    def share_of_typical_peak(self) -> float | None:
        if self.newest is None or not self.typical_peak:
            return None
        return self.newest / self.typical_peak

    @property
    def usual_now(self) -> float | None:
        """The median of the counted seasons at the point that the current one has reached."""
        reached = self.current.days[~np.isnan(self.current.values)]
        if len(reached) == 0:
            return None
        then = [
            np.interp(reached[-1], season.days, season.values, left=np.nan, right=np.nan)
            for season in self.earlier
            if season.counted
        ]
        return None if np.isnan(then).all() else known(float(np.nanmedian(then)))


@memoised(4)
def seasons_of(series: Series) -> Seasons:
    """The current season beside up to ten before it, as known on the as-of date."""
    counts, outset = series.counts, _outset(series)
    if counts.period_days > _MONTH_DAYS + 1:
        current, _ = _overlaid(series, date(series.as_of.year, 1, 1))
        return Seasons(current, (), "year", reason="Yearly counts do not show seasons.")
    period: Literal["week", "month"] = "month" if counts.period_days > WEEK else "week"
    if outset is None or not outset.thresholds.seasonal[0]:
        overlaid = _overlaid(series, _unseasonal_start(series, outset))
        return Seasons(*overlaid, period, reason=_why_not(series, outset))
    judged = outset.thresholds
    days = _MONTH_DAYS if period == "month" else 1 if _is_daily_rate(series) else WEEK
    return Seasons(
        *_overlaid(series, series.dataset.date_of(outset.day), judged.counted[0].tolist()),
        period,
        level=SeasonLevel(int(levels(counts, series.dataset.days - 1)[0])),
        method="MEM" if judged.counted.sum() >= MEM_SEASONS else "plain",
        bounds=tuple((judged.bounds[0] * days).tolist()),
        typical_peak=float(judged.typical_peak[0] * days),
    )


def season_start(series: Series) -> int | None:
    """The first day of the current season; None for a series that is not seasonal."""
    outset = _outset(series)
    return outset.day if outset and outset.thresholds.seasonal[0] else None


def wave_start(series: Series) -> int | None:
    """The day from which a model of one wave should be fitted; None for the whole series.

    Daily counts show their own waves, so they need the evidence of many seasons. For others the
    turn of the year after a first whole season is enough.
    """
    if (outset := _outset(series)) is None:
        return None
    seasonal, earlier = outset.thresholds.seasonal[0], outset.thresholds.counted.sum()
    if series.counts.period_days == 1:
        return outset.day if seasonal and earlier >= MEM_SEASONS else None
    return outset.day if seasonal or (earlier == 1 and series.dataset.days > _YEAR_DAYS) else None


@memoised(1)
def _outset(series: Series) -> Outset | None:
    return newest_outset(series.counts)


def _too_short(outset: Outset | None) -> bool:
    return outset is not None and outset.thresholds.counted.sum() < FEWEST_SEASONS


def _unseasonal_start(series: Series, outset: Outset | None) -> date:
    """A first winter is not cut in two, though it cannot yet be called a season."""
    if outset and _too_short(outset):
        return series.dataset.date_of(outset.day)
    return date(series.as_of.year, 1, 1)


def _why_not(series: Series, outset: Outset | None) -> str:
    if _too_short(outset) or series.dataset.days < FEWEST_SEASONS * _YEAR_DAYS:
        return f"A level needs {FEWEST_SEASONS} earlier seasons, and there are fewer."
    return "Earlier years do not show one clear wave at the same time of year, so it has no level."


def _is_daily_rate(series: Series) -> bool:
    return series.counts.is_rate and series.counts.period_days == 1


def _overlaid(
    series: Series, start: date, counted: list[bool] | None = None
) -> tuple[Season, tuple[Season, ...]]:
    """The season from `start`, and those of the years before that have any value."""
    counts, last = series.counts, int(series.counts.last_report[-1])
    if counts.period_days == 1:
        ends = np.arange(last % WEEK, last + 1, WEEK)
        totals = trailing_sum(counts.new, WEEK) / (WEEK if counts.is_rate else 1)
    else:
        ends, totals = series.calendar.ends[series.calendar.ends <= last], counts.period_total

    def season(back: int) -> Season:
        opens, closes = (
            series.dataset.day_of(start) - round(years * _YEAR_DAYS) for years in (back, back - 1)
        )
        days = ends[(ends >= opens) & ((ends < closes) | (back == 0))]
        used = counted is not None and 0 < back <= len(counted) and counted[back - 1]
        first = series.dataset.date_of(opens)
        return Season(_label(first), first, days - opens, totals[days], used)

    years = min(MOST_SEASONS, int(series.dataset.days / _YEAR_DAYS) + 1)
    earlier = (season(back) for back in range(years, 0, -1))
    return season(0), tuple(one for one in earlier if not np.isnan(one.values).all())


def _label(start: date) -> str:
    """Such as 2023/24, or 2024 where nearly all of the season lies in that year."""
    early, late = (start + timedelta(days=days) for days in (75, 290))
    return str(early.year) if early.year == late.year else f"{early.year}/{late.year % 100:02}"
