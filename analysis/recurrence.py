"""Grigor'yan's recurrence, fitted in each of its forms to a window of a region's cases."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from analysis.errors import InputError, or_reason
from analysis.indicators import Banded
from analysis.memo import memoised
from analysis.parameter_kinds import Choice, Day, Number, Switch, Whole
from analysis.seasons import wave_start
from analysis.series import Dated, Series
from models import recurrence
from models.errors import ModelError
from models.recurrence import Curve, PeriodicFit, Recurrence, Window
from models.recurrence.window import SHORTEST_PHASE

DAYS_AHEAD = 14
LONGEST_WINDOW = 1500

START = Day(
    name="fit_start",
    label="First day",
    help="The first day of the window. Default: the start of the current phase.",
)
END = Day(name="fit_end", label="Last day", help="The last day of the window. Default: the newest.")
TWO_PHASES = Switch(
    name="two_phases", label="Automatic window", help="Start one turn of the epidemic earlier."
)
KIND = Choice(
    name="kind",
    label="Kind",
    help="Constant rates, rates with a rhythm, or two phases of those.",
    default="basic",
    choices=(("basic", "Basic"), ("periodic", "Periodic"), ("two-phase", "Two-phase periodic")),
)
SPREAD = Whole[int](
    name="spread",
    label="Spread of the latent period",
    help="Days by which the latent period varies either side of q, in the basic fit.",
    default=0,
    low=0,
    high=7,
)
NOISE = Number[float](
    name="noise",
    symbol="ε",
    label="Size of shocks",
    help="Each day's count is shaken by up to this share.",
    default=0.2,
    low=0,
    high=1,
    step=0.01,
)
WIDTH = Number[float](
    name="band_width",
    symbol="K",
    label="Width of the band",
    help="Standard deviations on each side.",
    default=2,
    low=0.5,
    high=5,
    step=0.1,
)
SEED = Whole[int](
    name="seed",
    label="Sample path",
    help="The same number always gives the same path.",
    default=0,
    low=0,
    high=99,
)


@dataclass(frozen=True)
class Days:
    """The window asked for. An end that is not given is that of the last `phases` phases."""

    start: date | None = None
    end: date | None = None
    phases: int = 1


@dataclass(frozen=True)
class Reports:
    """A window's first and last day, and the cases from its start to two weeks past its end."""

    start: date
    end: date
    daily: Dated
    cumulative: Dated

    @property
    def last_projected(self) -> date:
        return self.end + timedelta(days=DAYS_AHEAD)


@dataclass(frozen=True)
class Path:
    """A curve through a window, with its errors (6) there."""

    daily: Dated
    cumulative: Dated
    daily_error: float
    cumulative_error: float


@dataclass(frozen=True)
class Fit:
    """`model` holds the mean a and b, of the second phase if the rates switch on `switch_day`."""

    model: Recurrence
    path: Path
    periodic: PeriodicFit | None = None
    switch_day: date | None = None

    @property
    def reproduction(self) -> float | None:
        """R0 = a/b, which means nothing where a or b ended on a limit of the search."""
        return None if self.model.at_bound else self.model.reproduction

    @property
    def caveat(self) -> str:
        if not (names := self.model.at_bound):
            return ""
        return f"With {' and '.join(names)} at a limit of the search, R0 means nothing: read r."


@dataclass(frozen=True)
class Comparison:
    """Every kind of fit on one window, by the kind's name; `declined` says why one is missing."""

    reports: Reports
    moving_average: Path
    fits: dict[str, Fit]
    declined: dict[str, str]


@memoised(2)
def current_window(series: Series, raw: bool) -> Window:
    """The current phase of the epidemic, within this season if it has seasons."""
    return _select(series, raw, Days())


def reports(series: Series, raw: bool, days: Days) -> Reports:
    window = _window(series, raw, days)
    longer = recurrence.select_window(
        series.curve(raw), window.start, window.end + DAYS_AHEAD, opening=series.opening
    )
    return Reports(
        start=series.dataset.date_of(window.start),
        end=series.dataset.date_of(window.end),
        daily=series.dated(longer.daily, window.start),
        cumulative=series.dated(longer.cumulative, window.start),
    )


