"""The verdict, and the panels of Γ, H, γ and ISPS."""

from collections.abc import Sequence
from typing import Any

from dash import Output, no_update

from analysis import isps, period, what_ifs
from analysis import parameters as p
from analysis.errors import or_reason
from analysis.forecast import days_ahead
from analysis.indicators import HolderBound, Indicators, holder_bound, indicators
from analysis.replay import Replay, replay_region
from analysis.series import Series
from analysis.status import recent_crossings
from callbacks.parts import Part, Piece, aside, follows, plot, whole
from callbacks.verdict import draw_verdict
from callbacks.visit import Visit
from layouts.components import Children
from layouts.controls import control_id
from layouts.figures import Figure
from layouts.region import rates
from layouts.region.isps import isps_facts, isps_figure, isps_note
from layouts.region.meanings import total_rate_basis

Drawn = tuple[Figure, Children]


def shown_days(visit: Visit) -> period.Period:
    silent_days, ahead = visit.series.silent_days, days_ahead(visit.series.subject)
    return period.shown_period(visit.dataset, visit.query, ahead, silent_days)


def replay(visit: Visit) -> Replay:
    whole = Series(visit.served.dataset, visit.series.row)
    return replay_region(whole, visit.read(p.DELTA), visit.read(p.THRESHOLD), visit.read(p.AS_OF))


def _rates(visit: Visit) -> Indicators:
    return indicators(visit.series, visit.read(p.DELTA), visit.read(p.RAW))


def _hit(visit: Visit) -> what_ifs.HitWhatIf:
    chosen = visit.read(p.GAMMA), visit.read(p.GAMMA_FROM)
    return what_ifs.hit_what_if(visit.series, visit.read(p.DELTA), visit.read(p.RAW), *chosen)


def _bound(visit: Visit) -> HolderBound | None:
    settings = visit.read(p.DELTA), visit.read(p.RAW), what_ifs.DAYS_AHEAD
    return or_reason(lambda: holder_bound(visit.series, *settings))[0]


def _isps(visit: Visit) -> isps.ImpliedSize:
    return isps.as_asked(visit.series, visit.query)


def _total_rate(visit: Visit) -> Drawn:
    what_if, _ = or_reason(lambda: _hit(visit))
    crossings, threshold = recent_crossings(replay(visit)), visit.read(p.THRESHOLD)
    counts = visit.series.counts
    note = total_rate_basis(visit.series.subject, bool(counts.holiday[counts.last_report[-1]]))
    if visit.read(p.RAW):
        note = "Raw counts can mislead. The verdict and the alerts always use adjusted ones."
    figure = rates.total_rate_figure(
        _rates(visit), crossings, threshold, what_if, shown_days(visit)
    )
    return figure, note or None


def _holders(visit: Visit) -> Drawn:
    visit.series.require_counts("H")
    what_if, _ = or_reason(lambda: _hit(visit))
    return rates.holders_figure(_rates(visit), _bound(visit), what_if, shown_days(visit)), None


def _holders_facts(visit: Visit) -> Children:
    return rates.holders_facts(_rates(visit), _bound(visit), visit.series.subject)


def _implied_size(visit: Visit) -> Drawn:
    found = _isps(visit)
    return isps_figure(found, shown_days(visit), visit.series.subject), isps_note(found)


def _daily_rate(visit: Visit) -> Drawn:
    what_if, reason = or_reason(lambda: _hit(visit))
    note = f"The dashed line is 1/Δ, at which the epidemic neither grows nor shrinks. {reason}"
    return rates.daily_rate_figure(_rates(visit), what_if, shown_days(visit)), note


def _current_rate(visit: Visit) -> float | None:
    return what_ifs.current_daily_rate(visit.series, visit.read(p.DELTA))


def _rate_reach(visit: Visit) -> Sequence[Any]:
    """The γ slider ends near Γ = 3, so that the useful rates get most of its length."""
    needed = (3 / visit.read(p.DELTA), 1.2 * (_current_rate(visit) or 0), visit.read(p.GAMMA) or 0)
    return [min(p.GAMMA.high, max(round(needed[0], 2), round(needed[1], 2), needed[2]))]


_HIT = (p.DELTA, p.RAW, p.GAMMA, p.GAMMA_FROM, *period.PARAMETERS)

PARTS = (
    whole("verdict", (p.DELTA, p.THRESHOLD), draw_verdict),
    Part(
        "rates",
        (*_HIT, p.THRESHOLD),
        (
            plot("total-rate", _total_rate),
            plot("holders", _holders),
            plot("daily-rate", _daily_rate),
            aside("holders-facts", _holders_facts),
            aside(
                "daily-rate-facts",
                lambda visit: rates.what_if_facts(_hit(visit), visit.series.subject),
            ),
            follows(p.GAMMA, _current_rate),
            Piece((Output(control_id(p.GAMMA), "max"),), _rate_reach, lambda _: [no_update]),
        ),
    ),
    Part(
        "isps",
        (*isps.PARAMETERS, *period.PARAMETERS),
        (
            plot("isps", _implied_size),
            aside("isps-facts", lambda visit: isps_facts(_isps(visit))),
        ),
    ),
)
