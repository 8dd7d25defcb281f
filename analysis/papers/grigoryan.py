"""Grigor'yan's examples of the recurrence, all with q = 7."""

from datetime import date

from analysis.papers.check import Check, Paper, Study
from analysis.series import Series
from models.recurrence import BasicFit, Recurrence, fit_basic, select_window

_WRITTEN = date(2020, 6, 1)
_GERMAN_ROOT = 0.95219


def _roots() -> list[Check]:
    return [
        Check(f"r for a = {a}, b = {b}", root, Recurrence(a, b).root)
        for a, b, root in ((0.218, 0.355, _GERMAN_ROOT), (0.79, 0.077, 1.1764))
    ]


def _fit(series: Series, start: date) -> BasicFit:
    first = series.dataset.day_of(start)
    return fit_basic(select_window(series.daily(raw=True), first, series.dataset.days - 1))


def _germany(series: Series, _: bool) -> list[Check]:
    model = _fit(series, date(2020, 3, 30)).model
    refitted = "The paper's rates were fitted in April; ours are fitted up to 1 June."
    loose = "Many pairs of a and b fit almost equally well; only r is well determined."
    return [
        Check("Germany: fitted r from 2020-03-30", _GERMAN_ROOT, model.root, refitted),
        Check("Germany: fitted a", 0.218, model.infection_rate, loose),
        Check("Germany: fitted b", 0.355, model.isolation_rate, loose),
    ]


def _united_states(series: Series, _: bool) -> list[Check]:
    error = 100 * _fit(series, date(2020, 4, 4)).curve.cumulative_error
    quantity = "United States: error of the totals from 2020-04-04, in %"
    return [Check(quantity, 1, error, "Printed as an upper limit.")]


PAPER = Paper(
    "Grigor'yan",
    _roots,
    (Study("Germany", _WRITTEN, _germany), Study("United States", _WRITTEN, _united_states)),
)
