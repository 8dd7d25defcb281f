"""One region's nowcast with its dates, for charts and the verdict."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from analysis.memo import memoised
from analysis.nowcast.completion import estimated, newest_release, remainder_of
from analysis.nowcast.periods import last_day_of, period_of
from analysis.nowcast.remainder import Basis
from analysis.nowcast.totals import EventualTotals, eventual_totals
from analysis.series import Series, known
from data_cache.dataset import Dataset
from models.nowcast.triangle import window_of

_BAND = np.array([0.025, 0.5, 0.975])


@dataclass(frozen=True)
class LatePeriod:
    """A count that is still filling up, with its 95% band; no more is known of one left out."""

    end: date
    reported: float
    expected: float | None
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Nowcast:
    """`periods` are the days, weeks or months that are still filling up, the oldest first.

    `weeks` has the seven-day total that ends on each of them, or else repeats `periods`.
    """

    basis: Basis
    periods: tuple[LatePeriod, ...]
    weeks: tuple[LatePeriod, ...]

    @property
    def newest(self) -> LatePeriod:
        return self.weeks[-1]

    @property
    def share_complete(self) -> float | None:
        """How much of the newest total is in. It is above 1 where counts get revised down."""
        return self.newest.reported / self.newest.expected if self.newest.expected else None


def nowcast_of(series: Series) -> Nowcast | None:
    """None where nothing of this region's is known to be late."""
    dataset, remainder = series.dataset, remainder_of(series.dataset)
    if remainder is None:
        return None
    late = remainder.days[
        (remainder.deviation[series.row] > 0) | np.isnan(remainder.rest[series.row])
    ]
    if len(late) == 0:
        return None

    def listed(totals: EventualTotals) -> tuple[LatePeriod, ...]:
        reported, bands = totals.reported[series.row], totals.quantiles[series.row]
        return tuple(
            LatePeriod(dataset.date_of(day), float(count), known(middle), known(low), known(high))
            for day, count, (low, middle, high) in zip(totals.days, reported, bands, strict=True)
            if day >= late.min() and not np.isnan(count)
        )[::-1]

    periods, weeks = map(listed, _bands(dataset))
    return Nowcast(remainder.basis, periods, weeks) if weeks else None


@memoised(8)
def _bands(dataset: Dataset) -> tuple[EventualTotals, EventualTotals]:
    """The totals of single periods and of weeks, for every region."""
    found = estimated(dataset, newest_release(dataset), dataset.totals)
    assert found is not None
    newest, oldest = period_of(dataset, found[0].days[[0, -1]])
    days = last_day_of(dataset, np.arange(newest, oldest - 1, -1))
    single = eventual_totals(dataset.totals, found, days, 1, _BAND)
    width = window_of(dataset.subject.period_days)
    if width == 1:
        return single, single
    return single, eventual_totals(dataset.totals, found, days, width, _BAND)
