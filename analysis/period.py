"""The days that the charts of a page show."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from analysis.errors import InputError
from analysis.parameter_kinds import Choice, Query
from analysis.parameters import FROM, SPAN, TO
from analysis.series import Dated
from analysis.subject import Subject, disease_of
from data_cache.dataset import Dataset

PARAMETERS = (SPAN, FROM, TO)
_SPANS = {
    "3m": (91, "3 months"),
    "6m": (183, "6 months"),
    "1y": (365, "1 year"),
    "3y": (1096, "3 years"),
    "10y": (3653, "10 years"),
    "all": (100_000, "All"),
}
# For each cadence, the default and the spans that are offered.
_OFFERED = {
    "daily": ("3m", ("3m", "6m", "1y", "all")),
    "weekly": ("6m", ("3m", "6m", "1y", "3y", "all")),
    "monthly": ("1y", ("1y", "3y", "10y", "all")),
    "yearly": ("all", ("10y", "all")),
}
# Three months hold too few generations of a disease with a longer Δ.
_SLOW_DELTA = 14


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    as_of: date

    def of(self, series: Dated) -> Dated:
        """The part of `series` that falls in the period. No more is sent to the browser."""
        return series.between(self.first, self.last)


def span_choice(subject: Subject) -> Choice:
    """`SPAN` with the default and the choices that fit a cadence and a disease."""
    default, offered = _OFFERED[subject.cadence]
    if default == "3m" and disease_of(subject).delta > _SLOW_DELTA:
        default = "6m"
    return replace(SPAN, default=default, choices=_labelled(offered))


def shown_period(
    dataset: Dataset, query: Query, days_ahead: int = 0, silent_days: int = 0
) -> Period:
    """The zoomed days if there are any, else the chosen span up to the as-of date and beyond.

    The span reaches back past a silence, so that a region that stopped reporting shows its last.
    """
    # A link may bring along the span of a source with another cadence.
    span = replace(span_choice(dataset.subject), choices=_labelled(_SPANS)).read(query)
    back = min(_SPANS[span][0] + silent_days, max(dataset.days - 1, 14))
    first = FROM.read(query) or dataset.end - timedelta(days=back)
    last = TO.read(query) or dataset.end + timedelta(days=days_ahead)
    if first >= last:
        raise InputError(f"The first day shown (from) must be before the last (to), {last}.")
    return Period(first, last, dataset.end)


def _labelled(spans: Iterable[str]) -> tuple[tuple[str, str], ...]:
    return tuple((span, _SPANS[span][1]) for span in spans)
