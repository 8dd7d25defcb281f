"""Up to eight regions on the same charts."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from dash import dcc, html

from analysis import parameters as p
from analysis import wording
from analysis.compare import ABSOLUTE, LOG, REGIONS, Compared
from analysis.period import Period, span_choice
from analysis.regions import SEPARATOR
from analysis.series import Dated, Region
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, badge, card, chart, heading, link, part, region_path, table
from layouts.controls import choice, control_id, either, field, fitted_id, toolbar
from layouts.region.meanings import holders_meaning

# Lines differ in more than colour.
_DASHES = ("solid", "solid", "dash", "dash", "dot", "dot", "dashdot", "dashdot")


def compare_page(
    regions: Sequence[Region], chosen: Sequence[int], subject: Subject | None = None
) -> Children:
    subject = subject or Subject()
    controls = toolbar(
        choice(span_choice(subject), clears=(p.FROM, p.TO)),
        either(ABSOLUTE, "Per 100,000", "Absolute") if wording.has_per_head(subject) else None,
        either(LOG, "Linear", "Log"),
        either(p.RAW, "Adjusted counts", "Raw counts"),
    )
    said = words(subject)
    title = f"{said.cadence.capitalize()} {wording.topic(subject)}"
    about = f"Each point is one {said.period}, on its last day."
    if subject.cadence == "daily":
        about = "The mean of the last 7 days."
    if not subject.per_head and not subject.is_rate:
        about += " Regions test very differently: compare the shapes, not the heights."
    body = [
        chart("compare-cases", title, about, size="tall", linked=True),
        chart(
            "compare-rate", "Total infection rate Γ", "Above 1, the epidemic grows.", linked=True
        ),
        chart("compare-holders", "Hidden holders H", holders_meaning(subject), linked=True),
        html.Div(id="compare-table"),
    ]
    picked = card(None, _picker(regions, chosen), controls)
    return [heading("Compare regions"), picked, part("compare", body, "stack")]


def picker_names(regions: Sequence[Region], rows: Iterable[int]) -> list[str]:
    return [regions[row].name.replace(SEPARATOR, " ") for row in rows]


def _picker(regions: Sequence[Region], chosen: Sequence[int]) -> Children:
    """It follows the opening choice, as a slider does a fitted value, until it is changed."""
    box = dcc.Dropdown(
        picker_names(regions, range(len(regions))),
        picker_names(regions, chosen),
        id=control_id(REGIONS),
        multi=True,
        placeholder="Choose regions",
    )
    return field(REGIONS, html.Div([box, dcc.Store(id=fitted_id(REGIONS), data="")]), "")


def reports_figure(
    compared: Sequence[Compared], period: Period, absolute: bool, log: bool
) -> tuple[f.Figure, str | None]:
    """What was counted: a daily series as its weekly mean, and any other period by period."""
    subject = compared[0].standing.subject
    said = words(subject)
    unit = said.unit if subject.is_rate else f"{said.noun} a {said.period}"
    figure, note = counts_figure(
        compared, lambda one: one.period_totals or one.weekly_mean, unit, period, absolute, log
    )
    if subject.cadence != "daily":
        figure["data"] = [_by_period(trace, subject.period_days) for trace in figure["data"]]
    return figure, note


def counts_figure(
    compared: Sequence[Compared],
    series_of: Callable[[Compared], Dated],
    unit: str,
    period: Period,
    absolute: bool,
    log: bool,
) -> tuple[f.Figure, str | None]:
    subject = compared[0].standing.subject
    absolute = absolute or not wording.has_per_head(subject)
    unknown = [c.standing.region.name for c in compared if not c.standing.region.population]
    per_head = not absolute and not unknown

    def scaled(one: Compared) -> Dated:
        series, people = period.of(series_of(one)), one.standing.region.population
        return Dated(series.start, series.values * (100_000 / people if per_head and people else 1))

    figure = f.time_figure(
        _lines(compared, scaled, ",.2f" if per_head or subject.is_rate else f.COUNT),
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
        shapes=[f.level(1), f.shade(until, period.as_of, "not yet<br>known", align="right")],
    )


def standings_table(compared: Sequence[Compared]) -> Children:
    standings = [one.standing for one in compared]
    subject = standings[0].subject
    columns: dict[str, list[Children]] = {
        "Region": [link(s.region.name, region_path(s.region.name)) for s in standings],
        "Status": [badge(s.status) for s in standings],
        "Since": [wording.day(s.since) for s in standings],
        "Level": [wording.level_name(s) or wording.UNKNOWN for s in standings],
        "Γ": [wording.total_rate(s) for s in standings],
        wording.count_label(subject): [
            wording.quantity(s.period_count, subject) for s in standings
        ],
        "Per 100,000": [wording.incidence(wording.per_100k(s)) for s in standings],
        f"In a {wording.period_word(subject)}": [wording.change(s) for s in standings],
        "Chance of a surge": [wording.chance(s.surge_chance) for s in standings],
    }
    known = {
        title: cells
        for title, cells in columns.items()
        if any(cell != wording.UNKNOWN for cell in cells)
    }
    rows = zip(*known.values(), strict=True)
    return card("Where they stand", table("Statuses", list(known), rows, text_columns=2))


def _by_period(daily: f.Trace, period_days: int) -> f.Trace:
    """A trace with a point for each reported period, and a break where one was missed."""
    known = np.flatnonzero(~np.isnan(daily["y"]))
    breaks = known[:-1][np.diff(known) > period_days] + 1
    days = np.union1d(known, breaks)
    points = {"x": (np.datetime64(daily["x0"]) + days).astype(str).tolist(), "y": daily["y"][days]}
    kept = {name: value for name, value in daily.items() if name not in ("x0", "dx")}
    return kept | points | {"mode": "lines+markers", "marker": {"size": 4}}


def _lines(
    compared: Sequence[Compared], series_of: Callable[[Compared], Dated], number_format: str
) -> list[f.Trace]:
    return [
        f.line(series_of(one), f.plain(one.standing.region.name), colour, number_format, dash=dash)
        for one, colour, dash in zip(compared, f.PALETTE, _DASHES, strict=False)
    ]
