"""What the forecast by periods starts from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Bools, Floats, Ints, last_true

WEEKS_IN_A_YEAR = 365.2425 / 7


@dataclass(frozen=True)
class PeriodCounts:
    """Counts by region and period, NaN where unknown.

    `per_year` is the number of periods in a year, and `year_end` marks the weeks that Christmas and
    New Year can disturb. Only the first `lenders` rows are learned from. `shortfall` is what a
    holiday dip is taken to hide, and `log_error` the nowcast's error in the logarithm of a count.
    """

    values: Floats
    per_year: float
    year_end: Bools
    lenders: int
    shortfall: Floats
    log_error: Floats

    @cached_property
    def newest(self) -> Ints:
        """Each region's last known period, as a column; 0 if it has none."""
        return np.maximum(last_true(~np.isnan(self.values))[:, -1:], 0)

    def weeks(self, number: float) -> float:
        """So many weeks as periods, but at least one."""
        return max(number * self.per_year / WEEKS_IN_A_YEAR, 1)


def year_end_weeks(ends: np.typing.NDArray[np.datetime64]) -> Bools:
    """Which of the weeks with these last days end from 21 December to 13 January."""
    new_year = (ends + 30).astype("datetime64[Y]").astype("datetime64[D]")
    days = (ends - new_year).astype(int)
    return np.asarray((days >= -11) & (days <= 12))
