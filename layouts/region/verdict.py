"""A region's status in plain words, with its key figures."""

from dash import html

from analysis import wording
from analysis.forecast import Forecast, band, median
from analysis.status import Standing
from layouts.components import Children, badge, key_figures


def verdict(standing: Standing, forecast: Forecast | None) -> Children:
    held = f"since {wording.day(standing.since)} ({wording.duration(standing.days_in_status)})"
    words = html.Div(
        [
            html.P([badge(standing.status), html.Span(held)], className="standing"),
            html.H2(wording.headline(standing)),
            html.P(wording.explanation(standing)),
        ]
    )
    return html.Section(
        [words, key_figures(_figures(standing, forecast))],
        className=f"card verdict status-{standing.status.value}",
    )


def _figures(standing: Standing, forecast: Forecast | None) -> list[tuple[str, str, str]]:
    interval = "not known"
    if standing.low is not None:
        interval = f"95%: {wording.decimal(standing.low)} to {wording.decimal(standing.high)}"
    week = []
    if standing.weekly_change is not None:
        week.append(f"{wording.percent(standing.weekly_change, signed=True)} in a week")
    if standing.weekly_per_100k is not None:
        week.append(f"{wording.rough(standing.weekly_per_100k)} per\xa0100,000")
    ahead = ("Daily cases in two weeks", wording.UNKNOWN, "no forecast")
    if forecast:
        quantiles = forecast.daily[(forecast.as_of - forecast.last_report).days + 10 :][:7].mean(
            axis=0
        )
        low, high = (wording.rough(float(end)) for end in band(quantiles, 80))
        ahead = (ahead[0], wording.rough(float(median(quantiles))), f"80%: {low} to {high}")
    return [
        ("Total infection rate Γ", wording.total_rate(standing), interval),
        ("Cases in the last week", wording.count(standing.weekly_cases), " · ".join(week)),
        (*wording.pace(standing), "at the present Γ"),
        ahead,
    ]
