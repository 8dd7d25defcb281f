"""Where a file is dropped, and on what terms. assets/61-uploads.js does the sending."""

from dash import html

from analysis import wording
from analysis.uploads import Terms
from layouts.components import attributes, card, explained, facts, notice


def upload_section(terms: Terms | None) -> html.Section:
    body = _offer(terms) if terms else _turned_off()
    return html.Section([html.H2("Your own file"), body], className="deeper")


def _turned_off() -> html.Div:
    command = html.Code("hitwatch serve --data FILE")
    return notice(
        [
            html.Strong("Uploads are turned off on this server. "),
            "To work on a file of yours, run ",
            command,
            " on your own computer.",
        ]
    )


def _offer(terms: Terms) -> html.Div:
    # Dash has no file input, so the script puts one into the label.
    zone = html.Label(
        [
            html.Strong("Drop a case file here, or choose one"),
            html.Span(
                "Any disease: counts or rates by date, or a list with a row for each case. CSV, "
                "Excel, ods, JSON or Parquet, plain or compressed. You will see how it was read "
                "before you use it.",
                className="help",
            ),
            html.Span(id="file-slot"),
        ],
        id="drop-zone",
        **attributes(data_most_bytes=terms.most_bytes, data_too_large=terms.too_large),
    )
    template = html.A("Download a template", href="api/uploads/template.csv")
    sending = card(
        None,
        zone,
        html.Div(id="upload-status", role="status"),
        explained([template, " to see the simplest layout. Agencies' files can go in unchanged."]),
        html.Div(id="own-uploads"),
    )
    return html.Div([sending, _terms(terms)], className="wide-and-narrow")


def _terms(terms: Terms) -> html.Section:
    return card(
        None,
        html.H3("Limits and privacy"),
        facts(
            [
                ("Size as sent", f"{terms.most_bytes // 10**6} MB"),
                ("Size unpacked", f"{terms.most_unpacked_bytes // 10**6} MB"),
                ("Rows", wording.rough(terms.most_rows)),
                ("Regions", wording.count(terms.most_regions)),
                ("First date to last", wording.duration(terms.most_days)),
                ("Uploads and re-readings", f"{terms.readings_a_minute} a minute"),
                ("Room for all uploads", f"{terms.quota_mb:,.12g} MB"),
                ("Kept for", f"{terms.days:,.12g} day{'' if terms.days == 1 else 's'}"),
            ]
        ),
        explained(
            "The file is stored on this server and listed nowhere. Anyone with its link can view "
            "it; only this browser can change or delete it."
        ),
        explained(
            "Of a list of single cases, only counts are stored: by date, and by the few columns "
            "that could be a region or a filter. Small counts can still point to a person, so "
            "share the link with care."
        ),
    )
