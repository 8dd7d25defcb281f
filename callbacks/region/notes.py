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
    series = visit.series
    return data_notes(series.region.name, cases(series), shown_days(visit), series.subject)


VIEW = View(
    "notes", "Data notes", lambda _: part("notes"), (whole("notes", period.PARAMETERS, _notes),)
)
