"""A region's forecast, with its dates."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from data_cache.subject import Cadence, Subject
from models.arrays import Floats
from models.forecast import scores
from models.forecast.outlook import DAYS_AHEAD
from models.forecast.totals import HORIZONS
from models.forecast.what_ifs import hit_path, recurrence_path

MODELS = ("default", "baseline", "hit", "recurrence")
WHAT_IFS = {"hit": hit_path, "recurrence": recurrence_path}
LEVELS: tuple[float, ...] = tuple(scores.LEVELS.tolist())

_SATURDAY = 5


@dataclass(frozen=True)
class Forecast:
    """Quantiles with a column for each of `levels`.

    `daily` has a row for each of `dates`, from the day after `last_report` to four weeks after
    `as_of`, and is of adjusted counts. `weekly` has a row for each of `week_ends`, the next four
    Saturdays, and is of the cases reported from Sunday to Saturday. A model without bands gives
    the same value at every level.

    `totals` has a row for each of `total_ends`, from `last_report` on: the count of each of the
    series' own periods, or of the seven days up to each day. Where the series is a rate, all three
    hold its mean. `peak_passed` is the chance that the period up to `peak_end` stays the highest of
    its season; both are None without a season under way.
    """

    model: str
    as_of: date
    last_report: date
    daily: Floats
    weekly: Floats
    peak_passed: float | None = None
    peak_end: date | None = None
    cadence: Cadence = "daily"
    total_ends: tuple[date, ...] = ()
    totals: Floats = field(default_factory=lambda: np.empty((0, len(LEVELS))))

    @property
    def periods(self) -> Floats:
        """A row for each of `period_ends`."""
        return self.weekly if self.cadence == "daily" else self.totals[-HORIZONS:]

    @property
    def period_ends(self) -> tuple[date, ...]:
        """The series' next four weeks, months or years. For a daily one they are `week_ends`."""
        return self.week_ends if self.cadence == "daily" else self.total_ends[-HORIZONS:]

    @property
    def levels(self) -> tuple[float, ...]:
        return LEVELS

    @property
    def has_bands(self) -> bool:
        return has_bands(self.model)

    @property
    def dates(self) -> tuple[date, ...]:
        return tuple(self.last_report + timedelta(days=day + 1) for day in range(len(self.daily)))

    @property
    def week_ends(self) -> tuple[date, ...]:
        return week_ends(self.as_of)


def has_bands(model: str) -> bool:
    return model not in WHAT_IFS


def median(quantiles: Floats) -> Floats:
    return quantiles[..., scores.MEDIAN]


def band(quantiles: Floats, percent: int) -> tuple[Floats, Floats]:
    """The lower and upper ends of the central interval, such as that of 50, 80 or 95 percent."""
    return scores.interval(quantiles, percent)


def last_saturday(when: date) -> date:
    """The latest Saturday that is not after `when`."""
    return when - timedelta(days=(when.weekday() - _SATURDAY) % 7)


def week_ends(as_of: date) -> tuple[date, ...]:
    return tuple(last_saturday(as_of) + timedelta(weeks=week + 1) for week in range(HORIZONS))


def days_ahead(subject: Subject) -> int:
    """How far after the as-of date a forecast can reach."""
    return max(DAYS_AHEAD, HORIZONS * subject.period_days)
