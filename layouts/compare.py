"""Up to eight regions on the same charts."""

from collections.abc import Callable, Sequence

import numpy as np
from dash import dcc, html

from analysis import parameters as p
from analysis import wording
from analysis.compare import ABSOLUTE, LOG, REGIONS, Compared
from analysis.period import Period
from analysis.regions import SEPARATOR
from analysis.series import Dated, Region
from layouts import figures as f
from layouts.components import Children, badge, card, chart, heading, link, part, region_path, table
from layouts.controls import choice, control_id, either, field, toolbar

# Lines differ in more than colour.
_DASHES = ("solid", "solid", "dash", "dash", "dot", "dot", "dashdot", "dashdot")


def compare_page(regions: Sequence[Region], chosen: Sequence[int]) -> Children:
    names = [region.name.replace(SEPARATOR, " ") for region in regions]
    picker = dcc.Dropdown(
        names,
        [names[row] for row in chosen],
        id=control_id(REGIONS),
        multi=True,
        placeholder="Choose regions",
    )
    controls = toolbar(
        choice(p.SPAN, clears=(p.FROM, p.TO)),
        either(ABSOLUTE, "Per 100,000", "Absolute"),
        either(LOG, "Linear", "Log"),
        either(p.RAW, "Adjusted counts", "Raw counts"),
    )
    body = [
        chart(
            "compare-cases", "Daily cases", "The mean of the last 7 days.", size="tall", linked=True
        ),
        chart(
            "compare-rate", "Total infection rate Γ", "Above 1, the epidemic grows.", linked=True
        ),
        chart("compare-holders", "Hidden holders H", "Infected and not yet detected.", linked=True),
        html.Div(id="compare-table"),
    ]
    picked = card(None, field(REGIONS, picker, ""), controls)
    return [heading("Compare regions"), picked, part("compare", body, "stack")]


def counts_figure(
    compared: Sequence[Compared],
    series_of: Callable[[Compared], Dated],
    unit: str,
    period: Period,
    absolute: bool,
    log: bool,
) -> tuple[f.Figure, str | None]:
    unknown = [c.standing.region.name for c in compared if not c.standing.region.population]
    per_head = not absolute and not unknown

    def scaled(one: Compared) -> Dated:
        series, people = period.of(series_of(one)), one.standing.region.population
        return Dated(series.start, series.values * (100_000 / people if per_head and people else 1))

    figure = f.time_figure(
        _lines(compared, scaled, ",.2f" if per_head else f.COUNT),
        f"{unit} per 100,000" if per_head else unit,
        period,
        y_axis={"type": "log"} if log else {"rangemode": "tozero"},
    )
    note = f"Shown as counts: the population of {', '.join(unknown)} is not known."
    return figure, note if unknown and not absolute else None


def rate_figure(compared: Sequence[Compared], period: Period) -> f.Figure:
    traces = _lines(compared, lambda one: period.of(one.total_rate), f.RATE)
    wild = any(np.nan_to_num(trace["y"]).max(initial=0) > 4 for trace in traces)
    until = max((n[0] for c in compared if (n := c.total_rate.newest())), default=period.first)
    return f.time_figure(
        traces,
        "infections per holder",
        period,
        y_axis={"range": [0, 4]} if wild else None,
        shapes=[f.level(1), f.shade(until, period.as_of, "not yet<br>known")],
    )


def standings_table(compared: Sequence[Compared]) -> Children:
    rows = [
        (
            link(standing.region.name, region_path(standing.region.name)),
            badge(standing.status),
            wording.day(standing.since),
            wording.total_rate(standing),
            wording.count(standing.weekly_cases),
            wording.decimal(standing.weekly_per_100k, 1),
            wording.percent(standing.weekly_change, signed=True),
        )
        for standing in (one.standing for one in compared)
    ]
    header = ("Region", "Status", "Since", "Γ", "Weekly cases", "Per 100,000", "In a week")
    return card("Where they stand", table("Statuses", header, rows, text_columns=2))


def _lines(
    compared: Sequence[Compared], series_of: Callable[[Compared], Dated], number_format: str
) -> list[f.Trace]:
    return [
        f.line(series_of(one), f.plain(one.standing.region.name), colour, number_format, dash=dash)
        for one, colour, dash in zip(compared, f.PALETTE, _DASHES, strict=False)
    ]
