"""One upload: how it was read, a chart to check that by, and what can be done with it."""

from uuid import uuid4

import numpy as np
from dash import dcc, html

from analysis import wording
from analysis.parameter_kinds import Query
from analysis.series import Series
from analysis.subject import Subject, words
from analysis.uploads import PREVIEW, Description, Reading, Upload, previewed, without_flags
from layouts import figures
from layouts.components import (
    Children,
    attributes,
    card,
    chart,
    explained,
    facts,
    key_figures,
    link,
    notice,
    part,
    region_path,
)
from layouts.controls import control_id, field
from layouts.data.corrections import corrections

CHART, CHART_FACTS = "upload-preview", "upload-preview-facts"
_KEPT = {
    "counts": (
        "This is a list of single cases, so only its counts are stored.",
        "They are kept by date and by the few columns that could be a region or a filter. No other "
        "cell, such as a name or an ID, is stored, logged or shown.",
    ),
    "table": (
        "Only the table that was read is stored.",
        "Another part of the file may list single cases. To read it, upload the file again.",
    ),
    "nothing": (
        "The file itself is not stored.",
        "It could not be checked for personal details. To read it another way, your browser "
        "sends it again.",
    ),
}


def review(upload: Upload, query: Query) -> html.Div:
    """Elements marked `data-owner` are shown only by the browser that holds the upload's secret."""
    description = upload.description
    subject = upload.dataset.subject if upload.dataset else None
    outcome: list[Children] = []
    if description.reading and upload.dataset:
        series = previewed(upload.dataset, PREVIEW.read_or_default(query))
        outcome = [
            _reading(description.reading, upload.dataset.subject, upload.source),
            _preview(series),
        ]
    elif description.refusal:
        said = without_flags(description.refusal.message)
        outcome = [notice([html.Strong("This file could not be read yet. "), said], "warning")]
    correcting = card(
        None,
        html.H3("Correct a guess" if description.reading else "Say how to read it"),
        html.Div(corrections(description, subject), **attributes(data_owner="yes")),
        html.P(
            "Only the browser that uploaded this file can change how it is read, or delete it.",
            className="help",
            **attributes(data_owner="no"),
        ),
    )
    title = html.H2(description.file_name, id="review-title", tabIndex=-1)
    section = html.Section(
        [title, _what_is_kept(description), *outcome, correcting, _keeping(upload)],
        id="review",
        className="deeper",
        **attributes(data_token=upload.token, data_kept=description.kept),
    )
    # Under a new id Dash builds the elements anew, so no control keeps an earlier reading's value.
    return html.Div(section, id=f"review-{uuid4().hex}")


def _what_is_kept(description: Description) -> Children:
    if description.kept == "file":
        return None
    headline, detail = _KEPT[description.kept]
    return notice([html.Strong(f"{headline} "), detail])


def _reading(reading: Reading, subject: Subject, source: str) -> html.Section:
    left_out = sum(rows.count for rows in reading.left_out)
    kinds = {"cumulative": "Cumulative", "rows": "One per row", "rate": "A rate"}
    kind = kinds.get(reading.counts, f"New {words(subject).noun}")
    layout = "A list of single cases" if reading.line_list else f"{reading.layout} layout"
    period = f"{wording.day(reading.start)} to {wording.day(reading.end)}"
    days = wording.duration((reading.end - reading.start).days + 1)
    summary = key_figures(
        [
            ("Counts", kind, f"Because {reading.counts_reason}"),
            ("Regions", wording.count(reading.regions), layout.capitalize()),
            ("Period", days, f"{period}, {reading.cadence} reports"),
            ("Rows left out", wording.count(left_out), f"{wording.count(reading.rows)} rows read"),
        ]
    )
    remarks = [html.Li(without_flags(sentence)) for sentence in reading.remarks()]
    return card(
        None,
        html.H3("How it was read"),
        summary,
        html.Div(facts(_origins(reading, subject)), className="origins"),
        html.Ul(remarks, className="remarks") if remarks else None,
        html.Div(
            link("Open the watchboard", "", "button primary", data=source),
            className="actions",
        ),
    )


