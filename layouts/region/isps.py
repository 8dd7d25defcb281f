"""The chart of the implied susceptible population size."""

import numpy as np

from analysis import wording
from analysis.isps import ImpliedSize
from analysis.period import Period
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, explained, facts
from layouts.region.meanings import DAILY_CASES


def isps_figure(isps: ImpliedSize, period: Period, subject: Subject = DAILY_CASES) -> f.Figure:
    size, total = period.of(isps.size), period.of(isps.total)
    noun = words(subject).noun
    since = f"since {wording.day(isps.start)}" if isps.one_season else "counted"
    traces = [
        f.line(size, "Implied size K", f.BLUE),
        f.line(total, f"{noun.capitalize()} {since}", f.GREY, width=1.5),
    ]
    if isps.scenario_size:
        traces.append(f.line(period.of(isps.scenario_size), "Scenario", f.PURPLE, dash="dot"))
    first, last = max(isps.window[0], period.first), min(isps.window[1], period.last)
    shapes = [f.shade(first, last, "fitted here", f.BLUE)] if first < last else []
    unit, y_axis = "people" if subject.measure == "cases" else noun, {}
    if (sizes := size.values[~np.isnan(size.values)]).size:
        # K divides by the number infected, so it spikes wherever that is small.
        bottom, usual = float(np.nanmin(total.values)), float(np.quantile(sizes, 0.9))
        if sizes.max() > (top := bottom + 3 * (usual - bottom)) > bottom:
            y_axis = {"range": [bottom, top]}
    return f.time_figure(traces, unit, period, y_axis=y_axis, shapes=shapes)


def isps_note(isps: ImpliedSize) -> str:
    first, last = map(wording.day, isps.window)
    return " ".join([f"Fitted from {first} to {last}.", *isps.fit.training.notes])


def isps_facts(isps: ImpliedSize) -> Children:
    regression, removal, newest = isps.fit.regression, isps.fit.removal, isps.size.newest()
    pairs = [
        ("Latest implied size", wording.rough(newest[1] if newest else None)),
        ("K in the window", wording.rough(regression.size)),
        ("Exponent α", wording.decimal(regression.exponent, 3)),
        ("Removal rate", f"{removal.rate:.3f} a day"),
    ]
    modelled = "" if removal.source == "recovered" else " The number infected is modelled."
    return [facts(pairs), explained(removal.reason + modelled)]
