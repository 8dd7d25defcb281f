"""From cumulative counts to the implied susceptible population size."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, divide, shift, trailing_sum
from models.errors import ModelError
from models.isps.regression import FEWEST_DAYS, Regression
from models.isps.removal import (
    DEFAULT_REMOVAL_RATE,
    MOST_SHIFTS,
    REMOVAL_RATES,
    Removal,
    calibrate,
    calibrated,
    choose_removal,
    infected_from,
)
from models.isps.scenario import Scenario, Trend, fit_trend, run_scenario
from models.isps.training import Training, train_as_published, train_on_waves, train_on_window
from models.limits import MOST_CASES, require_between

_DEATH_SHARE_DAYS = 14


@dataclass(frozen=True)
class Isps:
    """Every series starts on day 0, and ends three to five days before the last report.

    `smoothed` is S, the centred weekly mean of the total; `infected` is Y; `implied_size` is K(t)
    of (3); `size_growth` is DLK; `death_share` is the share of deaths among the removed.
    `scenario` is None where the last day has no implied size, for want of anyone infected.
    """

    removal: Removal
    training: Training
    smoothed: Floats
    infected: Floats
    implied_size: Floats
    size_growth: Floats
    trend: Trend
    scenario: Scenario | None
    death_share: Floats | None

    @property
    def regression(self) -> Regression:
        return self.training.regression


def fit_isps(
    total: Floats,
    deaths: Floats | None = None,
    recovered: Floats | None = None,
    *,
    population: float | None = None,
    removal_rate: float | None = None,
    window: tuple[int, int] | None = None,
    horizon: int = 90,
    from_zero: bool = True,
    default_rate: float = DEFAULT_REMOVAL_RATE,
) -> Isps:
    """ISPS for any region and date, from cumulative counts in which NaN is a missing report.

    The removal rate and the window (first and last day) are chosen from the data unless given.
    `from_zero` says that there were no cases before the series starts. `default_rate` is the
    removal rate where recovered counts give none.
    """
    total, deaths, recovered = _complete(total, deaths, recovered, from_zero=from_zero)
    if removal_rate is not None:
        removal = _given(removal_rate)
    else:
        removal = choose_removal(total, _or_zero(deaths, total), recovered, default_rate)
    smoothed = smooth(total)
    infected = np.maximum(infected_from(smoothed, removal.rate, from_zero=from_zero), 0)
    if window is None:
        training = train_on_waves(smoothed, infected)
    else:
        training = train_on_window(smoothed, infected, window)
    return _imply(removal, training, smoothed, infected, deaths, population, horizon)


def fit_isps_as_published(
    total: Floats,
    deaths: Floats | None = None,
    recovered: Floats | None = None,
    *,
    population: float | None = None,
    removal_rate: float | None = None,
    window: tuple[int, int] | None = None,
    horizon: int = 90,
    most_shifts: int = MOST_SHIFTS,
) -> Isps:
    """Paper mode: recovered counts at face value, the paper's window and no fallback.

    The paper's series start on 22 January 2020, and its (M1, M2) is `window` as it stands.
    """
    total, deaths, recovered = _complete(total, deaths, recovered, from_zero=True)
    require_between("The number of back-shifts", most_shifts, 0, MOST_SHIFTS)
    if removal_rate is not None:
        removal = _given(removal_rate)
    elif recovered is None or not recovered.any():
        raise ModelError("Paper mode needs recovered counts. Give a removal rate, or leave it.")
    else:
        removal = calibrated(calibrate(total, _or_zero(deaths, total), recovered, most_shifts))
    smoothed = smooth(total)
    infected = np.maximum(infected_from(smoothed, removal.rate), 0)
    training = train_as_published(smoothed, infected, window)
    return _imply(removal, training, smoothed, infected, deaths, population, horizon)


def smooth(total: Floats) -> Floats:
    """The centred 7-day mean, padded on the left with the first value; three days shorter."""
    return trailing_sum(np.pad(total, (3, 0), mode="edge"), 7)[6:] / 7


def _imply(
    removal: Removal,
    training: Training,
    smoothed: Floats,
    infected: Floats,
    deaths: Floats | None,
    population: float | None,
    horizon: int,
) -> Isps:
    require_between("The horizon", horizon, 1, 730)
    regression = training.regression
    increment = np.diff(smoothed)
    pressure = regression.contact_rate * infected[:-1] ** regression.exponent
    defined = (infected[:-1] >= 1) & (increment >= 0) & (smoothed[:-1] > 0)
    size = np.where(defined, smoothed[:-1] + divide(increment, pressure), np.nan)
    size_growth = np.diff(np.log(size))
    trend = fit_trend(size_growth, smoothed)
    last = len(size) - 1
    scenario = None
    if defined[last]:
        scenario = run_scenario(
            regression,
            trend,
            removal.rate,
            day=last,
            total=float(smoothed[last]),
            infected=float(infected[last]),
            size=float(size[last]),
            largest_size=population if population and population > 0 else MOST_CASES,
            horizon=horizon,
        )
    share = None if deaths is None else _death_share(smooth(deaths), smoothed - infected)
    return Isps(removal, training, smoothed, infected, size, size_growth, trend, scenario, share)


def _death_share(deaths: Floats, removed: Floats) -> Floats:
    """Unknown where fewer than one case was removed, or revisions push it outside 0 to 1."""
    died, left = (counts - shift(counts, _DEATH_SHARE_DAYS) for counts in (deaths, removed))
    return np.where((left >= 1) & (died >= 0) & (died <= left), divide(died, left), np.nan)


def _given(rate: float) -> Removal:
    require_between("The removal rate", rate, *REMOVAL_RATES)
    return Removal(rate, "given", "The removal rate was set by hand.")


def _or_zero(deaths: Floats | None, total: Floats) -> Floats:
    return np.zeros(len(total)) if deaths is None else deaths


def _complete(
    total: Floats, deaths: Floats | None, recovered: Floats | None, *, from_zero: bool
) -> tuple[Floats, Floats | None, Floats | None]:
    """The counts up to the last report of cases, with straight lines over missing reports."""
    reported = np.flatnonzero(~np.isnan(total))
    if len(reported) == 0 or reported[-1] < FEWEST_DAYS + 4:
        raise ModelError(f"ISPS needs at least {FEWEST_DAYS + 5} days of reports.")
    days = np.arange(reported[-1] + 1)

    def bridge(counts: Floats) -> Floats:
        known = np.flatnonzero(~np.isnan(counts[: len(days)]))
        return np.interp(days, known, counts[known], left=0 if from_zero else None)

    def optional(counts: Floats | None) -> Floats | None:
        return None if counts is None or np.isnan(counts[: len(days)]).all() else bridge(counts)

    return bridge(total), optional(deaths), optional(recovered)
