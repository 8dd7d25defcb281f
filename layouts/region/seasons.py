"""The view of this season beside earlier ones, and of the levels that they set."""

from datetime import timedelta

import numpy as np
from dash import html

from analysis import wording
from analysis.errors import InputError
from analysis.seasons import Season, SeasonLevel, Seasons
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, card, chart, explained, facts, part, table

_LEVEL_COLOURS = {
    SeasonLevel.LOW: f.GREEN,
    SeasonLevel.MEDIUM: f.GOLD,
    SeasonLevel.HIGH: f.ORANGE,
    SeasonLevel.VERY_HIGH: f.RED,
}
# The latest earlier seasons have a colour each, and the older ones share grey.
_RECENT_COLOURS = (f.PURPLE, f.SKY, f.GREEN)
_METHODS = {
    "MEM": "The levels are those of the Moving Epidemic Method, from the highest weeks of {count} "
    "earlier seasons.",
    "plain": "The Moving Epidemic Method needs five earlier seasons, so this is a plain comparison "
    "with {count}: low starts at a tenth of their typical peak, medium at half of it, high at that "
    "peak, and very high above them all.",
}


def seasons_view(subject: Subject) -> Children:
    overlaid = chart(
        "seasons",
        "This season beside earlier ones",
        f"{words(subject).topic[:1].upper()}{words(subject).topic[1:]} at the same time of year. "
        "The level says how high they stand, whichever way they are going.",
        aside=html.Div(id="seasons-facts"),
        size="tall",
    )
    return part("seasons", [overlaid, html.Div(id="seasons-table")], "stack")


def seasons_figure(found: Seasons, subject: Subject) -> f.Figure:
    if found.period == "year":
        raise InputError(found.reason)
    if found.newest is None and not found.earlier:
        raise InputError(f"There is not yet a whole {found.period} of reports to show.")
    colours = [*_RECENT_COLOURS, *[f.GREY] * len(found.earlier)]
    traces = [
        _line(season, found, subject, colour, 1.3)
        for season, colour in zip(reversed(found.earlier), colours, strict=False)
    ]
    traces.insert(0, _line(found.current, found, subject, f.BLUE, 3) | {"zorder": 1})
    peaks = [np.nan_to_num(season.values).max(initial=0) for season in _all(found)]
    top = 1.08 * max(*peaks, *found.bounds[-1:], 0) or 1
    last = max(364, *found.current.days[-1:].tolist(), 0)
    days = [found.current.start, found.current.start + timedelta(days=last)]
    x_axis = {
        "type": "date",
        "tickformat": "%b",
        "hoverformat": "%-d %B",
        "range": [day.isoformat() for day in days],
    }
    return f.figure(
        traces,
        f.plain(_unit(found, subject)),
        x_axis=x_axis,
        y_axis={"range": [0, float(top)]},
        shapes=[_threshold(*pair) for pair in zip(_LEVEL_COLOURS, found.bounds, strict=False)],
    )


def seasons_note(found: Seasons) -> str:
    if found.method is None:
        return found.reason
    return _METHODS[found.method].format(count=found.seasons_counted)


def seasons_facts(found: Seasons, subject: Subject) -> Children:
    if found.method is None:
        return explained("Without a level, the years are shown for comparison by eye.")
    starts = [
        (f"{level.label.capitalize()} above", _amount(bound, subject))
        for level, bound in reversed(list(zip(_LEVEL_COLOURS, found.bounds, strict=True)))
    ]
    now = [
        ("Level", found.level.label or "not known"),
        ("Usual at this time", _amount(found.usual_now, subject)),
        ("Typical peak", _amount(found.typical_peak, subject)),
    ]
    return [facts([*now, *starts]), explained(f"Unit: {_unit(found, subject)}.")]


def seasons_table(found: Seasons, subject: Subject) -> Children:
    def row(season: Season) -> tuple[str, ...]:
        day, peak = season.peak
        label = f"{season.label} so far" if season is found.current else season.label
        if found.method and not season.counted and season is not found.current:
            label += " (left out)"
        total = () if subject.is_rate else (wording.count(float(np.nansum(season.values))),)
        when = wording.day(day).replace(" ", "\N{NO-BREAK SPACE}")
        return label, when, _amount(peak, subject, exact=True), *total

    rows = [row(one) for one in reversed(_all(found)) if not np.isnan(one.values).all()]
    if not rows or found.period == "year":
        return None
    name = "Season" if found.method else "Year"
    header = (name, f"Peak {found.period} to", "Peak", f"All {words(subject).noun}")
    faint = found.method and found.seasons_counted < len(found.earlier)
    return card(
        f"{name}s",
        table(f"{name}s", header[: len(rows[0])], rows, text_columns=2),
        explained("A season that is too short or too faint sets no level.") if faint else None,
    )


def _all(found: Seasons) -> tuple[Season, ...]:
    return *found.earlier, found.current


def _line(season: Season, found: Seasons, subject: Subject, colour: str, width: float) -> f.Trace:
    """A season on the current one's dates."""
    dates = np.datetime64(found.current.start) + season.days
    faint = found.method and not season.counted and season is not found.current
    return {
        "type": "scatter",
        "mode": "lines" if len(dates) > 1 else "markers",
        "name": season.label,
        "x": dates.astype(str).tolist(),
        "y": f.rounded(season.values),
        "line": {"color": colour, "width": width, "dash": "dot" if faint else "solid"},
        "hovertemplate": f"%{{y:{',.3~r' if subject.is_rate else f.COUNT}}}",
    }


def _threshold(level: SeasonLevel, value: float) -> dict[str, object]:
    # The two highest can lie close together.
    side = "end" if level is SeasonLevel.VERY_HIGH else "start"
    label = {"text": level.label, "textposition": side, "yanchor": "bottom"}
    font = {"size": 10, "color": f.GREY}
    return f.level(value, f.faded(_LEVEL_COLOURS[level], 0.7)) | {"label": label | {"font": font}}


def _unit(found: Seasons, subject: Subject) -> str:
    unit = words(subject).unit
    return unit if subject.is_rate else f"{unit} a {found.period}"


def _amount(value: float | None, subject: Subject, *, exact: bool = False) -> str:
    if subject.is_rate and value is not None:
        return f"{float(f'{value:.3g}'):,.12g}"
    return wording.count(value) if exact else wording.rough(value)
