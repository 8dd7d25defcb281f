"""A region's last months beside the same months of earlier years."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from analysis.series import Dated, Series
from models.arrays import trailing_sum
from models.rates import WEEK

# Whole weeks, so that a week is set beside a week.
YEAR_DAYS = 52 * WEEK
EARLIER_YEARS = 3
# Earlier years go on past the newest report, to show what followed then.
DAYS_AHEAD = 13 * WEEK
_YEARS_OF_YEARLY_COUNTS = 20

Points = tuple[tuple[int, float], ...]


@dataclass(frozen=True)
class YearCurve:
    """Counts by period, as pairs of a day from `first` and a count; NaN is a missed period.

    `earlier` has the year before first, each moved onto the same days as `newest`.
    """

    region: str
    first: date
    last: date
    newest: Points
    earlier: tuple[Points, ...]


def year_curve(series: Series) -> YearCurve | None:
    """None for a region that has reported nothing."""
    step = series.dataset.subject.period_days
    counts = series.counts
    totals = series.dated(trailing_sum(counts.new, WEEK) if step == 1 else counts.period_total)
    if (found := totals.newest()) is None:
        return None
    end = found[0]
    if step > YEAR_DAYS:
        first = max(totals.start, end - timedelta(days=_YEARS_OF_YEARLY_COUNTS * step))
        return YearCurve(series.region.name, first, end, _points(totals, first, end, step), ())
    first, last = end - timedelta(days=YEAR_DAYS - DAYS_AHEAD), end + timedelta(days=DAYS_AHEAD)
    shifts = (timedelta(days=years * YEAR_DAYS) for years in range(1, EARLIER_YEARS + 1))
    earlier = (_points(totals, first - back, last - back, step) for back in shifts)
    newest = _points(totals, first, end, step)
    return YearCurve(series.region.name, first, last, newest, tuple(filter(None, earlier)))


def _points(totals: Dated, first: date, last: date, step: int) -> Points:
    """The periods from `first` to `last`. Of daily counts, every seventh day's week."""
    part = totals.between(first, last)
    days = np.flatnonzero(~np.isnan(part.values))
    offset = (part.start - first).days
    if step == 1:
        days = days[(days + offset) % WEEK == 0]
    gaps = days[:-1][np.diff(days) > max(step, WEEK)]
    points = [(offset + int(day), float(part.values[day])) for day in days]
    return tuple(sorted(points + [(offset + int(day) + 1, np.nan) for day in gaps]))
