"""The view of γ's regimes, the delay from a switch day and the long run."""

from datetime import date

from dash import html

from analysis import wording
from analysis.delay import SWITCH_DAY
from analysis.indicators import Indicators
from analysis.parameter_kinds import Query
from analysis.period import Period
from analysis.regimes import FIRST_DAY, TOLERANCE, Regime, Regimes
from analysis.subject import Subject, words
from analysis.what_ifs import HitWhatIf
from layouts import figures as f
from layouts.components import Children, card, chart, explained, facts, key_figures, part, table
from layouts.controls import day_picker, reset, slider
from layouts.region.meanings import DAILY_CASES
from layouts.region.rates import daily_rate_figure

_MOST_ROWS = 200
_SETTLED_DAYS = 6
_MODES = {"propagation": "▲ growing", "stagnation": "● level", "recession": "▼ declining"}


def regimes_view(query: Query) -> Children:
    steps = chart(
        "regimes",
        "Regimes of the daily rate γ",
        "γ is kept while it explains the reports, and refitted after three misses in a row.",
        aside=[
            slider(TOLERANCE, query),
            day_picker(FIRST_DAY, query, explained=True),
            reset("Reset", TOLERANCE, FIRST_DAY),
        ],
        linked=True,
    )
    delay = chart(
        "delay",
        "The delay Δ from a known change in behaviour",
        "Under the right Δ, γ steps to its new level on the day after the change.",
        aside=[day_picker(SWITCH_DAY, query, explained=True), html.Div(id="delay-found")],
    )
    return html.Div(
        [
            part("regimes", [steps, html.Div(id="regimes-tables")], "stack"),
            part("delay", [delay, html.Div(id="delay-candidates")], "stack"),
            card("The long run under the what-if γ", part("long-run", class_name="spaced")),
        ],
        className="stack",
    )


def regimes_figure(rates: Indicators, found: Regimes, period: Period) -> f.Figure:
    figure = daily_rate_figure(rates, None, period)
    shown = period.of(found.daily_rate)
    # A regime is not pooled, so it can top γ. An outbreak's first ones would flatten all the rest.
    ends = figure["layout"]["yaxis"]["range"]
    ends[1] = max(ends[1], min(f.top_of([shown]), 1.5 * ends[1]))
    steps = f.line(shown, "Regime", f.ORANGE, ".3f", width=2.5)
    steps["line"]["shape"] = "hvh"
    figure["data"][0]["line"]["width"] = 1.2
    return figure | {"data": [*figure["data"], steps]}


def regimes_tables(found: Regimes, period: Period) -> Children:
    shown = [r for r in found.regimes if r.end >= period.first and r.start <= period.last]
    rows = [
        (
            wording.day(regime.start),
            _MODES[regime.mode] + _remark(regime, found),
            wording.decimal(regime.daily_rate, 3),
            wording.decimal(regime.daily_rate * found.delay),
            (regime.end - regime.start).days + 1,
        )
        for regime in reversed(shown[-_MOST_ROWS:])
    ]
    listing = card(
        f"Regimes in the period shown: {len(shown)} of {len(found.regimes)}",
        table("Regimes", ("Infections from", "Mode", "γ", "γ·Δ", "Days"), rows, text_columns=2),
        explained(
            "Later reports change only the newest regime, which can be far off in its first week. "
            "A restarted one began with the projection put back on the reported totals."
        ),
        class_name="long-table",
    )
    return html.Div([listing, _errors(found)], className="pair")


def long_run_figures(
    what_if: HitWhatIf,
    delay: int,
    total_range: tuple[date, float, float],
    subject: Subject = DAILY_CASES,
) -> Children:
    run, (day, least, most) = what_if.long_run, total_range
    noun, ends = words(subject).noun, (wording.count(least), wording.count(most))
    reach = f"about {ends[0]}" if ends[0] == ends[1] else f"between {ends[0]} and {ends[1]}"
    bounds = " to ".join(wording.decimal(bound, 3) for bound in run.root_bounds)
    days = run.doubling_days or run.halving_days
    final = "counted from the first report" if run.final_size else "it ends only if γ·Δ is under 1"
    tiles = [
        ("Daily factor r", wording.decimal(run.root, 4), f"bounds: {bounds}"),
        (
            "Stagnation level",
            wording.rough(run.stagnation_level),
            f"{noun} a day, if γ were 1/Δ = {1 / delay:.3f}",
        ),
        ("Final total", wording.rough(run.final_size), final),
    ]
    # The present pace is the verdict's, so only a γ of the reader's own gets one here.
    if days and what_if.chosen_rate != what_if.current_rate:
        pace = "Would halve in" if run.mode == "recession" else "Would double in"
        tiles.insert(1, (pace, wording.duration(days), "at this γ"))
    return [
        key_figures(tiles),
        html.P(f"By {wording.day(day)} the total would be {reach} {noun}."),
        explained(
            f"All this holds if γ stays at {what_if.chosen_rate:.3f} from "
            f"{wording.day(what_if.starts_on)} on; set it with the γ slider above. The bounds "
            "are mathematical limits under that assumption, not a forecast."
        ),
    ]


def _remark(regime: Regime, found: Regimes) -> str:
    if regime is found.regimes[-1] and (regime.end - regime.start).days < _SETTLED_DAYS:
        return " (too early to tell)"
    return " (restarted)" if regime.restarted else ""


def _errors(found: Regimes) -> Children:
    hindsight = [
        ("Median error in the total", wording.percent(found.median_error, 2)),
        ("Largest error", wording.percent(found.largest_error, 1)),
    ]
    rows = [
        (
            wording.duration(error.horizon),
            wording.percent(error.total, 2),
            wording.percent(error.new),
            wording.count(error.count),
        )
        for error in found.forecast_errors
    ]
    header = ("Ahead", "In the total", "In new counts", "Forecasts")
    return card(
        f"Errors since {wording.day(found.regimes[0].start)}",
        html.H3("With hindsight: not a forecast"),
        facts(hindsight),
        explained("Each regime was fitted to the days on which it is scored."),
        html.H3("True forecasts: median errors"),
        table("Errors of true forecasts", header, rows) if rows else None,
        explained(
            "Each was made from the last 7-day mean of γ in the raw counts, and no later report."
            if rows
            else "Scoring them needs daily counts, and a few weeks of them."
        ),
    )
