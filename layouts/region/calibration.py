"""The view of how ISPS is calibrated: the infected, the window and its regression."""

from datetime import date

from dash import html

from analysis import isps, wording
from analysis.isps import ImpliedSize
from analysis.parameter_kinds import Query
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, card, chart, explained, facts, part
from layouts.controls import reset, slider, toggle
from layouts.region.meanings import DAILY_CASES
from layouts.region.window import window_control, zoom_kept


def calibration_view(
    query: Query, limits: tuple[date, date], subject: Subject = DAILY_CASES
) -> Children:
    noun = words(subject).noun
    infected = chart(
        "infected",
        "People infected at one time",
        f"Only those who show as {noun} enter this count, and they leave it at the removal rate. "
        "ISPS is fitted on one wave.",
        aside=[
            slider(isps.REMOVAL_RATE, query),
            html.Div(id="infected-facts"),
            reset("Reset to the calibrated rate", isps.REMOVAL_RATE),
        ],
    )
    automatic = reset("Reset the window", isps.START, isps.END)
    window = card(
        "Days to fit",
        window_control(isps.START, isps.END, query, limits, automatic, toggle(isps.PAPER)),
        part("paper-mode", explained("")),
    )
    regression = chart(
        "regression",
        "The regression that gives α and K",
        "Each dot is a day of the window. K is the population that makes them straightest.",
        aside=html.Div(id="regression-facts"),
    )
    trend = chart(
        "size-growth",
        "Daily growth of the implied size (DLK)",
        "Around zero, the wave is running its course. Above it, new groups are being reached.",
        aside=html.Div(id="size-growth-facts"),
    )
    scenario = chart(
        "isps-scenario",
        "If that trend went on, fading",
        "People infected at one time. This is a scenario, not a forecast.",
        aside=html.Div(id="isps-scenario-facts"),
    )
    deaths = chart(
        "death-share",
        "Deaths as a share of ended cases",
        "Over 14 days. It falls when testing finds more mild cases.",
        linked=True,
    )
    return html.Div(
        [
            part("calibration", [infected, window, regression, trend, scenario], "stack"),
            part("death-share", deaths),
        ],
        className="stack",
    )


def paper_mode(query: Query) -> Children:
    """The control that only paper mode has."""
    if not isps.PAPER.read(query):
        return explained("Cover one rise and fall. Paper mode follows the paper step by step.")
    said = explained(
        f"{isps.PAPER.help} It always takes raw counts. The paper's data ends on 15 Aug 2020: "
        "choose that as-of date to compare with it."
    )
    return html.Div([said, slider(isps.SHIFTS, query)], className="pair")


def infected_figure(
    found: ImpliedSize, calibrated: ImpliedSize | None, window: tuple[date, date]
) -> f.Figure:
    traces = [f.line(found.dated(found.fit.infected), "Modelled", f.BLUE)]
    if calibrated and (calibration := calibrated.fit.removal.calibration):
        reported = calibrated.dated(calibration.reported)
        traces.append(f.line(reported, "Cases less deaths and recoveries", f.ORANGE, width=1.3))
    shapes = [f.shade(*window, "window", f.BLUE)]
    figure = f.figure(traces, "people", y_axis={"rangemode": "tozero"}, shapes=shapes)
    return zoom_kept(figure, found.start)


def infected_facts(found: ImpliedSize, calibrated: ImpliedSize | None) -> Children:
    removal = found.fit.removal
    pairs = [("A case stays active", f"about {wording.duration(1 / removal.rate)}")]
    if calibrated and (calibration := calibrated.fit.removal.calibration):
        pairs += [
            ("Calibrated rate", wording.decimal(calibration.rate, 4)),
            ("Report delay", wording.duration(calibration.delay)),
            ("Misfit to the counts", wording.percent(calibration.misfit)),
        ]
    return [facts(pairs), explained(removal.reason)]


def regression_figure(found: ImpliedSize) -> f.Figure:
    regression = found.fit.regression
    across = f.rounded(regression.log_infected).tolist()
    names = [wording.day(found.date_of(day)) for day in regression.days]
    days = f.points(across, regression.log_increment, "Days", f.BLUE, "circle", names)
    days["marker"] |= {"size": 6, "opacity": 0.7}
    ends = [int(regression.log_infected.argmin()), int(regression.log_infected.argmax())]
    fitted = {
        "type": "scatter",
        "mode": "lines",
        "name": f"Slope α = {regression.exponent:.3f}",
        "x": [across[end] for end in ends],
        "y": f.rounded(regression.line[ends]),
        "line": {"color": f.ORANGE, "width": 2},
        "hoverinfo": "skip",
    }
    figure = f.figure(
        [days, fitted],
        "log(new count ÷ share of K left)",
        x_axis={"title": {"text": "log(people infected)"}},
        hover="closest",
    )
    return zoom_kept(figure, *found.window)


def regression_facts(found: ImpliedSize) -> Children:
    regression = found.fit.regression
    error = "fixed" if regression.exponent_error is None else f"± {regression.exponent_error:.3f}"
    pairs = [
        ("Exponent α", f"{regression.exponent:.3f} {error}"),
        ("Force Kβ", wording.decimal(regression.force, 3)),
        ("Population K", wording.rough(regression.size)),
        ("Correlation", wording.decimal(regression.correlation, 3)),
        ("Days used", f"{len(regression.days)} of {regression.end - regression.start + 1}"),
    ]
    return [
        facts(pairs),
        explained(
            "With α under 1, new counts grow more slowly than the number infected. Its error is a "
            "floor, since smoothing ties neighbouring days."
        ),
    ]
