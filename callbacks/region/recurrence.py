"""The view of the recurrence's fits. The slow ones have a part of their own."""

from analysis import parameters as p
from analysis import recurrence as r
from analysis.series import Series
from callbacks.parts import Part, content, plot
from callbacks.region.panels import Drawn
from callbacks.region.view import View
from callbacks.region.window import follows_window, limits
from callbacks.visit import Visit
from layouts.region.basic_fit import band_figure, green_figure, roots_figure, roots_note
from layouts.region.recurrence import cumulative_figure, daily_figure, errors_table, recurrence_view


def _window(visit: Visit) -> tuple[Series, bool, r.Days]:
    phases = 2 if visit.read(r.TWO_PHASES) else 1
    return visit.series, visit.read(p.RAW), r.Days(visit.read(r.START), visit.read(r.END), phases)


def _basic(visit: Visit) -> r.Fit:
    return r.fit(*_window(visit), "basic", visit.read(p.LATENT), visit.read(r.SPREAD))


def _compared(visit: Visit) -> r.Comparison:
    return r.compare(*_window(visit), visit.read(p.LATENT), visit.read(r.SPREAD))


def _band(visit: Visit) -> Drawn:
    chosen = visit.read(r.NOISE), visit.read(r.WIDTH), visit.read(r.SEED)
    band, sample = r.random_band(_basic(visit), *chosen)
    return band_figure(r.reports(*_window(visit)), band, sample, visit.series.subject), _basic(
        visit
    ).caveat


_WINDOW = (p.RAW, r.START, r.END, r.TWO_PHASES)
_MODEL = (*_WINDOW, p.LATENT, r.SPREAD)

VIEW = View(
    "recurrence",
    "Recurrence fits",
    lambda visit: recurrence_view(visit.query, limits(visit), visit.series.subject),
    (
        Part(
            "fit-window",
            _WINDOW,
            (follows_window(r.START, lambda visit: r.shown_window(*_window(visit))),),
        ),
        Part(
            "fits",
            _MODEL,
            (
                plot("fits-daily", lambda v: (daily_figure(_compared(v), v.series.subject), None)),
                plot(
                    "fits-cumulative",
                    lambda v: (cumulative_figure(_compared(v), v.series.subject), None),
                ),
                content("fits-errors", lambda visit: errors_table(_compared(visit))),
            ),
        ),
        Part(
            "basic-fit",
            (*_MODEL, r.NOISE, r.WIDTH, r.SEED),
            (
                plot("random-band", _band),
                plot("green", lambda v: (green_figure(_basic(v), v.series.subject), None)),
                plot("roots", lambda v: (roots_figure(_basic(v)), roots_note(_basic(v)))),
            ),
        ),
    ),
    needs_waves="The recurrence",
)
