"""One printable page on a region."""

from datetime import timedelta

from dash import html

from analysis import wording
from analysis.cases import Cases
from analysis.forecast import Forecast, band, median
from analysis.series import Region
from analysis.status import Standing
from analysis.subject import Subject, words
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
from layouts.region.cases import cases_title

_RECENT = timedelta(days=42)
_WHAT_IS_COUNTED = {
    "cases": "These are reported cases. A change in testing looks like a change in the epidemic.",
    "admissions": "These are hospital admissions: the severe few, some days after they fell ill.",
    "detections": "These are positive laboratory tests. They follow how much is tested, so do not "
    "compare their size between regions.",
    "deaths": "These are deaths, which follow infections by weeks and fall with better care.",
}


def brief_page(region: Region, subject: Subject | None = None) -> Children:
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
        chart("brief-cases", cases_title(subject or Subject()), "With 50, 80 and 95% bands."),
        html.Div(id="brief-text", className="pair"),
    ]
    top = heading(region.name, html.Span(id="brief-source"), actions)
    return html.Div([top, part("brief", body, "stack")], className="brief stack")


def source_line(standing: Standing, title: str) -> str:
    source = wording.source_line(title, standing.subject)
    return f"Brief as of {wording.day(standing.known_on)}. {source}."


def outlook_and_caveats(
    standing: Standing, cases: Cases, forecast: Forecast | None, no_forecast: str
) -> Children:
    outlook = _outlook(forecast, standing.subject) if forecast else html.P(no_forecast)
    caveats = [html.Li(text) for text in _caveats(standing, cases)]
    return [card("Outlook", outlook), card("Keep in mind", html.Ul(caveats))]


def _outlook(forecast: Forecast, subject: Subject) -> Children:
    def figure(value: float) -> str:
        return wording.quantity(value, subject, estimated=True)

    periods = forecast.period_ends, median(forecast.periods), *band(forecast.periods, 80)
    rows = [
        (
            wording.period_name(subject, end, with_year=False).removeprefix("the week to "),
            figure(middle),
            f"{figure(low)} to {figure(high)}",
        )
        for end, middle, low, high in zip(*periods, strict=True)
    ]
    period = wording.period_word(subject)
    header = (
        "Week to" if period == "week" else period.capitalize(),
        f"Expected {'rate' if subject.is_rate else subject.measure}",
        "Four times in five",
    )
    return table("Outlook", header, rows)


def _caveats(standing: Standing, cases: Cases) -> list[str]:
    subject = standing.subject
    counted = _WHAT_IS_COUNTED[subject.measure]
    if subject.is_rate:
        counted = f"This is a rate ({words(subject).unit}), taken to follow the number infected."
    until = (standing.last_report or standing.known_on) - timedelta(days=standing.delay)
    said = [
        counted,
        f"Γ describes infections up to {wording.day(until)}, so the effect of a later measure is "
        "not yet visible.",
        "The outlook continues what the figures show. It knows of no new variant or policy.",
    ]
    recent = {c.kind for c in cases.changes if standing.known_on - c.day < _RECENT}
    done = {
        "spread": "late reports were spread over their days",
        "backlog": "a backlog was set aside",
        "revision": "a revision was set aside",
    }
    if changes := [text for kind, text in done.items() if kind in recent]:
        said.append(f"In the last six weeks, {', and '.join(changes)}.")
    if (
        standing.last_report
        and (standing.known_on - standing.last_report).days >= subject.period_days
    ):
        said.append(f"The last full report is from {wording.day(standing.last_report)}.")
    return said
