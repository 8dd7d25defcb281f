"""One printable page on a region."""

from datetime import timedelta

from dash import html

from analysis import wording
from analysis.cases import Cases
from analysis.forecast import Forecast, band, median
from analysis.series import Region
from analysis.status import Standing
from layouts.components import (
    Children,
    attributes,
    card,
    chart,
    heading,
    link,
    part,
    region_path,
    table,
)

_RECENT = timedelta(days=42)


def brief_page(region: Region) -> Children:
    actions = [
        link("Full analysis", region_path(region.name), "button"),
        html.Button(
            "Print or save as PDF", className="button primary", **attributes(data_print="")
        ),
    ]
    body = [
        html.Div(id="brief-verdict", className="part-body"),
        chart(
            "brief-rate",
            "Total infection rate Γ",
            "People infected by each infected person. Above 1, the epidemic grows.",
        ),
        chart("brief-cases", "Daily cases and the next four weeks", "With 50, 80 and 95% bands."),
        html.Div(id="brief-text", className="pair"),
    ]
    top = heading(region.name, html.Span(id="brief-source"), actions)
    return html.Div([top, part("brief", body, "stack")], className="brief stack")


def source_line(standing: Standing, title: str) -> str:
    return f"Epidemic brief as of {wording.day(standing.known_on)}. Source: {title}."


def outlook_and_caveats(
    standing: Standing, cases: Cases, forecast: Forecast | None, no_forecast: str
) -> Children:
    outlook: Children = html.P(no_forecast)
    if forecast:
        weeks = zip(
            forecast.week_ends, median(forecast.weekly), *band(forecast.weekly, 80), strict=True
        )
        rows = [
            (
                wording.day_and_month(end),
                wording.rough(middle),
                f"{wording.rough(low)} to {wording.rough(high)}",
            )
            for end, middle, low, high in weeks
        ]
        outlook = table("Outlook", ("Week to", "Expected cases", "Four times in five"), rows)
    caveats = [html.Li(text) for text in _caveats(standing, cases)]
    return [card("Outlook", outlook), card("Keep in mind", html.Ul(caveats))]


def _caveats(standing: Standing, cases: Cases) -> list[str]:
    said = [
        "These are confirmed cases. A change in testing looks like a change in the epidemic.",
        f"Infections take about {standing.delay} days to be reported, so the effect of a recent "
        "measure is not yet visible.",
        "The outlook continues what the counts show. It knows of no new variant or policy.",
    ]
    recent = {c.kind for c in cases.changes if standing.known_on - c.day < _RECENT}
    done = {
        "spread": "late reports were spread over their days",
        "backlog": "a backlog was set aside",
        "revision": "a revision was set aside",
    }
    if changes := [text for kind, text in done.items() if kind in recent]:
        said.append(f"In the last six weeks, {', and '.join(changes)}.")
    if standing.last_report and standing.last_report < standing.known_on:
        said.append(f"The last full report is from {wording.day(standing.last_report)}.")
    return said
