"""The days that the charts of a page show."""

from dataclasses import dataclass
from datetime import date, timedelta

from analysis.errors import InputError
from analysis.parameter_kinds import Query
from analysis.parameters import FROM, SPAN, TO
from analysis.series import Dated
from data_cache.dataset import Dataset

PARAMETERS = (SPAN, FROM, TO)
_SPAN_DAYS = {"3m": 91, "6m": 183, "1y": 365, "all": 100_000}


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    as_of: date

    def of(self, series: Dated) -> Dated:
        """The part of `series` that falls in the period. No more is sent to the browser."""
        return series.between(self.first, self.last)


def shown_period(
    dataset: Dataset, query: Query, days_ahead: int = 0, silent_days: int = 0
) -> Period:
    """The zoomed days if there are any, else the chosen span up to the as-of date and beyond.

    The span reaches back past a silence, so that a region that stopped reporting shows its last.
    """
    back = min(_SPAN_DAYS[SPAN.read(query)] + silent_days, max(dataset.days - 1, 14))
    first = FROM.read(query) or dataset.end - timedelta(days=back)
    last = TO.read(query) or dataset.end + timedelta(days=days_ahead)
    if first >= last:
        raise InputError(f"The first day shown (from) must be before the last (to), {last}.")
    return Period(first, last, dataset.end)
