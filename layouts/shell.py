"""What surrounds every page: the document, the frame and the footer."""

import json
from collections.abc import Mapping, Sequence
from html import escape

from dash import dcc, html

from analysis.parameter_kinds import Query
from analysis.sources import Served
from layouts.components import Children, attributes, link, part
from layouts.header import credit, header


def document(prefix: str) -> str:
    """Dash's page template. The theme is set before the first paint, so that nothing flashes."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>{{%metas%}}<base href="{escape(prefix)}"><title>{{%title%}}</title>
<link rel="icon" href="assets/icon.svg" type="image/svg+xml">
<script src="assets/early/theme.js"></script>{{%css%}}</head>
<body>
<noscript><p class="notice warning">The dashboard needs JavaScript. The same results are at
<a href="api/v1/status">api/v1/status</a>.</p></noscript>
{{%app_entry%}}
<div id="loading" role="status"></div>
<div id="trouble" class="notice warning" role="alert" hidden>The server did not answer, so this
page may be out of date. <button class="button" data-reload>Try again</button></div>
{{%config%}}{{%scripts%}}{{%renderer%}}
</body>
</html>"""


def frame(reads: Mapping[str, Sequence[str]]) -> html.Div:
    """`reads` tells the browser which parts to redraw when a name in the URL changes."""
    return html.Div(
        [
            dcc.Store(id="location"),
            dcc.Store(id="page-refresh"),
            html.Div(id="page"),
        ],
        id="frame",
        **attributes(data_reads=json.dumps(reads)),
    )


def page(
    path: str,
    title: str,
    content: Children,
    served: Served | None,
    choices: Mapping[str, str],
    query: Query,
    top: Children = None,
    front_page: str = "",
) -> html.Div:
    """A whole page. `top` replaces the plain header; the bare address shows `front_page`."""
    top = header(path, served, choices, query) if top is None else top
    footer = html.Footer(
        [
            html.Span(credit(served)),
            html.Span(
                [html.A("API", href="api/v1/openapi.json"), " · ", link("Methods", "methods")]
            ),
        ]
    )
    pieces = content if isinstance(content, list) else [content]
    main = html.Main([part("freshness") if served else None, *pieces], id="main", tabIndex=-1)
    for_scripts = attributes(
        data_title=f"{title} · hitwatch",
        data_path=path,
        data_source=served.name if served else None,
        data_front_page=front_page,
    )
    return html.Div([top, main, footer], id="shown", **for_scripts)
