"""The Data page. It must open when no source does, since it is where that gets mended."""

from contextlib import suppress

from analysis.errors import USER_ERRORS
from analysis.parameters import DATA
from analysis.series import Series
from analysis.source_states import source_states
from analysis.uploads import PREVIEW, find_upload, previewed, terms_of
from callbacks.parts import Page, Part, aside, plot
from callbacks.visit import Visit
from layouts.components import Children, heading, notice
from layouts.data import review
from layouts.data.drop_zone import upload_section
from layouts.data.sources import source_cards


def _draw(visit: Visit) -> tuple[str, Children]:
    in_use = None
    with suppress(*USER_ERRORS):
        in_use = visit.served.name
    return "Data", [
        heading("Data", "Bring a case file of your own, or choose a public source."),
        _review(visit),
        upload_section(terms_of(visit.sources)),
        source_cards(source_states(visit.sources), in_use),
    ]


def _review(visit: Visit) -> Children:
    try:
        upload = find_upload(visit.sources, visit.read(DATA))
    except USER_ERRORS as error:
        return notice(str(error), "warning")
    return review.review(upload, visit.query) if upload else None


def _series(visit: Visit) -> Series:
    return previewed(visit.served.dataset, visit.read(PREVIEW))


_PREVIEW = Part(
    review.CHART,
    (PREVIEW,),
    (
        plot(review.CHART, lambda visit: (review.preview_figure(_series(visit)), None)),
        aside(review.CHART_FACTS, lambda visit: review.preview_facts(_series(visit))),
    ),
)

PAGE = Page("data", _draw, (_PREVIEW,))
