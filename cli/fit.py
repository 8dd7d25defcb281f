"""`hitwatch fit`: a paper's model fitted to one region, as one JSON record."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

import click

from analysis import delay, isps, recurrence, regimes
from analysis.errors import InputError
from analysis.parameter_kinds import Parameter, Query, Switch
from analysis.parameters import DELTA, LATENT, RAW
from analysis.series import Series
from analysis.subject import with_defaults
from cli.options import common_flags, flags, query_of, series_of, tell
from cli.output import write_record

Record = dict[str, Any]
Describe = Callable[[Series, bool, Query], Record]

ADJUSTED = Switch(
    name="adjusted", label="Adjusted counts", help="Use adjusted counts instead of raw ones."
)
# A page shows several windows, so their names differ there. A command has only one.
_REGIMES_START = replace(regimes.FIRST_DAY, name="start")
_FIT_START, _FIT_END = replace(recurrence.START, name="start"), replace(recurrence.END, name="end")
_M1, _M2 = replace(isps.START, name="start"), replace(isps.END, name="end")


@click.group()
def fit() -> None:
    """Fit one of the papers' models to a region.

    Like the papers, these use daily counts raw. Weekly and monthly ones are adjusted.
    """


def _command(name: str, *parameters: Parameter[Any]) -> Callable[[Describe], Describe]:
    def register(describe: Describe) -> Describe:
        @fit.command(name, help=describe.__doc__)
        @flags(
            *parameters,
            ADJUSTED,
            replace(RAW, help=f"{RAW.help} This is the default for daily counts."),
        )
        @click.option("--format", type=click.Choice(["json"]), default="json", show_default=True)
        @common_flags
        def command(**given: Any) -> None:
            query = query_of(given)
            # A mistyped value should not wait for a download to be told.
            for parameter in parameters:
                parameter.read(query)
            if given["raw"] and given["adjusted"]:
                raise InputError("Choose either --raw or --adjusted.")
            series = series_of(given)
            raw = given["raw"] or (not given["adjusted"] and series.subject.cadence == "daily")
            basis = {"region": series.region.name, "as_of": series.as_of, "raw": raw}
            write_record(basis | describe(series, raw, with_defaults(series.dataset, query)))

        return describe

    return register


@_command("regimes", DELTA, _REGIMES_START, regimes.TOLERANCE)
def _regimes(series: Series, raw: bool, query: Query) -> Record:
    """A piecewise-constant γ, updated online.

    median_relative_error is that of a fit with hindsight; forecast_errors are of true forecasts.
    """
    chosen = _REGIMES_START.read(query), regimes.TOLERANCE.read(query)
    found = regimes.regimes(series, DELTA.read(query), raw, *chosen)
    return {
        "delay": found.delay,
        "regimes": [asdict(regime) for regime in found.regimes],
        "median_relative_error": found.median_error,
        "largest_relative_error": found.largest_error,
        "forecast_errors": [
            {
                "days_ahead": error.horizon,
                "forecasts": error.count,
                "median_error_in_total": error.total,
                "median_error_in_new_cases": error.new,
            }
            for error in found.forecast_errors
        ],
    }


@_command("delay", delay.SWITCH_DAY)
def _delay(series: Series, raw: bool, query: Query) -> Record:
    """The delay Δ from a day on which behaviour changed; null if there is no clear step."""
    if (switch_day := delay.SWITCH_DAY.read(query)) is None:
        raise InputError("Name the last day of the old behaviour with --switch-day YYYY-MM-DD.")
    found = delay.delay_from_switch(series, raw, switch_day)
    tell(found.reason)
    shown = ("delay", "last_old_day", "before", "after", "explained")
    return {
        "delay": found.delay,
        "switch_day": switch_day,
        "reason": found.reason,
        "candidates": [{key: getattr(step, key) for key in shown} for step in found.candidates],
    }


@_command("recurrence", _FIT_START, _FIT_END, LATENT, recurrence.KIND, recurrence.SPREAD)
def _recurrence(series: Series, raw: bool, query: Query) -> Record:
    """The recurrence with a latent period. r0 is null where a or b is at a limit of the search."""
    kind, spread = recurrence.KIND.read(query), recurrence.SPREAD.read(query)
    if spread and kind != "basic":
        raise InputError("Only the basic fit can spread the latent period. Leave out --spread.")
    phases = 2 if kind == "two-phase" else 1
    days = recurrence.Days(_FIT_START.read(query), _FIT_END.read(query), phases)
    found = recurrence.fit(series, raw, days, kind, LATENT.read(query), spread)
    window, model, path = recurrence.reports(series, raw, days), found.model, found.path
    if found.caveat:
        tell(found.caveat)
    return {
        "kind": kind,
        "start": window.start,
        "end": window.end,
        "a": model.infection_rate,
        "b": model.isolation_rate,
        "q": model.latent,
        "spread": model.spread,
        "leading_root": model.root,
        "r0": found.reproduction,
        "at_bound": model.at_bound,
        "daily_error": path.daily_error,
        "cumulative_error": path.cumulative_error,
        "objective": path.daily_error + path.cumulative_error,
    } | _changing_rates(found)


def _changing_rates(found: recurrence.Fit) -> Record:
    if found.periodic is None:
        return {}
    record: Record = {
        "a_cycle": asdict(found.periodic.infection_cycle),
        "b_cycle": asdict(found.periodic.isolation_cycle),
    }
    if switch := found.periodic.switch:
        record["first_phase"] = {
            "a": switch.before.infection_rate,
            "b": switch.before.isolation_rate,
            "leading_root": switch.before.root,
            "switch_day": found.switch_day,
            "transition_days": switch.transition,
            "initial_factor": switch.boost,
        }
    return record


@_command("isps", isps.PAPER, _M1, _M2, isps.REMOVAL_RATE, isps.SHIFTS)
def _isps(series: Series, raw: bool, query: Query) -> Record:
    """The implied susceptible population size. report_delay is null unless recoveries gave g."""
    settings = isps.Settings(
        paper=isps.PAPER.read(query),
        start=_M1.read(query),
        end=_M2.read(query),
        removal_rate=isps.REMOVAL_RATE.read(query),
        most_shifts=isps.SHIFTS.read(query),
    )
    if not settings.paper and settings.most_shifts != isps.SHIFTS.default:
        raise InputError("--most-shifts belongs to paper mode. Add --paper.")
    found = isps.implied_size(series, raw, settings)
    regression, removal, scenario = found.fit.regression, found.fit.removal, found.fit.scenario
    notes = [removal.reason, *found.fit.training.notes]
    tell(" ".join(notes))
    newest = found.size.newest()
    return {
        "alpha": regression.exponent,
        "k_beta": regression.force,
        "k": regression.size,
        "removal_rate": removal.rate,
        "start": found.window[0],
        "end": found.window[1],
        "report_delay": found.report_delay,
        "removal_rate_source": removal.source,
        "alpha_error": regression.exponent_error,
        "correlation": regression.correlation,
        "implied_size": newest and newest[1],
        "implied_size_date": newest and newest[0],
        "trend": found.fit.trend.kind,
        "scenario_peak": found.date_of(scenario.peak) if scenario and scenario.peak else None,
        "notes": notes,
    }