def _origins(reading: Reading, subject: Subject) -> list[tuple[str, Children]]:
    in_header = "The header" if reading.layout == "wide by region" else "None: one region"
    form = f"{reading.separator}-separated {reading.encoding}" if reading.separator else None
    cells = "The rows, counted" if reading.counts == "rows" else "The table's cells"
    counted = reading.cases_column or cells
    picked = [f"{each.column}: {', '.join(each.chosen)}" for each in reading.choices if each.chosen]
    late = subject.incomplete_days
    origins = {
        "Disease": words(subject).disease,
        "Dates": reading.date_column or "The header",
        "Date order": reading.date_order,
        "Reported on": reading.release_column,
        "Still incomplete": f"The last {wording.duration(late)}" if late else None,
        "Regions": reading.region_column or in_header,
        words(subject).noun.capitalize(): counted,
        "Unit": subject.unit,
        "Only rows": "; ".join(picked),
        "Deaths": reading.deaths_column or (subject.measure == "deaths" and counted),
        "Recoveries": reading.recovered_column,
        "Population": reading.population_column,
        "Sheet": reading.sheet,
        "Format": form,
    }
    return [(role, origin) for role, origin in origins.items() if origin]


def _preview(series: Series) -> html.Div:
    names = [region.name for region in series.dataset.regions]
    menu = dcc.Dropdown(names, series.region.name, id=control_id(PREVIEW), clearable=False)
    aside = [field(PREVIEW, menu, None), html.Div(id=CHART_FACTS, className="stack")]
    subtitle = "Each report as it stands in the file, before any adjustment"
    return part(CHART, chart(CHART, f"{_quantity(series)} as read", subtitle, aside=aside))


def _quantity(series: Series) -> str:
    subject = series.dataset.subject
    return f"Values ({subject.unit})" if subject.is_rate else f"New {words(subject).noun}"


def preview_figure(series: Series) -> figures.Figure:
    name = figures.plain(series.region.name)
    new = series.dated(series.daily(raw=True))
    bars = figures.columns(new, name, figures.BLUE, 0.8)
    if series.dataset.subject.cadence != "daily":
        # One day's width would make a hair of each week's or month's count.
        days = np.flatnonzero(~np.isnan(series.totals)).tolist()
        kept = figures.on_days(bars, [series.dataset.date_of(day) for day in days])
        bars = {key: kept[key] for key in ("name", "x", "y", "hovertemplate")}
        bars |= {"type": "bar", "marker": {"color": figures.BLUE}}
    return figures.figure([bars], figures.plain(_quantity(series)))


def preview_facts(series: Series) -> Children:
    region, newest = series.region, series.dated(series.totals).newest()
    known = [
        ("Last report", wording.day(newest[0]) if newest else wording.UNKNOWN),
        ("Total by then", wording.count(newest[1] if newest else None)),
        ("Population", wording.count(region.population)),
    ]
    if series.dataset.subject.is_rate:
        del known[1]  # Rates do not add up to a total.
    return [facts(known), link(f"Open {region.name}", region_path(region.name), "button")]


def _keeping(upload: Upload) -> html.Section:
    expiry = wording.day(upload.description.expires_at.date())
    delete = html.Button(
        "Delete this upload",
        className="button",
        **attributes(data_delete=upload.token, data_owner="yes"),
    )
    if upload.dataset is None:
        return card(None, explained(f"This upload is kept until {expiry}."), delete)
    # The script completes the link, as only the browser knows the address behind a proxy.
    address = html.A(href=f"./?data={upload.source}", id="share-link")
    copy = html.Button("Copy the link", className="button", **attributes(data_copy_link=""))
    return card(
        None,
        html.H3("Share it"),
        explained(f"Anyone with this link can view the data, until {expiry}."),
        html.P(address),
        html.Div([copy, delete], className="actions"),
    )
