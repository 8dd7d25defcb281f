"""The building blocks that every page shares."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal
from urllib.parse import quote, urlencode

from dash import dcc, html

from analysis.status import Status
from layouts.figures import CONFIG, Figure, blank

Children = Any

SYMBOLS = {
    Status.GROWING: "▲",
    Status.LIKELY_GROWING: "△",
    Status.STABLE: "●",
    Status.LIKELY_DECLINING: "▽",
    Status.DECLINING: "▼",
    Status.TOO_FEW_CASES: "○",
    Status.NO_RECENT_DATA: "×",
}


def attributes(**named: object) -> dict[str, Any]:
    """`data_*` and `aria_*` attributes, which cannot be written as keywords."""
    return {name.replace("_", "-"): value for name, value in named.items() if value is not None}


def part(name: str, children: Children = None, class_name: str = "") -> html.Div:
    """A piece of a page that its own callback fills, and fills again when the URL changes."""
    body = html.Div(children, id=name, className=f"part-body {class_name}".strip())
    return html.Div(
        [dcc.Store(id=f"{name}-refresh"), body], className="part", **attributes(data_part=name)
    )


def link(children: Children, path: str, class_name: str | None = None, **query: str) -> html.A:
    """A link to a page. It keeps the source, the as-of date and the like unless `query` sets them.

    Paths are relative to the document's base, so they hold under a proxy's prefix.
    """
    href = (path or "./") + (f"?{urlencode(query)}" if query else "")
    return html.A(children, href=href, className=class_name, **attributes(data_page=""))


def region_path(name: str, page: str = "region") -> str:
    return f"{page}/{quote(name, safe='')}"


def heading(title: str, lead: Children = None, actions: Children = None) -> html.Div:
    text = html.Div([html.H1(title), None if lead is None else html.P(lead, className="lead")])
    return html.Div([text, html.Div(actions, className="actions")], className="page-heading")


def card(title: str | None, *children: Children, class_name: str = "") -> html.Section:
    return html.Section(
        [html.H2(title) if title else None, *children], className=f"card {class_name}"
    )


def chart(
    name: str,
    title: str,
    subtitle: Children,
    figure: Figure | None = None,
    *,
    aside: Children = None,
    note: Children = None,
    size: Literal["short", "tall"] = "short",
    linked: bool = False,
    controls: Children = None,
) -> html.Section:
    """A titled chart with a CSV download. A `linked` one shares the page's time axis.

    A callback can fill `{name}-chart` and `{name}-note`; a `declined` note hides the chart.
    """
    download = html.Button(
        "CSV",
        className="button quiet",
        **attributes(data_csv=name, aria_label=f"Download “{title}” as CSV"),
    )
    head = html.Div(
        [html.Div([html.H2(title), html.P(subtitle, className="subtitle")]), download],
        className="chart-head",
    )
    graph = dcc.Graph(
        id=f"{name}-chart",
        figure=figure or blank(),
        config=CONFIG,  # type: ignore[arg-type]
        responsive=True,
        style={"height": "100%"},
    )
    plot = html.Div(
        graph,
        className=f"plot {size}",
        role="img",
        **attributes(aria_label=f"Chart: {title}", data_linked="" if linked else None),
    )
    legend = html.Div(className="chart-legend")
    below = html.Div(note, id=f"{name}-note", className="note")
    main = html.Div([head, controls, legend, plot, below])
    side = None if aside is None else html.Div(aside, className="chart-aside")
    return html.Section([main, side], id=f"{name}-panel", className="card chart")


def declined(reason: str) -> html.P:
    """Why something cannot be shown, in its own place."""
    return html.P(reason, className="declined", role="status")


def notice(children: Children, tone: Literal["info", "warning"] = "info") -> html.Div:
    return html.Div(children, className=f"notice {tone}")


def badge(status: Status) -> html.Span:
    symbol = html.Span(SYMBOLS[status], **attributes(aria_hidden="true"))
    return html.Span([symbol, status.label], className=f"badge status-{status.value}")


def tag(text: str, kind: str = "") -> html.Span:
    """A short label beside a status, such as "unusual"."""
    return html.Span(text, className=f"tag {kind}".strip())


def facts(pairs: Iterable[tuple[str, Children]]) -> html.Dl:
    """Labels and values, one pair to a line."""
    rows = [html.Div([html.Dt(label), html.Dd(value)]) for label, value in pairs]
    return html.Dl(rows, className="facts")


def key_figures(figures: Iterable[tuple[str, str, str]]) -> html.Dl:
    """Large values, each with a label above and a remark below."""
    tiles = [
        html.Div([html.Dt(label), html.Dd(value), html.Dd(remark, className="remark")])
        for label, value, remark in figures
    ]
    return html.Dl(tiles, className="key-figures")


def table(
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Children]],
    *,
    text_columns: int = 1,
) -> html.Div:
    """A small table. The columns after the first `text_columns` are figures."""

    def cells(cell: Any, values: Sequence[Children]) -> html.Tr:
        return html.Tr(
            [
                cell(v, className=None if i < text_columns else "number")
                for i, v in enumerate(values)
            ]
        )

    body = html.Tbody([cells(html.Td, row) for row in rows])
    return html.Div(
        html.Table([html.Thead(cells(html.Th, header)), body]),
        className="table-scroll",
        role="region",
        tabIndex=0,
        **attributes(aria_label=caption),
    )


def explained(text: Children) -> html.P:
    return html.P(text, className="help")
