"""The view of the recurrence's fits, and their comparison on one window."""

from collections.abc import Callable
from datetime import date

from dash import html

from analysis import recurrence as r
from analysis import wording
from analysis.parameter_kinds import Query
from analysis.series import Dated
from analysis.subject import Subject, words
from layouts import figures as f
from layouts.components import Children, card, chart, explained, part, table
from layouts.controls import reset, segments, slider
from layouts.region.meanings import DAILY_CASES
from layouts.region.window import window_control, zoom_kept

_STYLES = {
    "basic": (f.GREEN, "dash"),
    "periodic": (f.BLUE, "solid"),
    "two-phase": (f.ORANGE, "solid"),
}
_TITLES = dict(r.KIND.choices)
_YARDSTICK = "Moving average"
_LARGEST_ERROR = 99.99


def recurrence_view(
    query: Query, limits: tuple[date, date], subject: Subject = DAILY_CASES
) -> Children:
    automatic = dict.fromkeys((r.START.name, r.END.name))
    phases = segments(
        r.TWO_PHASES.label,
        [
            ("Current phase", automatic | {r.TWO_PHASES.name: None}),
            ("Last two phases", automatic | {r.TWO_PHASES.name: "1"}),
        ],
    )
    window = card(
        "Days to fit",
        explained(
            "Each day's count follows from the day before and from the count one latent period q "
            "earlier. That holds while conditions stay the same, so fit one rise or one fall, or "
            "both for the two-phase form. Set q beside the forecast above."
        ),
        window_control(r.START, r.END, query, limits, phases),
    )
    return html.Div(
        [part("fit-window", window), _comparison(subject), _basic(query, subject)],
        className="stack",
    )


def daily_figure(found: r.Comparison, subject: Subject = DAILY_CASES) -> f.Figure:
    noun = words(subject).noun
    reported = f.columns(found.reports.daily, noun.capitalize(), f.GREY)
    top = f.top_of([found.reports.daily], [fit.path.daily for fit in found.fits.values()], 1.5)
    traces = [reported, *_curves(found, lambda path: path.daily)]
    return over_window(traces, f"{noun} a day", found.reports, [0, top])


def cumulative_figure(found: r.Comparison, subject: Subject = DAILY_CASES) -> f.Figure:
    noun = words(subject).noun
    totals = found.reports.cumulative
    reported = f.line(
        totals, noun.capitalize(), f.GREY, mode="markers", marker={"size": 5, "color": f.GREY}
    )
    low, high = float(totals.values.min()), float(totals.values.max())
    fitted = max((fit.path.cumulative.values.max() for fit in found.fits.values()), default=high)
    height = min(max(float(fitted), high) - low, 2 * (high - low)) or 1
    traces = [reported, *_curves(found, lambda path: path.cumulative)]
    return over_window(
        traces, f"{noun} so far", found.reports, [low - 0.05 * height, low + 1.08 * height]
    )


def over_window(
    traces: list[f.Trace], y_title: str, reports: r.Reports, y_range: list[float]
) -> f.Figure:
    """A chart of a window and of the two weeks after it, which no fit has seen."""
    beyond = f.shade(reports.end, reports.last_projected, "not fitted")
    figure = f.figure(traces, y_title, y_axis={"range": y_range}, shapes=[beyond])
    return zoom_kept(figure, reports.start, reports.end)


def errors_table(found: r.Comparison) -> Children:
    def errors(path: r.Path) -> tuple[str, str]:
        return (
            wording.percent(min(path.daily_error, _LARGEST_ERROR), 1),
            wording.percent(min(path.cumulative_error, _LARGEST_ERROR), 2),
        )

    rows = [
        (
            _TITLES[kind],
            *errors(fit.path),
            wording.decimal(fit.model.root, 3),
            wording.decimal(fit.model.infection_rate, 3),
            wording.decimal(fit.model.isolation_rate, 3),
            wording.decimal(fit.reproduction),
        )
        for kind, fit in found.fits.items()
    ]
    rows.append((_YARDSTICK, *errors(found.moving_average), "", "", "", ""))
    remarks = {kind: _remark(fit) for kind, fit in found.fits.items()} | found.declined
    header = ("Fit", "Daily error", "Cumulative error", "Root r", "a", "b", "R0 = a/b")
    return [
        table("Errors of the fits", header, rows),
        explained(
            f"Mean absolute errors from {wording.day(found.reports.start)} to "
            f"{wording.day(found.reports.end)}, as shares of the mean count. They are hindsight: "
            "more parameters fit the past better without predicting better. The data fix r, the "
            "long-run daily factor, far better than a, b or R0."
        ),
        *(explained([html.B(f"{_TITLES[k]}. "), said]) for k, said in remarks.items() if said),
    ]


def _comparison(subject: Subject) -> Children:
    noun = words(subject).noun
    kinds = (
        "Constant rates, rates with a rhythm, and two phases of those. The moving average is the "
        "yardstick."
        if subject.cadence == "daily"
        else f"Constant rates, on a smooth curve through the {subject.cadence} counts."
    )
    waiting = html.P("Fitting…", className="help", role="status")
    errors = html.Div(waiting, id="fits-errors", className="part-body spaced")
    return part(
        "fits",
        [
            chart(
                "fits-daily",
                f"Daily {noun} and the fits",
                kinds,
                size="tall",
            ),
            card("How close each fit comes", errors),
            chart("fits-cumulative", f"Total {noun} and the fits", "The same curves, added up."),
        ],
        "stack",
    )


def _basic(query: Query, subject: Subject) -> Children:
    controls = (r.SPREAD, r.NOISE, r.WIDTH, r.SEED)
    band = chart(
        "random-band",
        "The basic fit under random shocks",
        "How far chance could push it. The shocks are chosen, not estimated, so the band is not "
        "a calibrated interval.",
        aside=[*(slider(parameter, query) for parameter in controls), reset("Reset", *controls)],
        size="tall",
    )
    green = chart(
        "green",
        f"The echo of one extra {words(subject).singular} (Green function)",
        f"The further {words(subject).noun} that it adds on each later day, in the basic fit.",
    )
    roots = chart(
        "roots",
        "Characteristic roots of the basic fit",
        "Counts fade if every root lies inside the unit circle.",
    )
    return part("basic-fit", [band, html.Div([green, roots], className="pair")], "stack")


def _curves(found: r.Comparison, of: Callable[[r.Path], Dated]) -> list[f.Trace]:
    return [
        f.line(of(found.moving_average), _YARDSTICK, f.GREY, width=1.5, dash="dot"),
        *(
            f.line(of(fit.path), _TITLES[kind], _STYLES[kind][0], dash=_STYLES[kind][1], width=1.8)
            for kind, fit in found.fits.items()
        ),
    ]


def _remark(fit: r.Fit) -> str:
    said = []
    if fit.periodic:
        if fit.periodic.switch and fit.switch_day:
            said.append(
                f"The rates switch around {wording.day(fit.switch_day)}, from r = "
                f"{fit.periodic.switch.before.root:.3f}; the table gives the second phase."
            )
        a, b = (
            f"by {wording.percent(cycle.amplitude)} every {cycle.period:.1f} days"
            for cycle in (fit.periodic.infection_cycle, fit.periodic.isolation_cycle)
        )
        said.append(f"The rate a swings {a}, and b {b}.")
    return " ".join([*said, fit.caveat]).strip()
