"""A region's status in plain words, with its key figures."""

from dash import html

from analysis import wording
from analysis.forecast import Forecast, band, median
from analysis.nowcast.result import Nowcast
from analysis.seasons import Seasons
from analysis.status import Standing
from layouts.components import Children, badge, key_figures, tag

KeyFigure = tuple[str, str, str]


def verdict(
    standing: Standing,
    forecast: Forecast | None,
    nowcast: Nowcast | None = None,
    seasons: Seasons | None = None,
) -> Children:
    """The direction and level, the key figures, and a remark wherever those need one."""
    held = f"since {wording.day(standing.since)} ({wording.duration(standing.days_in_status)})"
    unusual = tag("unusual", "unusual") if standing.unusual else None
    words = html.Div(
        [
            html.P([badge(standing.status), html.Span(held), unusual], className="standing"),
            html.H2(wording.headline(standing)),
            html.P(wording.explanation(standing)),
        ]
    )
    remarks = (
        wording.unusual_detail(standing),
        wording.completeness(nowcast, standing.subject),
        wording.lag_clause(standing),
        wording.forecast_clause(standing, forecast),
        wording.surge_clause(standing, forecast),
        wording.peak_outlook(forecast, standing.subject),
    )
    said = [html.Li(remark) for remark in remarks if remark]
    return html.Section(
        [
            words,
            key_figures(_figures(standing, forecast, seasons)),
            html.Ul(said, className="remarks") if said else None,
        ],
        className=f"card verdict status-{standing.status.value}",
    )


def _figures(
    standing: Standing, forecast: Forecast | None, seasons: Seasons | None
) -> list[KeyFigure]:
    interval = "not known"
    if standing.low is not None:
        interval = f"95%: {wording.decimal(standing.low)} to {wording.decimal(standing.high)}"
    period = wording.period_word(standing.subject)
    label, pace = wording.pace(standing)
    figures = [
        ("Total infection rate Γ", wording.total_rate(standing), interval),
        _newest(standing),
        (label, pace, f"at the newest {period}'s pace" if pace[0].isdigit() else ""),
        _ahead(standing, forecast),
    ]
    if standing.surge_chance is not None:
        chance = wording.chance(standing.surge_chance)
        figures.append(("Chance of a surge", chance, "up by half in two weeks"))
    if level := wording.level_name(standing):
        figures.append(("Level", level.capitalize(), wording.level_basis(seasons)))
    return figures


def _newest(standing: Standing) -> KeyFigure:
    subject, remarks = standing.subject, []
    if subject.is_rate:
        remarks.append(subject.unit or "")
    if wording.telling_change(standing) is not None:
        remarks.append(f"{wording.change(standing)} in a {wording.period_word(subject)}")
    if (per_head := wording.per_100k(standing)) is not None:
        remarks.append(f"{wording.incidence(per_head)}\xa0per\xa0100,000")
    label = wording.period_label(subject, standing.last_report)
    value = wording.quantity(standing.period_count, subject)
    if not subject.is_rate and wording.is_estimate(standing.period_count or 0):
        value = f"about {value}"
    return label, value, " · ".join(remarks)


def _ahead(standing: Standing, forecast: Forecast | None) -> KeyFigure:
    """The forecast's second period, which is also the second row of the brief's outlook."""
    subject = standing.subject
    if forecast is None:
        return "Forecast", wording.UNKNOWN, "none can be made"
    quantiles = forecast.periods[1]
    middle, low, high = (
        wording.quantity(float(value), subject, estimated=True)
        for value in (median(quantiles), *band(quantiles, 80))
    )
    label = wording.period_label(subject, forecast.period_ends[1], "Forecast")
    return label, middle, f"80%: {low} to {high}"
