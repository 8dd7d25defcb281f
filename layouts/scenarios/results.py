"""Scenarios' charts and their table."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from dash import html
from numpy.typing import NDArray

from analysis import wording
from analysis.scenarios.comparison import Comparison, Entry
from layouts import figures
from layouts.components import Children, declined, explained, notice, table
from layouts.figures import COUNT, GREY, PALETTE, RATE, Figure, Trace

# Colour is not the only difference between two lines.
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")


def marked(place: int, name: str) -> Children:
    """A scenario's name after its colour."""
    return [html.Span(className="scenario-mark", style={"background": PALETTE[place]}), name]


def cases_figure(comparison: Comparison, series: Literal["active", "new"], log: bool) -> Figure:
    entries, present = comparison.entries, comparison.present
    traces = [_line(entry, getattr(entry.run.outcome, series), COUNT) for entry in entries]
    # Beside other models, the exponential one may leave the chart rather than flatten them.
    bounded = [
        trace
        for trace, entry in zip(traces, entries, strict=True)
        if log or entry.run.scenario.kind != "exponential"
    ] or traces[:]
    first_day = 0
    if present and series == "new":
        first_day = (present.lead_up.start - present.day_zero).days
        past = figures.columns(
            present.lead_up, f"Reported {present.measure}, weekly mean", GREY, opacity=0.45
        )
        traces.append(past | {"x0": first_day, "dx": 1})
        bounded.append(past)
    top = max(float(np.nan_to_num(trace["y"]).max(initial=1)) for trace in bounded)
    y_axis: dict[str, Any] = {"range": [0, 1.06 * top]}
    if log:
        y_axis = {"type": "log", "range": [0, math.log10(top) + 0.3], "dtick": 1 + (top > 1e8)}
    title = "People" if series == "active" else "Cases a day"
    return _figure(comparison, traces, title, y_axis, first_day=first_day)


def rt_chart(comparison: Comparison) -> tuple[Figure, Children]:
    entries = [entry for entry in comparison.entries if entry.run.infection_ends]
    if not entries:
        return figures.blank(), declined("A model in which infection never ends has no Rt.")
    traces = [_line(entry, entry.run.outcome.rt, RATE) for entry in entries]
    top = max(1, *(float(entry.run.outcome.rt.max()) for entry in entries))
    figure = _figure(comparison, traces, "Rt", {"range": [0, 1.1 * top]}, [figures.level(1)])
    return figure, "Below the grey line at 1, the epidemic shrinks."


def notes(comparison: Comparison) -> Children:
    said = [f"{entry.name}: {text}" for entry in comparison.entries for text in entry.run.caveats]
    if any(entry.run.scenario.changes for entry in comparison.entries):
        said.append("Upright lines mark the start of each intervention.")
    if present := comparison.present:
        said.append(
            f"Day 0 is {present.region}'s last report, and the trend of its last two weeks goes "
            "on. Only those reported count as immune: add the rest under “Immunity and "
            "vaccination”."
        )
    warnings = list(comparison.problems)
    if present and present.measure != "cases":
        warnings.append(
            f"This source counts {present.measure}, which are a small share of infections. The "
            "model takes them for all, so its wave comes too late and its figures are not "
            f"{present.measure}. Compare the scenarios with each other only."
        )
    if present and not present.population_known:
        warnings.append(
            f"The source has no population for {present.region}. "
            "Set it under “Population and deaths”."
        )
    return [*(notice(text, "warning") for text in warnings), " ".join(said)]


def comparison_table(comparison: Comparison) -> Children:
    header = (
        "Scenario",
        "R0",
        "Immunity threshold",
        "Most active at once",
        "Peak day",
        "Infections",
        "Share of people",
        "Against the first",
        "Deaths",
    )
    rows = [_row(entry, comparison) for entry in comparison.entries]
    return [
        table("The scenarios side by side", header, rows),
        explained(
            "R0 is how many people one case would infect with nobody immune and no intervention. "
            "Above the immunity threshold, cases fall unaided. "
            f"Totals are for days 1 to {comparison.days:,}. Deaths rest on an assumed rate, "
            "which you can set."
        ),
    ]


def _row(entry: Entry, comparison: Comparison) -> list[Children]:
    scenario, outcome, first = entry.run.scenario, entry.run.outcome, comparison.entries[0]
    ends, yardstick = entry.run.infection_ends, first.run.outcome.transmissions
    comparable = entry is not first and first.place == 0 and yardstick >= 1
    comparable &= not (outcome.capped or first.run.outcome.capped)
    change = round(outcome.transmissions / yardstick - 1, 3) + 0.0 if comparable else None
    share = outcome.transmissions / scenario.population
    peak_day = "still rising" if outcome.peak_day == comparison.days else str(outcome.peak_day)

    def count(value: float) -> str:
        return f"over {wording.rough(value)}" if outcome.capped else wording.count(value)

    return [
        marked(entry.place, entry.name),
        wording.decimal(scenario.reproduction if ends else None),
        wording.percent(scenario.immunity_threshold if ends else None, 1),
        count(outcome.peak),
        peak_day if ends else wording.UNKNOWN,
        count(outcome.transmissions),
        wording.percent(share if share <= 1 else None, 1),
        wording.percent(change, 1, signed=bool(change)),
        wording.count(outcome.deaths[-1] if ends else None),
    ]


def _line(entry: Entry, values: NDArray[np.float64], number_format: str) -> Trace:
    if entry.run.outcome.capped:
        # The plateau at the cap would read as the epidemic's end.
        values = values[: max(1, entry.run.outcome.peak_day)]
    return {
        "type": "scatter",
        "mode": "lines",
        "name": figures.plain(entry.name),
        "x0": 0,
        "dx": 1,
        "y": figures.rounded(values),
        "line": {"color": PALETTE[entry.place], "width": 2.2, "dash": _DASHES[entry.place]},
        "hovertemplate": f"%{{y:{number_format}}}",
    }


def _figure(
    comparison: Comparison,
    traces: Sequence[Trace],
    y_title: str,
    y_axis: dict[str, Any],
    shapes: Sequence[dict[str, Any]] = (),
    first_day: int = 0,
) -> Figure:
    present = comparison.present
    title = f"Days after {wording.day(present.day_zero)}" if present else "Day"
    x_axis = {"title": {"text": title}, "range": [first_day, comparison.days]}
    starts = [
        {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "x0": change.day, "x1": change.day}
        | {"line": {"color": figures.faded(PALETTE[entry.place], 0.5), "width": 1}}
        for entry in comparison.entries
        for change in entry.run.scenario.changes
    ]
    return figures.figure(traces, y_title, x_axis=x_axis, y_axis=y_axis, shapes=[*shapes, *starts])
