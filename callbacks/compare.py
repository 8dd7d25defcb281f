"""The comparison of regions."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dash import Output, no_update

from analysis import parameters as p
from analysis import period
from analysis.board import GROUP
from analysis.compare import ABSOLUTE, LOG, REGIONS, Compared, chosen_rows, compare
from analysis.errors import USER_ERRORS, InputError
from analysis.regions import SEPARATOR
from callbacks.parts import Page, Part, Piece, aside, plot
from callbacks.visit import Visit
from layouts import compare as layout
from layouts.components import Children
from layouts.controls import control_id, fitted_id
from layouts.figures import Figure


def _chosen(visit: Visit) -> list[int]:
    # The charts will say what is wrong with the list; the picker must be there to mend it.
    with suppress(*USER_ERRORS):
        return chosen_rows(visit.served.dataset, visit.query)
    return []


def _draw(visit: Visit) -> tuple[str, Children]:
    dataset = visit.served.dataset
    return "Compare", layout.compare_page(dataset.regions, _chosen(visit), dataset.subject)


def _opening_choice(visit: Visit) -> Sequence[Any]:
    """Keeps the picker on the regions that are shown, for as long as the URL names none."""
    if visit.read(REGIONS):
        return no_update, ""
    names = layout.picker_names(visit.served.dataset.regions, _chosen(visit))
    return names, SEPARATOR.join(names)


def _compared(visit: Visit) -> list[Compared]:
    return compare(visit.dataset, visit.query, visit.served.dataset)


def _days(visit: Visit) -> period.Period:
    return period.shown_period(visit.dataset, visit.query)


def _reports(visit: Visit) -> tuple[Figure, Children]:
    scale = visit.read(ABSOLUTE), visit.read(LOG)
    return layout.reports_figure(_compared(visit), _days(visit), *scale)


def _holders(visit: Visit) -> tuple[Figure, Children]:
    if visit.dataset.subject.is_rate:
        raise InputError("H is a number of people, which a rate does not give.")
    scale = visit.read(ABSOLUTE), visit.read(LOG)
    return layout.counts_figure(
        _compared(visit), lambda one: one.holders, "people", _days(visit), *scale
    )


_PART = Part(
    "compare",
    (REGIONS, GROUP, ABSOLUTE, LOG, p.RAW, p.DELTA, p.THRESHOLD, *period.PARAMETERS),
    (
        plot("compare-cases", _reports),
        plot("compare-rate", lambda v: (layout.rate_figure(_compared(v), _days(v)), None)),
        plot("compare-holders", _holders),
        aside("compare-table", lambda visit: layout.standings_table(_compared(visit))),
        Piece(
            (Output(control_id(REGIONS), "value"), Output(fitted_id(REGIONS), "data")),
            _opening_choice,
            lambda _: [no_update, no_update],
        ),
    ),
)
PAGE = Page("compare", _draw, (_PART,))
