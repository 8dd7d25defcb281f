"""The papers' projections under rates that the user chooses. They are no forecasts."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from analysis.forecast import days_ahead
from analysis.indicators import Banded, indicators
from analysis.memo import memoised
from analysis.recurrence import current_window
from analysis.series import Dated, Series, adjusted
from analysis.subject import words
from models import recurrence
from models.arrays import Floats, carry_forward
from models.curve import smooth
from models.dynamics import Dynamics, dynamics
from models.errors import ModelError
from models.forecast.rates import as_counts
from models.hit import project, reconstruct
from models.limits import MOST_CASES

DAYS_AHEAD = 28
LONGEST_BRIDGE = 20
LONGEST_BRIDGE_PERIODS = 5


@dataclass(frozen=True)
class HitWhatIf:
    """The current γ goes on until the chosen one starts. `long_run` is under the chosen one."""

    current_rate: float
    chosen_rate: float
    starts_on: date
    daily_rate: Dated
    total_rate: Dated
    holders: Dated
    cases: Dated
    long_run: Dynamics


@dataclass(frozen=True)
class RecurrenceWhatIf:
    """The basic model over its window and on. `fitted` is the best a and b for this q."""

    model: recurrence.Recurrence
    fitted: recurrence.Recurrence
    cases: Banded
    daily_error: float
    cumulative_error: float


def current_daily_rate(series: Series, delay: int) -> float | None:
    """The newest γ over a week of adjusted counts. One day's raw γ is too noisy to project."""
    rates = indicators(series, delay, False)
    return rates.daily_rate.on(rates.known_until)


def projected_from(series: Series, raw: bool) -> Floats:
    """The daily counts that a what-if goes on from. A week's report is never one day's cases."""
    return series.curve(raw and series.subject.cadence == "daily")


def totals_ending_as_reported(series: Series, new: Floats, last: int) -> Floats:
    """The running total of `new`, moved to end on the total that was reported by day `last`.

    So a projected total has the cases that were set aside, and none that fill a gap or a dip.
    """
    reported = float(np.nan_to_num(carry_forward(series.totals)[last]))
    return np.nancumsum(new) - float(np.nansum(new)) + reported


@memoised(2)
def hit_what_if(
    series: Series, delay: int, raw: bool, rate: float | None = None, starts_in: int = 0
) -> HitWhatIf:
    last, noun = _last_report(series, raw), words(series.subject).noun
    current = current_daily_rate(series, delay)
    if current is None:
        raise ModelError(f"The HIT projection needs {noun} on each side of the last {delay} days.")
    chosen = current if rate is None else rate
    new, days = projected_from(series, raw)[: last + 1], days_ahead(series.subject)
    recent = np.nan_to_num(new[-3 * delay :])
    if recent[-delay:].sum() <= 0:
        raise ModelError(f"There were no {noun} in the last {delay} days, so none to project.")
    totals = totals_ending_as_reported(series, recent, last)
    today = series.dataset.days - 1
    first = last - delay + 1
    switch = max(first, today + starts_in)
    rates = np.where(np.arange(first, today + days + 1) < switch, current, chosen)
    # A rate that an artefact has blown up would overflow within weeks.
    with np.errstate(over="ignore", invalid="ignore"):
        ahead = project(totals, np.minimum(rates, 100), delay)
        cases = np.nan_to_num(np.diff(ahead, prepend=totals[-1]), nan=MOST_CASES)
    cases = np.clip(cases, 0, MOST_CASES)
    hidden = reconstruct(np.concatenate([recent[-delay:], cases]), delay)
    past_rates = indicators(series, delay, raw).daily_rate.values[
        max(0, first - delay) : max(0, first)
    ]
    all_rates = np.concatenate([np.full(delay, np.nan), past_rates, rates])
    total_rate = np.convolve(all_rates, np.ones(delay), "valid")[-len(rates) :]
    return HitWhatIf(
        current_rate=current,
        chosen_rate=chosen,
        starts_on=series.dataset.date_of(switch),
        daily_rate=series.dated(rates, first),
        total_rate=series.dated(total_rate, first),
        holders=series.dated(hidden.holders[: len(rates)], last + 1 - len(recent[-delay:])),
        cases=series.dated(cases[: today + days - last], last + 1),
        long_run=dynamics(
            np.concatenate([totals, ahead[: switch - first]]), min(chosen, MOST_CASES), delay
        ),
    )


@memoised(2)
def recurrence_what_if(
    series: Series, raw: bool, latent: int, a: float | None = None, b: float | None = None
) -> RecurrenceWhatIf:
    window, fitted, scale = _fit(series, raw, latent)
    model = recurrence.Recurrence(
        fitted.infection_rate if a is None else a, fitted.isolation_rate if b is None else b, latent
    )
    days = series.dataset.days - 1 - window.end + days_ahead(series.subject)
    curve = recurrence.solve(model, window, days)
    band = recurrence.random_band(model, curve.daily)
    paths = (curve.daily, band.lower, band.upper)
    cases = Banded(*(series.dated(path / scale, window.start) for path in paths))
    return RecurrenceWhatIf(model, fitted, cases, curve.daily_error, curve.cumulative_error)


@memoised(4)
def _fit(
    series: Series, raw: bool, latent: int
) -> tuple[recurrence.Window, recurrence.Recurrence, float]:
    """The window, its fit, and the factor by which its values are scaled."""
    _last_report(series, raw)
    if series.subject.is_rate and series.subject.cadence != "yearly":
        # The recurrence is linear, so a rate follows it as a count does.
        counts, (scale,) = as_counts(adjusted(series.dataset, [series.row]))
        window = recurrence.select_window(smooth(counts)[0])
    else:
        window, scale = current_window(series, raw and series.subject.cadence == "daily"), 1
    return window, recurrence.fit_basic(window, latent).model, scale


def _last_report(series: Series, raw: bool) -> int:
    reported = np.flatnonzero(~np.isnan(projected_from(series, raw)))
    if len(reported) == 0:
        raise ModelError("There are no reports yet to project from.")
    longest = max(LONGEST_BRIDGE, LONGEST_BRIDGE_PERIODS * series.subject.period_days - 1)
    if series.dataset.days - 1 - reported[-1] > longest:
        when = series.dataset.date_of(reported[-1])
        raise ModelError(f"The last report, of {when}, is too old to project from.")
    return int(reported[-1])
