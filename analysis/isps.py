"""The implied susceptible population size of a region.

A window is named by the dates of the paper's M1 and M2. Its regression runs one day later, on the
days M1 + 1 to M2 + 1.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from analysis import wording
from analysis.errors import InputError, or_reason
from analysis.memo import memoised
from analysis.parameter_kinds import Day, Number, Query, Switch, Whole
from analysis.parameters import RAW
from analysis.seasons import wave_start
from analysis.series import Dated, Series
from analysis.subject import disease_of
from analysis.totals import running_total
from data_cache.dataset import Dataset
from models.arrays import Floats, carry_forward
from models.errors import ModelError
from models.isps import REMOVAL_RATES, Isps, fit_isps, fit_isps_as_published
from models.isps.removal import MOST_SHIFTS
from models.isps.training import NoWaveError

PAPER_DAY_1, PAPER_DAY_170 = date(2020, 1, 22), date(2020, 7, 9)
_YEAR_DAYS = 365

PAPER = Switch(
    name="paper",
    label="Paper mode",
    help="Recovered counts at face value, the paper's window in the first wave, and no fallback.",
)
START = Day(
    name="isps_start",
    label="First day",
    help="The date of M1, where the window starts. Default: chosen from the waves.",
)
END = Day(
    name="isps_end",
    label="Last day",
    help="The date of M2, where the window ends. Default: chosen from the waves.",
)
REMOVAL_RATE = Number[float | None](
    name="removal_rate",
    symbol="g",
    label="Removal rate",
    help="Share of the infected who recover or die each day. Starts at the calibrated value.",
    default=None,
    low=REMOVAL_RATES[0],
    high=REMOVAL_RATES[1],
    step=0.001,
)
SHIFTS = Whole[int](
    name="most_shifts",
    label="Most back-shifts",
    help="Paper mode: how often recovered counts may be moved a day back at a sharp update.",
    default=MOST_SHIFTS,
    low=0,
    high=MOST_SHIFTS,
)
PARAMETERS = (RAW, PAPER, START, END, REMOVAL_RATE, SHIFTS)


@dataclass(frozen=True)
class Settings:
    """What is None is chosen from the data."""

    paper: bool = False
    start: date | None = None
    end: date | None = None
    removal_rate: float | None = None
    most_shifts: int = MOST_SHIFTS


AUTOMATIC = Settings()


@dataclass(frozen=True)
class ImpliedSize:
    """A fit whose days count from `start`. So do its cases, if it is of `one_season`."""

    start: date
    fit: Isps
    window: tuple[date, date]
    one_season: bool = False

    def date_of(self, day: int) -> date:
        return self.start + timedelta(days=int(day))

    def dated(self, values: Floats, first_day: int = 0) -> Dated:
        return Dated(self.date_of(first_day), values)

    @property
    def size(self) -> Dated:
        return self.dated(self.fit.implied_size)

    @property
    def total(self) -> Dated:
        return self.dated(self.fit.smoothed)

    @property
    def scenario_size(self) -> Dated | None:
        scenario = self.fit.scenario
        return None if scenario is None else self.dated(scenario.size, scenario.start)

    @property
    def report_delay(self) -> int | None:
        """Days by which recoveries are reported late, where they gave the removal rate."""
        calibration = self.fit.removal.calibration
        return None if calibration is None else calibration.delay


@memoised(16)
def implied_size(series: Series, raw: bool, settings: Settings = AUTOMATIC) -> ImpliedSize:
    """A seasonal series is fitted on one season, with its cases counted from that one's start."""
    series.require_waves("ISPS")
    season = None if settings.paper else _season_of_window(series, settings)
    try:
        return _implied_size(series, raw, settings, season)
    except ModelError as error:
        if season is None or settings.start or settings.end:
            raise
        began = wording.day(series.dataset.date_of(season))
        flaw = error.flaw if isinstance(error, NoWaveError) else "it has too few reports"
        raise ModelError(
            f"The season that began on {began} cannot be fitted yet: "
            f"{flaw}. For an earlier season, set the window under ISPS calibration."
        ) from None


