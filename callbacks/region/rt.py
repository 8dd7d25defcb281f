"""The view of reproduction numbers and the growth rate."""

from analysis import parameters as p
from analysis import period, rt
from analysis.indicators import indicators
from callbacks.parts import Part, aside, plot
from callbacks.region.panels import Drawn
from callbacks.region.view import View
from callbacks.region.window import past_days
from callbacks.visit import Visit
from layouts.region import rt as layout


def _estimates(visit: Visit) -> rt.Reproduction:
    return rt.reproduction(visit.series, visit.read(p.RAW), visit.query)


def _newest(visit: Visit) -> rt.Growth | None:
    return rt.newest_growth(_estimates(visit).growth_rate, visit.read(rt.DURATION))


def _cori(visit: Visit) -> Drawn:
    visit.series.require_waves("Cori's Rt")
    delay, raw = visit.read(p.DELTA), visit.read(p.RAW)
    aligned, days_moved = rt.beside_total_rate(
        _estimates(visit).cori, delay, raw, visit.series.subject.period_days
    )
    total_rate = indicators(visit.series, delay, raw).total_rate.value
    return layout.cori_figure(aligned, total_rate, past_days(visit)), layout.cori_note(days_moved)


def _activity(visit: Visit) -> Drawn:
    found = _estimates(visit)
    from_growth = rt.implied_by_growth(found.growth_rate, visit.read(rt.DURATION))
    note = "It is taken of 7-day sums, which hide the weekdays."
    if (cadence := visit.series.subject.cadence) != "daily":
        note = f"It is taken of a smooth curve through the {cadence} reports."
    return layout.activity_figure(
        found.activity, from_growth, past_days(visit)
    ), None if visit.read(p.RAW) else note


def _growth(visit: Visit) -> Drawn:
    return layout.growth_figure(_estimates(visit).growth_rate, past_days(visit)), None


def _lambert(visit: Visit) -> Drawn:
    duration, growth = visit.read(rt.DURATION), _newest(visit)
    curve = rt.lambert_curve(duration, growth.reproduction if growth else 1)
    return layout.lambert_figure(*curve, duration, growth), None


VIEW = View(
    "rt",
    "Rt",
    lambda visit: layout.rt_view(visit.query, visit.series.subject),
    (
        Part(
            "rt",
            (p.DELTA, p.RAW, *rt.PARAMETERS, *period.PARAMETERS),
            (
                plot("cori", _cori),
                aside("cori-facts", lambda visit: layout.cori_facts(_estimates(visit).cori)),
                plot("activity", _activity),
                plot("growth", _growth),
                aside("growth-facts", lambda visit: layout.growth_facts(_newest(visit))),
                plot("lambert", _lambert),
            ),
        ),
    ),
)
