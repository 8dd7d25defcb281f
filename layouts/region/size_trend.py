"""What follows from a calibrated ISPS: the trend of K, its scenario, and the death share."""

from datetime import timedelta

import numpy as np

from analysis import wording
from analysis.errors import InputError
from analysis.isps import ImpliedSize
from analysis.period import Period
from analysis.series import Dated
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, explained, facts
from layouts.region.meanings import DAILY_CASES
from layouts.region.window import zoom_kept

_RECENT = timedelta(days=90)
_RUNAWAY = 50
_TRENDS = {"line": "A sloping line", "constant": "A constant", "zero": "None"}


def size_growth_figure(found: ImpliedSize) -> f.Figure:
    growth = _recent(found.dated(100 * found.fit.size_growth))
    if np.isnan(growth.values).all():
        raise InputError("K is unknown in the last 90 days, when hardly anyone was infected.")
    trend, scenario = found.fit.trend, found.fit.scenario
    traces = [
        f.line(growth, "DLK", f.BLUE, width=1.5),
        f.line(found.dated(100 * trend.fitted, trend.start), "Trend", f.ORANGE, width=2.5),
    ]
    if scenario:
        ahead = found.dated(100 * scenario.size_growth, scenario.start)
        traces.append(f.line(ahead, "Scenario", f.PURPLE, dash="dot"))
    traces = [trace | {"hovertemplate": "%{y:.3f}%"} for trace in traces]
    return zoom_kept(f.figure(traces, "% a day", shapes=[f.level(0)]), growth.end)


def size_growth_facts(found: ImpliedSize) -> Children:
    trend = found.fit.trend
    pairs = [
        ("Trend over 30 days", _TRENDS[trend.kind]),
        ("Its last value", f"{wording.percent(trend.level, 2, signed=True)} a day"),
        ("Test of a slope", _p_value(trend.slope_p)),
        ("Test of a constant", _p_value(trend.mean_p)),
    ]
    said = "The first test with p under 0.05 decides. Smoothing makes both optimistic."
    return [facts(pairs), explained(said)]


def scenario_figure(found: ImpliedSize) -> f.Figure:
    if (scenario := found.fit.scenario) is None:
        raise InputError("There is no scenario, since K is unknown on the last day.")
    if _runs_away(found):
        raise InputError(
            f"There is no scenario: this trend would multiply the total over {_RUNAWAY} times, "
            "which says only that K is too erratic to carry on."
        )
    past, ahead = found.dated(found.fit.infected), found.dated(scenario.infected, scenario.start)
    traces = [
        f.line(_recent(past), "So far", f.BLUE),
        f.line(ahead, "Scenario", f.PURPLE, dash="dot"),
    ]
    if scenario.peak is not None:
        day = found.date_of(scenario.peak)
        said = f"Peak on {wording.day(day)}"
        traces.append(f.points([day], [ahead.on(day) or 0], "Peak", f.ORANGE, "diamond", [said]))
    return zoom_kept(f.figure(traces, "people", y_axis={"rangemode": "tozero"}), past.end)


def scenario_facts(found: ImpliedSize, subject: Subject = DAILY_CASES) -> Children:
    if (scenario := found.fit.scenario) is None or _runs_away(found):
        return None
    pairs = [("Peak", f"none in {len(scenario.new)} days")]
    if scenario.peak is not None:
        pairs = [
            ("Peak", wording.day(found.date_of(scenario.peak))),
            ("Infected then", wording.rough(scenario.infected[scenario.peak - scenario.start])),
        ]
    last = found.dated(scenario.total, scenario.start).end
    pairs.append(
        (
            f"{words(subject).noun.capitalize()} by {wording.day(last)}",
            wording.rough(scenario.total[-1]),
        )
    )
    said = "The trend of K fades by 2.5% a day. K never shrinks, and stops at the population."
    return [facts(pairs), explained(said)]


def death_share_figure(found: ImpliedSize, period: Period) -> f.Figure:
    if found.fit.death_share is None:
        raise InputError(
            "This sets deaths against cases, so it needs the cases of a source with both."
        )
    share = period.of(found.dated(100 * found.fit.death_share))
    if np.isnan(share.values).all():
        raise InputError("Too few cases ended in the days shown. Choose a longer period.")
    trace = f.line(share, "Death share", f.BLUE, hovertemplate="%{y:.2f}%")
    return f.time_figure([trace], "% of ended cases", period, y_axis={"rangemode": "tozero"})


def _runs_away(found: ImpliedSize) -> bool:
    scenario = found.fit.scenario
    return scenario is not None and bool(scenario.total[-1] > _RUNAWAY * scenario.total[0])


def _recent(series: Dated) -> Dated:
    return series.between(series.end - _RECENT, series.end)


def _p_value(chance: float) -> str:
    return "p < 0.001" if chance < 0.001 else f"p = {chance:.3f}"