def _implied_size(series: Series, raw: bool, settings: Settings, season: int | None) -> ImpliedSize:
    dataset = series.dataset
    first = _first_day(dataset) if settings.paper else dataset.date_of(season or 0)

    def counted(totals: Floats) -> Floats:
        earlier = np.nan_to_num(carry_forward(totals)[season - 1]) if season else 0
        return _from_day(totals, dataset.day_of(first)) - earlier

    total = counted(running_total(series, raw))
    deaths, recovered = (
        None if counts is None else counted(counts[series.row])
        for counts in (dataset.deaths, dataset.recovered)
    )
    window = None
    if settings.start or settings.end:
        m1, m2 = ((when - first).days + 1 for when in _completed(series, raw, settings))
        window = m1, m2
    population, rate = series.region.population, settings.removal_rate
    if settings.paper:
        fit = fit_isps_as_published(
            total,
            deaths,
            recovered,
            population=population,
            removal_rate=rate,
            window=window,
            most_shifts=settings.most_shifts,
        )
    else:
        fit = fit_isps(
            total,
            deaths,
            recovered,
            population=population,
            removal_rate=rate,
            window=window,
            from_zero=bool(series.counts.from_zero) and not season,
            default_rate=_default_rate(series),
        )
    start, end = (first + timedelta(day - 1) for day in (fit.regression.start, fit.regression.end))
    return ImpliedSize(first, fit, (start, end), bool(season))


def as_asked(series: Series, query: Query) -> ImpliedSize:
    """The fit under a URL's `PARAMETERS`."""
    return implied_size(series, *_read(query))


def on_any_window(series: Series, query: Query) -> ImpliedSize:
    """For the infected and the death share, which stay the same whatever the window."""
    return _on_any_window(series, *_read(query))


def calibrated(series: Series, query: Query) -> ImpliedSize | None:
    """A fit whose removal rate is left to the data, if there is one."""
    raw, settings = _read(query)
    return or_reason(lambda: _on_any_window(series, raw, replace(settings, removal_rate=None)))[0]


def calibrated_rate(series: Series, query: Query) -> float:
    found = calibrated(series, query)
    return found.fit.removal.rate if found else _default_rate(series)


def shown_window(series: Series, query: Query) -> tuple[date, date]:
    """Where a control for the window stands, even if nothing can be fitted there."""
    return _completed(series, *_read(query))


def _read(query: Query) -> tuple[bool, Settings]:
    """Whether to take raw counts, as paper mode does, and the other settings."""
    settings = Settings(
        PAPER.read(query),
        START.read(query),
        END.read(query),
        REMOVAL_RATE.read(query),
        SHIFTS.read(query),
    )
    return RAW.read(query) or settings.paper, settings


def _on_any_window(series: Series, raw: bool, settings: Settings) -> ImpliedSize:
    with suppress(ModelError):
        return implied_size(series, raw, replace(settings, start=None, end=None))
    return implied_size(series, raw, settings)


def _completed(series: Series, raw: bool, settings: Settings) -> tuple[date, date]:
    """A missing end is the automatic window's if that leaves a window, and else the series'."""
    start, end = settings.start, settings.end
    if start and end:
        if start >= end:
            raise InputError(f"The window must start before its last day, {end}.")
        return start, end
    automatic = replace(settings, start=None, end=None)
    found, _ = or_reason(lambda: implied_size(series, raw, automatic))
    if found and (start or found.window[0]) < (end or found.window[1]):
        return start or found.window[0], end or found.window[1]
    return start or series.dataset.start, end or series.as_of


def _default_rate(series: Series) -> float:
    """A case stays active for Δ days, as in HIT."""
    return min(round(1 / disease_of(series.subject).delta, 3), REMOVAL_RATES[1])


def _season_of_window(series: Series, settings: Settings) -> int | None:
    """The first day of the current season, or of the one in which a chosen window starts."""
    season, chosen = wave_start(series), settings.start or settings.end
    while season and chosen and series.dataset.day_of(chosen) < season:
        season = max(0, season - _YEAR_DAYS)
    return season or None


def _first_day(dataset: Dataset) -> date:
    """The paper's own day 1, for a series that reaches into the days which it trains on."""
    overlaps = dataset.start <= PAPER_DAY_170 and dataset.end > PAPER_DAY_1
    return PAPER_DAY_1 if overlaps else dataset.start


def _from_day(counts: Floats, day: int) -> Floats:
    return np.concatenate([np.full(max(0, -day), np.nan), counts[max(0, day) :]])
