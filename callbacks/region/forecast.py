"""The panel of counts with the forecast and the what-ifs."""

from analysis import parameters as p
from analysis import period, what_ifs
from analysis.cases import cases
from analysis.errors import or_reason
from analysis.forecast import forecast_region
from analysis.forecast.earlier import EARLIER, earlier_forecasts
from analysis.forecast.steps import DAILY, LOG, steps_of, what_happened
from analysis.nowcast.result import nowcast_of
from callbacks.parts import Part, aside, follows, plot
from callbacks.region.panels import Drawn, shown_days
from callbacks.visit import Visit
from layouts.region.cases import cases_figure, recurrence_facts


def _hit(visit: Visit) -> what_ifs.HitWhatIf:
    chosen = visit.read(p.GAMMA), visit.read(p.GAMMA_FROM)
    return what_ifs.hit_what_if(visit.series, visit.read(p.DELTA), visit.read(p.RAW), *chosen)


def _recurrence(visit: Visit) -> what_ifs.RecurrenceWhatIf:
    chosen = visit.read(p.LATENT), visit.read(p.INFECTION_RATE), visit.read(p.ISOLATION_RATE)
    return what_ifs.recurrence_what_if(visit.series, visit.read(p.RAW), *chosen)


def _cases(visit: Visit) -> Drawn:
    series, raw, shown = visit.series, visit.read(p.RAW), shown_days(visit)
    steps = steps_of(visit.dataset, visit.read(DAILY))
    forecast, no_forecast = or_reason(lambda: forecast_region(visit.dataset, series.row))
    hit, no_hit = or_reason(lambda: _hit(visit))
    recurrence, no_recurrence = or_reason(lambda: _recurrence(visit))
    notes = [no_forecast] if no_forecast else [no_hit, no_recurrence]
    later = None
    if visit.read(p.REVEAL):
        later = what_happened(visit.served.dataset, series, raw, steps)
        if later.newest() is None:
            later, notes = None, [*notes, "To reveal what happened, choose an earlier as-of date."]
    earlier = earlier_forecasts(series, shown) if visit.read(EARLIER) else []
    if visit.read(EARLIER) and not earlier:
        notes.append("No forecast could be made from an earlier date in the period shown.")
    figure = cases_figure(
        cases(series, raw),
        raw,
        shown,
        forecast,
        hit,
        recurrence,
        later,
        steps,
        nowcast_of(series),
        earlier,
        visit.read(LOG),
    )
    return figure, " ".join(dict.fromkeys(filter(None, notes)))


_SLIDERS = (p.DELTA, p.GAMMA, p.GAMMA_FROM, p.INFECTION_RATE, p.ISOLATION_RATE, p.LATENT)

PART = Part(
    "cases",
    (*_SLIDERS, p.RAW, p.REVEAL, DAILY, LOG, EARLIER, *period.PARAMETERS),
    (
        plot("cases", _cases),
        aside("cases-facts", lambda visit: recurrence_facts(_recurrence(visit))),
        follows(p.INFECTION_RATE, lambda visit: _recurrence(visit).fitted.infection_rate),
        follows(p.ISOLATION_RATE, lambda visit: _recurrence(visit).fitted.isolation_rate),
    ),
)