def fit(series: Series, raw: bool, days: Days, kind: str, latent: int, spread: int = 0) -> Fit:
    """`spread` is for the basic fit alone."""
    window = _window(series, raw, days)
    # Keyed by the days found, an automatic window and the same one set by hand share one fit.
    found = Days(series.dataset.date_of(window.start), series.dataset.date_of(window.end))
    return _fit(series, raw, found, kind, latent, spread if kind == "basic" else 0)


def compare(series: Series, raw: bool, days: Days, latent: int, spread: int = 0) -> Comparison:
    window = _window(series, raw, days)
    fits, declined = {}, {}
    for kind in KIND.values:
        try:
            fits[kind] = fit(series, raw, days, kind, latent, spread)
        except ModelError as error:
            declined[kind] = str(error)
    yardstick = _path(series, window, recurrence.moving_average(window))
    return Comparison(reports(series, raw, days), yardstick, fits, declined)


def random_band(basic: Fit, noise: float, width: float, seed: int) -> tuple[Banded, Dated]:
    """The band of Theorem 15 around a basic fit, and one sample path. It is not calibrated."""
    daily = basic.path.daily
    band = recurrence.random_band(basic.model, daily.values, noise, width, seed)
    low, high, sample = (replace(daily, values=v) for v in (band.lower, band.upper, band.sample))
    return Banded(daily, low, high), sample


def shown_window(series: Series, raw: bool, days: Days) -> tuple[date, date]:
    """Where a control for the window stands, even if nothing can be fitted there."""
    found, _ = or_reason(lambda: _select(series, raw, days))
    if found is None:
        end = days.end or series.as_of
        return days.start or end - timedelta(weeks=4), end
    return series.dataset.date_of(found.start), series.dataset.date_of(found.end)


@memoised(4)
def _fit(series: Series, raw: bool, days: Days, kind: str, latent: int, spread: int) -> Fit:
    window = _window(series, raw, days)
    if kind == "basic":
        basic = recurrence.fit_basic(window, latent, spread, DAYS_AHEAD)
        return Fit(basic.model, _path(series, window, basic.curve))
    if (cadence := series.subject.cadence) != "daily":
        raise ModelError(f"A rhythm of a few days does not show in {cadence} counts.")
    search = recurrence.fit_periodic if kind == "periodic" else recurrence.fit_two_phase
    found = search(window, latent, DAYS_AHEAD)
    switch_day = series.dataset.date_of(round(found.switch.day)) if found.switch else None
    return Fit(found.model, _path(series, window, found.curve), found, switch_day)


def _select(series: Series, raw: bool, days: Days) -> Window:
    start, end = (series.dataset.day_of(when) if when else None for when in (days.start, days.end))
    series.require_waves("The recurrence")
    new, opening = series.curve(raw), series.opening
    window = recurrence.select_window(new, start, end, opening=opening, phases=days.phases)
    season = wave_start(series) if start is None and end is None else None
    if season is None or window.start >= season:
        return window
    if window.end - season < SHORTEST_PHASE - 1:
        raise ModelError(
            f"The recurrence needs {SHORTEST_PHASE} days of this season, which began on "
            f"{series.dataset.date_of(season)}. Choose a window yourself to fit an earlier one."
        )
    return recurrence.select_window(new, season, opening=opening)


def _window(series: Series, raw: bool, days: Days) -> Window:
    window = _select(series, raw, days)
    if len(window.daily) > LONGEST_WINDOW:
        raise InputError(f"A fit takes at most {LONGEST_WINDOW:,} days. Narrow the window.")
    return window


def _path(series: Series, window: Window, curve: Curve) -> Path:
    daily, cumulative = (series.dated(v, window.start) for v in (curve.daily, curve.cumulative))
    return Path(daily, cumulative, curve.daily_error, curve.cumulative_error)
