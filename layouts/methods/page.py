"""The methods page: a table of contents beside one column of text."""

from dash import html

from layouts.components import Children, attributes, heading
from layouts.methods import caveats, indicators, surveillance, what_ifs

SECTIONS = (
    surveillance.VERDICT,
    indicators.COUNTS,
    surveillance.NOWCAST,
    indicators.RATES,
    surveillance.SUBJECTS,
    indicators.STATUS,
    surveillance.LEVEL,
    surveillance.WHERE_TO_LOOK,
    indicators.FORECAST,
    indicators.RT,
    what_ifs.RECURRENCE,
    what_ifs.ISPS,
    what_ifs.SCENARIOS,
    caveats.LIMITS,
    caveats.DEPARTURES,
    caveats.REFERENCES,
)


def methods_page() -> Children:
    lead = "How reports become a verdict, how to choose the settings, and the limits."
    links = [html.Li(html.A(each.title, href=f"methods#{each.name}")) for each in SECTIONS]
    contents = html.Nav(html.Ol(links), className="contents", **attributes(aria_label="Contents"))
    # A name is no id, which would have to be unique among the parts of all pages.
    sections = [
        html.Section(
            [html.H2(each.title), *each.body], tabIndex=-1, **attributes(data_section=each.name)
        )
        for each in SECTIONS
    ]
    article = html.Article(sections, className="card")
    return [heading("Methods", lead), html.Div([contents, article], className="methods")]
