"""The step in γ at a switch day, and the delays that were tried."""

from datetime import timedelta

import numpy as np
from dash import html

from analysis import wording
from analysis.delay import Delay
from analysis.errors import InputError
from analysis.parameters import DELTA
from analysis.series import Dated
from layouts import figures as f
from layouts.components import Children, card, explained, key_figures, table
from layouts.controls import set_button


def delay_figure(found: Delay) -> f.Figure:
    if (step := found.closest) is None:
        raise InputError(found.reason)
    old_days = (step.last_old_day - step.rates.start) // timedelta(days=1) + 1
    levels = np.where(np.arange(len(step.rates.values)) < old_days, step.before, step.after)
    fitted = f.line(Dated(step.rates.start, levels), "Best step", f.ORANGE, ".3f", width=2.5)
    fitted["line"]["shape"] = "hvh"
    rates = f.line(step.rates, f"γ with Δ = {step.delay}", f.BLUE, ".3f", mode="lines+markers")
    return f.figure(
        [rates, fitted],
        "per holder and day",
        y_axis={"rangemode": "tozero"},
        shapes=[f.moment(found.switch_day)],
    )


def delay_found(found: Delay, delay_in_use: int, default: int = DELTA.default) -> Children:
    if found.delay is None:
        return key_figures([("Delay Δ", "No clear step", f"Δ stays at {delay_in_use}.")])
    value = None if found.delay == default else found.delay
    action = (
        explained("The page uses this Δ.")
        if found.delay == delay_in_use
        else set_button(f"Use Δ = {found.delay}", {DELTA.name: value}, "button primary")
    )
    tile = ("Delay Δ", wording.duration(found.delay), "as exact as the switch day")
    return html.Div([key_figures([tile]), action], className="spaced")


def delay_candidates(found: Delay) -> Children:
    if not found.candidates:
        return None
    nearest_first = sorted(
        found.candidates, key=lambda step: (abs(step.last_old_day - found.switch_day), step.delay)
    )
    rows = [
        (
            f"{step.delay}{' (chosen)' if step.delay == found.delay else ''}",
            wording.day(step.last_old_day),
            wording.decimal(step.before, 3),
            wording.decimal(step.after, 3),
            wording.percent(step.explained),
        )
        for step in nearest_first
    ]
    header = ("Δ", "Last day at the old rate", "γ before", "γ after", "Variation explained")
    return card(
        "The best step under each Δ, nearest to the switch day first",
        table("Candidate delays", header, rows, text_columns=2),
        class_name="long-table",
    )
