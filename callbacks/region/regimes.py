"""The view of regimes, the delay and the long run."""

from analysis import parameters as p
from analysis import period
from analysis.delay import SWITCH_DAY, Delay, delay_from_switch, require_daily_counts
from analysis.errors import InputError
from analysis.indicators import indicators
from analysis.long_run import total_range
from analysis.regimes import FIRST_DAY, TOLERANCE, Regimes, regimes
from analysis.what_ifs import hit_what_if
from callbacks.parts import Part, aside, plot, whole
from callbacks.region.panels import Drawn
from callbacks.region.view import View
from callbacks.region.window import past_days
from callbacks.visit import Visit
from layouts.components import Children
from layouts.controls import default_of
from layouts.region.delay import delay_candidates, delay_figure, delay_found
from layouts.region.regimes import long_run_figures, regimes_figure, regimes_tables, regimes_view


def _regimes(visit: Visit) -> Regimes:
    chosen = visit.read(FIRST_DAY), visit.read(TOLERANCE)
    return regimes(visit.series, visit.read(p.DELTA), visit.read(p.RAW), *chosen)


def _steps(visit: Visit) -> Drawn:
    rates = indicators(visit.series, visit.read(p.DELTA), visit.read(p.RAW))
    note = "Above the dashed line, at 1/Δ, the epidemic grows."
    if not visit.read(p.RAW) and visit.series.subject.cadence == "monthly":
        note += " Adjusted γ pools a month, so it follows the regimes about two weeks late."
    elif not visit.read(p.RAW):
        note += " Adjusted γ pools a week, so it follows the regimes about three days late."
    return regimes_figure(rates, _regimes(visit), past_days(visit)), note


def _delay(visit: Visit) -> Delay:
    require_daily_counts(visit.series)
    if (switch_day := visit.read(SWITCH_DAY)) is None:
        raise InputError("Enter a day on which behaviour changed abruptly to estimate Δ from it.")
    return delay_from_switch(visit.series, visit.read(p.RAW), switch_day)


def _long_run(visit: Visit) -> Children:
    visit.series.require_counts("The long run")
    basis = visit.series, visit.read(p.DELTA), visit.read(p.RAW)
    what_if = hit_what_if(*basis, visit.read(p.GAMMA), visit.read(p.GAMMA_FROM))
    return long_run_figures(
        what_if, visit.read(p.DELTA), total_range(*basis, what_if), visit.series.subject
    )


VIEW = View(
    "regimes",
    "Regimes and delay",
    lambda visit: regimes_view(visit.query),
    (
        Part(
            "regimes",
            (p.DELTA, p.RAW, FIRST_DAY, TOLERANCE, *period.PARAMETERS),
            (
                plot("regimes", _steps),
                aside("regimes-tables", lambda v: regimes_tables(_regimes(v), past_days(v))),
            ),
        ),
        Part(
            "delay",
            (p.DELTA, p.RAW, SWITCH_DAY),
            (
                plot("delay", lambda visit: (delay_figure(_delay(visit)), _delay(visit).reason)),
                aside(
                    "delay-found",
                    lambda v: delay_found(_delay(v), v.read(p.DELTA), default_of(p.DELTA, v.query)),
                ),
                aside("delay-candidates", lambda visit: delay_candidates(_delay(visit))),
            ),
        ),
        whole("long-run", (p.DELTA, p.RAW, p.GAMMA, p.GAMMA_FROM), _long_run),
    ),
    needs_waves="The fit of regimes",
)
