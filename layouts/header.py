"""The header of every page, and the credit in its footer."""

from collections.abc import Mapping

from dash import html

from analysis.parameter_kinds import Query
from analysis.sources import Served, SourceState
from layouts import data_bar
from layouts.components import Children, attributes, link

_PAGES = (
    ("now", "Overview"),
    ("", "Watchboard"),
    ("compare", "Compare"),
    ("scenarios", "Scenarios"),
    ("data", "Data"),
    ("methods", "Methods"),
)


def header(
    path: str, served: Served | None, choices: Mapping[str, str], query: Query
) -> html.Header:
    """The header for sources that are known only by their names and titles."""
    listing = [SourceState(name, title, None, None) for name, title in choices.items()]
    return header_with(path, data_bar.for_one(listing, served, served, query))


def header_with(path: str, controls: Children) -> html.Header:
    """The navigation, above the controls that choose the data."""
    brand = link([html.Img(src="assets/icon.svg", alt=""), "hitwatch"], "now", "brand")
    pages = [link(text, to, "current" if to == path else None) for to, text in _PAGES]
    theme = html.Button(
        "◐",
        className="button quiet",
        title="Light or dark",
        **attributes(data_theme_switch="", aria_label="Switch between light and dark"),
    )
    skip = html.Button("Skip to content", className="skip", **attributes(data_skip=""))
    top = html.Div([skip, brand, html.Nav(pages), theme], className="top-bar")
    return html.Header([top, html.Div(controls, className="data-bar")])


def credit(served: Served | None) -> Children:
    """Whose data a page shows, for its footer."""
    return credit_of(served.dataset.credit, served.licence) if served else ""


def credit_of(publisher: str, licence: str) -> str:
    if not publisher:
        return ""
    return f"Data: {publisher.removesuffix('.')}" + (f" ({licence})." if licence else ".")
