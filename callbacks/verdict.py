"""The verdict, which the region page and the brief share."""

from analysis import parameters as p
from analysis.errors import or_reason
from analysis.forecast import forecast_region
from analysis.nowcast.result import nowcast_of
from analysis.replay import replay_region
from analysis.seasons import seasons_of
from analysis.series import Series
from analysis.status import standings
from callbacks.visit import Visit
from layouts.components import Children
from layouts.region.verdict import verdict


def draw_verdict(visit: Visit) -> Children:
    settings = visit.read(p.DELTA), visit.read(p.THRESHOLD), visit.read(p.AS_OF)
    replay = replay_region(Series(visit.served.dataset, visit.series.row), *settings)
    forecast, _ = or_reason(lambda: forecast_region(visit.dataset, visit.series.row))
    return verdict(
        standings(replay)[0], forecast, nowcast_of(visit.series), seasons_of(visit.series)
    )
