"""The view of data notes."""

from analysis import period
from analysis.cases import cases
from callbacks.parts import whole
from callbacks.region.panels import shown_days
from callbacks.region.view import View
from callbacks.visit import Visit
from layouts.components import Children, part
from layouts.region.notes import data_notes


def _notes(visit: Visit) -> Children:
    return data_notes(visit.series.region.name, cases(visit.series), shown_days(visit))


VIEW = View(
    "notes", "Data notes", lambda _: part("notes"), (whole("notes", period.PARAMETERS, _notes),)
)
