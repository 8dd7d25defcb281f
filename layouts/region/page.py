"""The region page: a verdict, five panels on one time axis, and the deeper views."""

from dash import html

from analysis import parameters as p
from analysis.parameter_kinds import Choice, Query
from analysis.period import span_choice
from analysis.series import Region
from analysis.subject import Subject
from layouts.components import Children, chart, heading, link, part, region_path
from layouts.controls import choice, either, reset, slider, toolbar
from layouts.region.cases import cases_panel
from layouts.region.meanings import DAILY_CASES, holders_meaning


def region_page(
    region: Region, query: Query, views: Choice, subject: Subject = DAILY_CASES
) -> Children:
    actions = [
        link("One-page brief", region_path(region.name, "brief"), "button"),
        link("Compare", "compare", "button", regions=region.name),
        link("Try scenarios", "scenarios", "button", region=region.name),
    ]
    controls = toolbar(
        choice(span_choice(subject), clears=(p.FROM, p.TO)),
        either(p.RAW, "Adjusted counts", "Raw counts"),
        html.Span("Drag across a chart to zoom all five.", className="hint"),
    )
    deeper = html.Section(
        [html.H2("Look deeper"), toolbar(choice(views)), part("view")], className="deeper"
    )
    return [
        heading(region.name, actions=actions),
        part("verdict"),
        controls,
        part("rates", _rate_panels(query, subject), "stack"),
        part("cases", cases_panel(query, subject)),
        part("isps", _isps_panel(subject)),
        deeper,
    ]


def _rate_panels(query: Query, subject: Subject) -> Children:
    return [
        chart(
            "total-rate",
            "Total infection rate Γ",
            "People infected by each holder. Above 1, the epidemic grows.",
            aside=[
                slider(p.DELTA, query),
                slider(p.THRESHOLD, query),
                reset("Reset", p.DELTA, p.THRESHOLD),
            ],
            linked=True,
        ),
        chart(
            "holders",
            "Hidden holders H",
            holders_meaning(subject),
            aside=html.Div(id="holders-facts"),
            linked=True,
        ),
        chart(
            "daily-rate",
            "Daily infection rate γ",
            "People infected by one holder in one day. What if it changed?",
            aside=[
                slider(p.GAMMA, query, explained=False),
                slider(p.GAMMA_FROM, query),
                html.Div(id="daily-rate-facts"),
                reset("Reset to the estimate", p.GAMMA, p.GAMMA_FROM),
            ],
            linked=True,
        ),
    ]


def _isps_panel(subject: Subject) -> Children:
    reach = "people the epidemic behaves as if it could reach"
    if subject.measure != "cases":
        reach = f"{subject.measure} the epidemic behaves as if it could bring"
    return chart(
        "isps",
        "Implied susceptible population (ISPS)",
        f"How many {reach}. Flat means contained.",
        aside=html.Div(id="isps-facts"),
        linked=True,
    )
