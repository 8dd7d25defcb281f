"""The basic recurrence up close: its random band, its Green function and its roots."""

import numpy as np

from analysis.indicators import Banded
from analysis.recurrence import Fit, Reports
from analysis.series import Dated
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.region.meanings import DAILY_CASES
from layouts.region.recurrence import over_window

_ECHO_DAYS = 60


def band_figure(
    reports: Reports, band: Banded, sample: Dated, subject: Subject = DAILY_CASES
) -> f.Figure:
    noun = words(subject).noun
    traces = [
        f.columns(reports.daily, noun.capitalize(), f.GREY),
        *f.band(band.low, band.high, "Random band", f.GREEN),
        f.line(sample, "Sample path", f.PURPLE, width=1.3),
        f.line(band.value, "Basic fit", f.GREEN),
    ]
    top = f.top_of([reports.daily], [band.high, sample], 2)
    return over_window(traces, f"{noun} a day", reports, [0, top])


def green_figure(basic: Fit, subject: Subject = DAILY_CASES) -> f.Figure:
    noun = words(subject).noun
    before = len(basic.model.coefficients)
    echo = {
        "type": "bar",
        "name": f"Extra {noun}",
        "y": f.rounded(basic.model.green(before + _ECHO_DAYS)[before:]),
        "marker": {"color": f.GREEN},
        "hovertemplate": "%{y:.3~g}",
    }
    return f.figure(
        [echo],
        f"{noun} a day",
        x_axis={"title": {"text": "days later"}},
    )


def roots_figure(basic: Fit) -> f.Figure:
    roots, leading = basic.model.roots, basic.model.root
    others = np.delete(roots, np.argmin(np.abs(roots - leading)))
    texts = [f"{root:.3f}, modulus {abs(root):.3f}".replace("j", "i") for root in others]
    across = f.rounded(others.real).tolist()
    traces = [
        f.points([round(leading, 5)], [0], "Leading root", f.ORANGE, "diamond", [f"{leading:.4f}"]),
        f.points(across, others.imag, "Other roots", f.BLUE, "circle", texts),
    ]
    rule = {"color": f.GREY, "width": 1.2, "dash": "dash"}
    circle = {"type": "circle", "x0": -1, "x1": 1, "y0": -1, "y1": 1, "line": rule}
    reach = [side * 1.15 * max(1, leading) for side in (-1, 1)]
    return f.figure(
        traces,
        "imaginary part",
        x_axis={"title": {"text": "real part"}, "range": reach},
        y_axis={"range": reach, "scaleanchor": "x", "fixedrange": False},
        shapes=[circle],
        hover="closest",
    )


def roots_note(basic: Fit) -> str:
    root = basic.model.root
    return (
        f"The leading root is r = {root:.3f}: in the long run counts "
        f"{'rise' if root > 1 else 'fall'} by {abs(root - 1):.1%} a day. The others are ripples."
    )
