"""The comparison of regions."""

from collections.abc import Callable
from contextlib import suppress

from analysis import parameters as p
from analysis import period
from analysis.compare import ABSOLUTE, LOG, REGIONS, Compared, chosen_rows, compare
from analysis.errors import InputError
from analysis.series import Dated
from callbacks.parts import Page, Part, Piece, aside, plot
from callbacks.visit import Visit
from layouts.compare import compare_page, counts_figure, rate_figure, standings_table
from layouts.components import Children


def _draw(visit: Visit) -> tuple[str, Children]:
    dataset, chosen = visit.served.dataset, []
    # The charts will say what is wrong with the list; the picker must be there to mend it.
    with suppress(InputError):
        chosen = chosen_rows(dataset, visit.query)
    return "Compare", compare_page(dataset.regions, chosen)


def _compared(visit: Visit) -> list[Compared]:
    return compare(visit.dataset, visit.query)


def _days(visit: Visit) -> period.Period:
    return period.shown_period(visit.dataset, visit.query)


def _counts(name: str, series_of: Callable[[Compared], Dated], unit: str) -> Piece:
    return plot(
        name,
        lambda v: counts_figure(
            _compared(v), series_of, unit, _days(v), v.read(ABSOLUTE), v.read(LOG)
        ),
    )


_PART = Part(
    "compare",
    (REGIONS, ABSOLUTE, LOG, p.RAW, p.DELTA, p.THRESHOLD, *period.PARAMETERS),
    (
        _counts("compare-cases", lambda one: one.weekly_mean, "cases a day"),
        plot("compare-rate", lambda visit: (rate_figure(_compared(visit), _days(visit)), None)),
        _counts("compare-holders", lambda one: one.holders, "people"),
        aside("compare-table", lambda visit: standings_table(_compared(visit))),
    ),
)
PAGE = Page("compare", _draw, (_PART,))
