"""The calendar of a series: where its periods end, and when reporting offices close."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
from dateutil.easter import easter

from models.arrays import Bools, Ints

WEEK = 7
_MONTHS_IN = {31: 1, 366: 12}
_CHRISTMAS_TO_NEW_YEAR = range(9)
_GOOD_FRIDAY_TO_EASTER_MONDAY = range(-2, 2)


@dataclass(frozen=True)
class Calendar:
    """`ends` has the last day of each period that is over, and `lengths` its number of days.

    `period_days` is the longest that a period can be: 1, 7, 31 or 366.
    """

    period_days: int
    ends: Ints
    lengths: Ints


def calendar_of(
    start: date, days: int, period_days: int, week_ends_on: int | None = None
) -> Calendar:
    """The periods that end within `days` days from `start`.

    Months and years end as the first one does, so a year can run from July to June.
    """
    if period_days in _MONTHS_IN:
        opens = np.datetime64(start) + 1
        month = opens.astype("datetime64[M]")
        months = month + _MONTHS_IN[period_days] * np.arange(-1, days // (period_days - 3) + 2)
        bounds = (months.astype("datetime64[D]") - month.astype("datetime64[D]")).astype(np.intp)
    else:
        first = 0 if week_ends_on is None else (week_ends_on - start.weekday()) % period_days
        bounds = np.arange(first - period_days, days, period_days)
    bounds = bounds[bounds < days]
    return Calendar(period_days, bounds[1:], np.diff(bounds))


@lru_cache(maxsize=64)
def holiday_weeks(start: date, days: int) -> Bools:
    """The days that end a week with a day of the Christmas or Easter holidays in it."""
    marked = np.zeros(days, bool)
    for year in range(max(1, start.year - 1), min(start.year + days // 365 + 2, 10_000)):
        for feast, closed in (
            (date(year, 12, 24), _CHRISTMAS_TO_NEW_YEAR),
            (easter(year), _GOOD_FRIDAY_TO_EASTER_MONDAY),
        ):
            day = (feast - start).days
            marked[max(0, day + closed[0]) : max(0, day + closed[-1] + WEEK)] = True
    return marked
