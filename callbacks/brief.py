"""The printable brief."""

from analysis import parameters as p
from analysis import period
from analysis.cases import cases
from analysis.errors import or_reason
from analysis.forecast import Forecast, forecast_region
from analysis.forecast.steps import steps_of
from analysis.indicators import indicators
from analysis.nowcast.result import nowcast_of
from analysis.series import select
from analysis.status import Standing, recent_crossings, standings
from callbacks.parts import Page, Part, aside, content, plot
from callbacks.region.panels import Drawn, replay, shown_days
from callbacks.verdict import draw_verdict
from callbacks.visit import Visit
from layouts.brief import brief_page, outlook_and_caveats, source_line
from layouts.components import Children
from layouts.region.cases import cases_figure
from layouts.region.rates import total_rate_figure


def _draw(visit: Visit) -> tuple[str, Children]:
    region = select(visit.served.dataset, visit.name).region
    return f"{region.name} brief", brief_page(region, visit.served.dataset.subject)


def _standing(visit: Visit) -> Standing:
    return standings(replay(visit))[0]


def _forecast(visit: Visit) -> tuple[Forecast | None, str]:
    return or_reason(lambda: forecast_region(visit.dataset, visit.series.row))


def _rate(visit: Visit) -> Drawn:
    rates, crossings = (
        indicators(visit.series, visit.read(p.DELTA), False),
        recent_crossings(replay(visit)),
    )
    return total_rate_figure(
        rates, crossings, visit.read(p.THRESHOLD), None, shown_days(visit)
    ), None


def _cases(visit: Visit) -> Drawn:
    shown = cases(visit.series), False, shown_days(visit), _forecast(visit)[0]
    steps, nowcast = steps_of(visit.dataset), nowcast_of(visit.series)
    return cases_figure(*shown, steps=steps, nowcast=nowcast), None


def _text(visit: Visit) -> Children:
    return outlook_and_caveats(_standing(visit), cases(visit.series), *_forecast(visit))


_PIECES = (
    aside("brief-source", lambda visit: source_line(_standing(visit), visit.dataset.title)),
    content("brief-verdict", draw_verdict),
    plot("brief-rate", _rate),
    plot("brief-cases", _cases),
    aside("brief-text", _text),
)
PAGE = Page(
    "brief",
    _draw,
    (Part("brief", (p.DELTA, p.THRESHOLD, *period.PARAMETERS), _PIECES),),
    named=True,
)
