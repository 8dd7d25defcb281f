"""A card's small curve. It is a plain image, so that the first screen does not wait for Plotly."""

import math
from datetime import date, timedelta
from urllib.parse import quote

from dash import html

from analysis import wording
from analysis.overview.curve import Points, YearCurve
from analysis.subject import Subject
from layouts.components import attributes
from layouts.figures import BLUE, GREY

_WIDTH, _HEIGHT, _MARGIN = 300, 84, 5


def curve_figure(curve: YearCurve, subject: Subject) -> html.Figure:
    """The newest months in colour, over the same months of earlier years in grey."""
    lines = (curve.newest, *curve.earlier)
    top = max((value for line in lines for _, value in line if not math.isnan(value)), default=0)
    title = f"{wording.count_label(subject)}, {curve.region}"
    years = len(curve.earlier)
    before = "the year before" if years == 1 else f"{years} earlier years"
    highest = wording.quantity(top, subject, estimated=True)
    described = f"{title}, from {wording.day(curve.first)}"
    described += f", beside {before}" if years else ""
    image = html.Img(
        src=f"data:image/svg+xml,{quote(_svg(curve, top or 1), safe=' /=,.:')}",
        alt=f"{described}. The highest is {highest}.",
        width=_WIDTH,
        height=_HEIGHT,
    )
    hidden = attributes(aria_hidden="true")
    key = [html.Span(title, className="newest"), html.Span(before) if years else None]
    return html.Figure(
        [
            html.Span(highest, className="top", **hidden),
            image,
            html.Div([html.Span(text) for text in _ticks(curve)], className="ticks", **hidden),
            html.Figcaption(key),
        ],
        className="curve",
    )


def _ticks(curve: YearCurve) -> list[str]:
    """Labels for five evenly spaced days."""
    length = (curve.last - curve.first).days
    days: list[date] = [curve.first + timedelta(days=round(length * i / 4)) for i in range(5)]
    return [f"{day:%Y}" if length > 400 else f"{day:%b}" for day in days]


def _svg(curve: YearCurve, top: float) -> str:
    length = max((curve.last - curve.first).days, 1)

    def place(day: int, value: float) -> str:
        x = _MARGIN + (_WIDTH - 2 * _MARGIN) * day / length
        return f"{x:.1f} {_HEIGHT - _MARGIN - (_HEIGHT - 2 * _MARGIN) * max(value, 0) / top:.1f}"

    def path(points: Points, colour: str, width: float, opacity: float = 1) -> str:
        steps, broken = [], True
        for day, value in points:
            if not math.isnan(value):
                # A step of no length lets a lone point show as a dot.
                steps.append(f"M{place(day, value)}h0" if broken else f"L{place(day, value)}")
            broken = math.isnan(value)
        style = f"stroke='{colour}' stroke-width='{width}' opacity='{opacity:.2f}'"
        return f"<path d='{''.join(steps)}' {style}/>"

    rules = [path(((0, level), (length, level)), GREY, 1, 0.3) for level in (0, top)]
    earlier = [path(line, GREY, 1.2, 0.8 - 0.2 * age) for age, line in enumerate(curve.earlier)]
    newest = [path(curve.newest, BLUE, 2.2), path(curve.newest[-1:], BLUE, 7)]
    return (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {_WIDTH} {_HEIGHT}' fill='none' "
        f"stroke-linecap='round' stroke-linejoin='round'>{''.join(rules + earlier + newest)}</svg>"
    )
