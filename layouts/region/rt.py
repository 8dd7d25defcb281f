"""The view of the usual reproduction numbers, beside Γ."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from dash import html
from numpy.typing import ArrayLike

from analysis import rt, wording
from analysis.errors import InputError
from analysis.indicators import Banded
from analysis.parameter_kinds import Number, Query
from analysis.period import Period
from analysis.series import Dated
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, chart, explained, facts, part
from layouts.controls import default_of, reset, slider
from layouts.region.meanings import DAILY_CASES

_SHORTEST_SLIDER = 10


def rt_view(query: Query, subject: Subject = DAILY_CASES) -> Children:
    noun = words(subject).noun
    cori = chart(
        "cori",
        "Cori's Rt beside Γ",
        "Two ways to count the people that each case infects. Above 1, the epidemic grows.",
        aside=[
            slider(_fitted(rt.SERIAL_MEAN, query), query),
            slider(_fitted(rt.SERIAL_SD, query), query),
            html.Div(id="cori-facts"),
            reset("Reset", rt.SERIAL_MEAN, rt.SERIAL_SD),
        ],
        size="tall",
        linked=True,
    )
    activity = chart(
        "activity",
        "Rt as the activity ratio",
        f"A day's {noun} over the mean of the T days before, by the day of the report.",
        aside=[slider(_fitted(rt.DURATION, query), query), reset("Reset", rt.DURATION)],
        linked=True,
    )
    growth = chart(
        "growth",
        "Growth rate λ",
        f"The slope of the logarithm of the {noun}. It assumes nothing about the disease.",
        aside=html.Div(id="growth-facts"),
        linked=True,
    )
    lambert = chart(
        "lambert",
        "The growth that each R gives (Lambert relation)",
        "For people who stay infectious for T days. A shorter T makes the same R grow faster.",
    )
    return part("rt", [cori, activity, growth, lambert], "stack")


def cori_figure(aligned: Banded, total_rate: Dated, period: Period) -> f.Figure:
    value, rate = period.of(aligned.value), period.of(total_rate)
    traces = [
        *f.band(period.of(aligned.low), period.of(aligned.high), "95% interval", f.ORANGE, f.RATE),
        f.line(value, "Cori's Rt", f.ORANGE, f.RATE, legendrank=1),
        f.line(rate, "Γ", f.BLUE, f.RATE, dash="dash"),
    ]
    return _around_one(traces, [value, rate], period)


def cori_note(days_moved: int) -> str:
    moved = f"{wording.duration(abs(days_moved))} {'forward' if days_moved < 0 else 'back'}"
    return (
        f"Rt is moved {moved}, so that both rest on the same reports. "
        "They should cross 1 together, but need not be equally far from it: they assume different "
        "times between infections."
    )


def cori_facts(estimate: Banded) -> Children:
    if (newest := estimate.value.newest()) is None:
        return None
    day, value = newest
    ends = " to ".join(wording.decimal(end.on(day)) for end in (estimate.low, estimate.high))
    pairs = [(f"Rt, week to {wording.day(day)}", wording.decimal(value)), ("95% interval", ends)]
    said = "This interval assumes Poisson counts, so on real reports it is too narrow."
    return [facts(pairs), explained(said)]


def activity_figure(activity: Dated, from_growth: Dated, period: Period) -> f.Figure:
    ratio, implied = period.of(activity), period.of(from_growth)
    traces = [
        f.line(ratio, "Activity ratio", f.GREEN, f.RATE),
        f.line(implied, "R from the growth rate", f.PURPLE, f.RATE, dash="dash"),
    ]
    return _around_one(traces, [ratio, implied], period)


def growth_figure(growth_rate: Dated, period: Period) -> f.Figure:
    shown = period.of(replace(growth_rate, values=100 * growth_rate.values))
    if np.isnan(shown.values).all():
        raise InputError("The growth rate needs 13 days of reports, and no empty week among them.")
    trace = f.line(shown, "λ", f.BLUE, hovertemplate="%{y:.1f}%")
    return f.time_figure([trace], "% a day", period, shapes=[f.level(0)])


def growth_facts(growth: rt.Growth | None) -> Children:
    if growth is None:
        return None
    return facts(
        [
            (f"λ on {wording.day(growth.day)}", wording.percent(growth.rate, 1, signed=True)),
            ("R from λ", wording.decimal(growth.reproduction)),
        ]
    )


def lambert_figure(
    numbers: ArrayLike, rates: ArrayLike, duration: int, growth: rt.Growth | None
) -> f.Figure:
    traces: list[f.Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": f"T = {wording.duration(duration)}",
            "x": f.rounded(numbers),
            "y": f.rounded(np.multiply(rates, 100)),
            "line": {"color": f.BLUE, "width": 2},
            "hovertemplate": "R = %{x:.2f}: %{y:.1f}% a day<extra></extra>",
        }
    ]
    if growth:
        number, said = round(growth.reproduction, 4), f"R = {growth.reproduction:.2f}"
        name = wording.day(growth.day)
        traces.append(f.points([number], [100 * growth.rate], name, f.ORANGE, "diamond", [said]))
    x_axis = {"title": {"text": "reproduction number R"}}
    return f.figure(traces, "λ, % a day", x_axis=x_axis, shapes=[f.level(0)], hover="closest")


def _fitted(parameter: Number[Any], query: Query) -> Number[Any]:
    """A slider's range: up to three times the disease's own value, or the reader's if higher."""
    reach = max(round(3 * default_of(parameter, query)), parameter.read_or_default(query))
    return replace(parameter, high=min(parameter.high, max(reach, _SHORTEST_SLIDER)))


def _around_one(traces: list[f.Trace], lines: Sequence[Dated], period: Period) -> f.Figure:
    if all(np.isnan(line.values).all() for line in lines):
        raise InputError(
            "There are too few reports or counts in the days shown. Choose a later as-of date or "
            "a longer period."
        )
    return f.time_figure(
        traces, "infections per case", period, y_axis=f.around_one(lines), shapes=[f.level(1)]
    )
