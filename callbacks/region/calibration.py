"""The view of ISPS calibration."""

from analysis import isps, period
from analysis.isps import ImpliedSize
from callbacks.parts import Part, aside, follows, plot, whole
from callbacks.region.panels import Drawn
from callbacks.region.view import View
from callbacks.region.window import follows_window, limits, past_days
from callbacks.visit import Visit
from layouts.region import calibration, size_trend
from layouts.region.isps import isps_note


def _fit(visit: Visit) -> ImpliedSize:
    return isps.as_asked(visit.series, visit.query)


def _both(visit: Visit) -> tuple[ImpliedSize, ImpliedSize | None]:
    return isps.on_any_window(visit.series, visit.query), isps.calibrated(visit.series, visit.query)


def _infected(visit: Visit) -> Drawn:
    days = isps.shown_window(visit.series, visit.query)
    return calibration.infected_figure(*_both(visit), days), None


def _regression(visit: Visit) -> Drawn:
    return calibration.regression_figure(_fit(visit)), isps_note(_fit(visit))


def _death_share(visit: Visit) -> Drawn:
    found = isps.on_any_window(visit.series, visit.query)
    return size_trend.death_share_figure(found, past_days(visit)), None


VIEW = View(
    "isps",
    "ISPS calibration",
    lambda visit: calibration.calibration_view(visit.query, limits(visit), visit.series.subject),
    (
        Part(
            "calibration",
            isps.PARAMETERS,
            (
                plot("infected", _infected),
                aside("infected-facts", lambda visit: calibration.infected_facts(*_both(visit))),
                plot("regression", _regression),
                aside("regression-facts", lambda visit: calibration.regression_facts(_fit(visit))),
                plot("size-growth", lambda v: (size_trend.size_growth_figure(_fit(v)), None)),
                aside("size-growth-facts", lambda visit: size_trend.size_growth_facts(_fit(visit))),
                plot("isps-scenario", lambda v: (size_trend.scenario_figure(_fit(v)), None)),
                aside(
                    "isps-scenario-facts",
                    lambda v: size_trend.scenario_facts(_fit(v), v.series.subject),
                ),
                follows(isps.REMOVAL_RATE, lambda v: isps.calibrated_rate(v.series, v.query)),
                follows_window(isps.START, lambda v: isps.shown_window(v.series, v.query)),
            ),
        ),
        whole("paper-mode", (isps.PAPER,), lambda visit: calibration.paper_mode(visit.query)),
        Part(
            "death-share",
            (*isps.PARAMETERS, *period.PARAMETERS),
            (plot("death-share", _death_share),),
        ),
    ),
    needs_waves="ISPS",
)
