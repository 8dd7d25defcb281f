"""The region page, put together."""

from analysis.parameter_kinds import Choice
from analysis.series import select
from callbacks.parts import Page, whole
from callbacks.region import (
    calibration,
    forecast,
    notes,
    panels,
    record,
    recurrence,
    regimes,
    rt,
    seasons,
    window,
)
from callbacks.visit import Visit
from layouts.components import Children, explained
from layouts.region.page import region_page

VIEWS = (
    seasons.VIEW,
    regimes.VIEW,
    recurrence.VIEW,
    calibration.VIEW,
    rt.VIEW,
    record.VIEW,
    notes.VIEW,
)

_OPEN_VIEW = Choice(
    name="view",
    label="Deeper view",
    help="The view that is open under the main panels.",
    default="",
    choices=tuple((view.name, view.title) for view in VIEWS),
)


def _draw(visit: Visit) -> tuple[str, Children]:
    region = select(visit.served.dataset, visit.name).region
    return region.name, region_page(region, visit.query, _OPEN_VIEW, visit.served.dataset.subject)


def _open_view(visit: Visit) -> Children:
    name = visit.read(_OPEN_VIEW)
    for view in VIEWS:
        if view.name == name:
            if view.needs_waves:
                visit.series.require_waves(view.needs_waves)
            return view.draw(visit)
    return explained("Each view is computed when you open it.")


PAGE = Page(
    "region",
    _draw,
    (
        *panels.PARTS,
        forecast.PART,
        whole("view", (_OPEN_VIEW,), _open_view),
        *(part for view in VIEWS for part in view.parts),
    ),
    named=True,
    wire=window.wire,
)
