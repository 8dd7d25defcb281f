"""The view of the seasons overlaid."""

from analysis.seasons import Seasons, seasons_of
from analysis.subject import Subject
from callbacks.parts import Part, aside, plot
from callbacks.region.panels import Drawn
from callbacks.region.view import View
from callbacks.visit import Visit
from layouts.region import seasons as layout


def _seasons(visit: Visit) -> tuple[Seasons, Subject]:
    return seasons_of(visit.series), visit.series.subject


def _overlaid(visit: Visit) -> Drawn:
    return layout.seasons_figure(*_seasons(visit)), layout.seasons_note(seasons_of(visit.series))


VIEW = View(
    "seasons",
    "Seasons",
    lambda visit: layout.seasons_view(visit.series.subject),
    (
        Part(
            "seasons",
            (),
            (
                plot("seasons", _overlaid),
                aside("seasons-facts", lambda visit: layout.seasons_facts(*_seasons(visit))),
                aside("seasons-table", lambda visit: layout.seasons_table(*_seasons(visit))),
            ),
        ),
    ),
)
