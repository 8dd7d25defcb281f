"""The results as tables, which the command and the API both serve."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from analysis import parameters as p
from analysis import rt
from analysis.cases import cases
from analysis.errors import InputError
from analysis.forecast.tables import TARGET, forecast_table, hub_table, hubverse_table
from analysis.indicators import indicators
from analysis.nowcast.remarks import remarks
from analysis.nowcast.table import nowcast_table
from analysis.parameter_kinds import Parameter, Query
from analysis.regions import find, reporting
from analysis.replay import Replay, replay_all
from analysis.seasons import SeasonLevel
from analysis.series import Series, cut
from analysis.status import Status, recent_crossings
from analysis.subject import measures, viewed, with_defaults
from data_cache.dataset import Dataset
from models.arrays import last_true
from models.errors import ModelError
from models.rates import interval


@dataclass(frozen=True)
class Selection:
    """Some rows of `dataset`, which is `whole` cut at the as-of date. `tell` takes side remarks."""

    whole: Dataset
    dataset: Dataset
    rows: Sequence[int]
    query: Query
    tell: Callable[[str], object]

    @classmethod
    def of(
        cls, whole: Dataset, names: Sequence[str], query: Query, tell: Callable[[str], object]
    ) -> "Selection":
        source, whole = whole, viewed(whole, query)
        if whole.subject.measure not in measures(source):
            tell(f"The counts that were read are taken to be {whole.subject.measure}.")
        query = with_defaults(whole, query)
        dataset = cut(whole, p.AS_OF.read(query))
        rows = list(dict.fromkeys(find(dataset, name) for name in names)) or reporting(dataset)
        return cls(whole, dataset, rows, query, tell)

    def __iter__(self) -> Iterator[Series]:
        return (Series(self.dataset, row) for row in self.rows)

    def replay(self) -> Replay:
        settings = p.DELTA.read(self.query), p.THRESHOLD.read(self.query)
        return replay_all(self.whole, *settings, self.dataset.end)

    def tell_caveats(self) -> None:
        """Say where the counts are incomplete, or later than the as-of date."""
        caveats = remarks(self.dataset, self.rows)
        # Raw counts are not corrected, so only the remark on revised counts, the first, holds.
        for caveat in caveats[: int(self.dataset.revised)] if p.RAW.read(self.query) else caveats:
            self.tell(caveat)


@dataclass(frozen=True)
class Table:
    """`columns` gives the JSON type of each column that `build` makes.

    `formats` builds the table in others' layouts, each under its name for `--format`.
    """

    name: str
    summary: str
    parameters: tuple[Parameter[Any], ...]
    columns: Mapping[str, str]
    build: Callable[[Selection], pd.DataFrame]
    formats: Mapping[str, Callable[[Selection], pd.DataFrame]] = field(
        default_factory=dict, compare=False
    )

    def builder(self, form: str) -> Callable[[Selection], pd.DataFrame]:
        """CSV and JSON are spellings of the table's own layout."""
        if form not in ("csv", "json", *self.formats):
            raise InputError(f"Format (format) must be {' or '.join(self.formats)}, not “{form}”.")
        return self.formats.get(form, self.build)


def _days(start: date, count: int) -> np.ndarray[Any, Any]:
    return (np.datetime64(start) + np.arange(count)).astype(str)


def _daily(selection: Selection, columns: Callable[[Series], Mapping[str, Any]]) -> pd.DataFrame:
    """A row for each region and each day from its first report."""
    days = _days(selection.dataset.start, selection.dataset.days)
    frames = [
        pd.DataFrame({"region": series.region.name, "date": days, **columns(series)})[
            series.counts.last_report >= 0
        ]
        for series in selection
    ]
    if not frames:
        raise ModelError(f"No region has reported by {selection.dataset.end}.")
    return pd.concat(frames, ignore_index=True)


def _regions(selection: Selection) -> pd.DataFrame:
    names = ("source_name", "code", "kind", "population", "latitude", "longitude", "simulated")
    regions = [series.region for series in selection]
    columns = {name: [getattr(region, name) for region in regions] for name in names}
    return pd.DataFrame({"region": [region.name for region in regions]} | columns)


def _cases(selection: Selection) -> pd.DataFrame:
    def columns(series: Series) -> dict[str, Any]:
        result, notes = cases(series), np.full(series.dataset.days, "", object)
        for change in result.changes:
            days = slice(
                series.dataset.day_of(change.first_day), series.dataset.day_of(change.day) + 1
            )
            notes[days] += f"; {change.reason}"
        return {
            # A running sum of rates means nothing.
            "reported_total": np.nan if series.dataset.subject.is_rate else series.totals,
            "reported_new": result.reported.values,
            "adjusted_new": result.adjusted.values,
            "note": [note[2:] or None for note in notes],
            "set_aside": series.counts.set_aside,
            "period_total": series.counts.period_total,
        }

    return _daily(selection, columns)


def _indicators(selection: Selection) -> pd.DataFrame:
    if selection.dataset.subject.is_rate:
        selection.tell("Holders and infections need counts, and this series is a rate.")

    def columns(series: Series) -> dict[str, Any]:
        result = indicators(series, p.DELTA.read(selection.query), p.RAW.read(selection.query))
        return {
            "holders": result.holders.value.values,
            "infections": result.infections.values,
            "daily_rate": result.daily_rate.values,
            "total_rate": result.total_rate.value.values,
            "mode": result.modes,
            "holders_low": result.holders.low.values,
            "holders_high": result.holders.high.values,
            "total_rate_low": result.total_rate.low.values,
            "total_rate_high": result.total_rate.high.values,
        }

    return _daily(selection, columns)


def _rt(selection: Selection) -> pd.DataFrame:
    if selection.dataset.subject.is_rate:
        selection.tell("Cori's Rt needs counts, and this series is a rate.")

    def columns(series: Series) -> dict[str, Any]:
        result = rt.reproduction(series, p.RAW.read(selection.query), selection.query)
        return {
            "rt_activity": result.activity.values,
            "rt_cori": result.cori.value.values,
            "rt_cori_low": result.cori.low.values,
            "rt_cori_high": result.cori.high.values,
            "growth_rate": result.growth_rate.values,
        }

    return _daily(selection, columns)


def _status(selection: Selection) -> pd.DataFrame:
    replay, rows = selection.replay(), np.array(selection.rows, int)
    status = replay.status[rows]
    shown = np.zeros(status.shape, bool)
    if p.HISTORY.read(selection.query):
        shown = replay.evidence.age[rows] >= 0
    shown[:, -1] = True
    place, day = np.nonzero(shown)
    cells = rows[place], day
    since = last_true(np.diff(status, axis=1, prepend=-1) != 0)[shown]
    rate = np.where(status[shown] < Status.TOO_FEW_CASES, replay.evidence.total_rate[cells], np.nan)
    low, high = interval(rate, replay.evidence.error[cells])
    recent = status[shown] != Status.NO_RECENT_DATA
    days = _days(replay.start, status.shape[1]).astype(object)
    reported = replay.evidence.weekly_reported[cells].astype(float).round(2)
    levels = np.array([each.label or None for each in SeasonLevel], object)
    names = np.array([(region.name, region.source_name) for region in replay.regions], object)
    return pd.DataFrame(
        {
            "region": names[cells[0], 0],
            "source_name": names[cells[0], 1],
            "date": days[day],
            "status": np.array([each.label for each in Status], object)[status[shown]],
            "total_rate": rate,
            "since": days[since],
            "total_rate_low": low,
            "total_rate_high": high,
            "weekly_cases": np.where(recent, replay.evidence.weekly_cases[cells], np.nan),
            "surge_chance": replay.evidence.surge_chance[cells].astype(float).round(3),
            "unusual": replay.evidence.unusual[cells],
            "level": levels[replay.evidence.level[cells]],
            "weekly_reported": np.where(recent, reported, np.nan),
        }
    )


def _crossings(selection: Selection) -> pd.DataFrame:
    rows = [
        (c.region.name, str(c.known_on), str(c.infection_day), c.direction, c.total_rate)
        for c in recent_crossings(selection.replay(), selection.rows)
    ]
    return pd.DataFrame(
        rows, columns=["region", "known_on", "infection_day", "direction", "total_rate"]
    )


def _nowcast(selection: Selection) -> pd.DataFrame:
    return nowcast_table(selection.dataset, selection.rows, p.HISTORY.read(selection.query))


def hub_forecast(selection: Selection) -> pd.DataFrame:
    """Weekly totals in the layout of the European hub."""
    return hub_table(selection)


def _typed(text: str, numbers: str) -> dict[str, str]:
    return dict.fromkeys(text.split(), "string") | dict.fromkeys(numbers.split(), "number")


REGIONS = Table(
    "regions",
    "The regions of a source, with their codes.",
    (),
    _typed("region source_name code kind", "population latitude longitude")
    | {"simulated": "boolean"},
    _regions,
)
CASES = Table(
    "cases",
    "Reported and adjusted counts, with each change explained.",
    (),
    _typed("region date note", "reported_total reported_new adjusted_new set_aside period_total"),
    _cases,
)
INDICATORS = Table(
    "indicators",
    "H, I, γ and Γ, by the day that they describe.",
    (p.DELTA, p.RAW),
    _typed(
        "region date mode",
        "holders infections daily_rate total_rate "
        "holders_low holders_high total_rate_low total_rate_high",
    ),
    _indicators,
)
RT = Table(
    "rt",
    "Reproduction numbers and the daily growth rate.",
    (p.RAW, *rt.PARAMETERS),
    _typed("region date", "rt_activity rt_cori rt_cori_low rt_cori_high growth_rate"),
    _rt,
)
STATUS = Table(
    "status",
    "Each region's status on the as-of date.",
    (p.DELTA, p.THRESHOLD, p.HISTORY),
    _typed(
        "region source_name date status since level",
        "total_rate total_rate_low total_rate_high weekly_cases surge_chance weekly_reported",
    )
    | {"unusual": "boolean"},
    _status,
)
CROSSINGS = Table(
    "crossings",
    "The days on which alerts started and ended.",
    (p.DELTA, p.THRESHOLD),
    _typed("region known_on infection_day direction", "total_rate"),
    _crossings,
)
NOWCAST = Table(
    "nowcast",
    "Quantiles of what recent seven-day totals will become, once late reports are in.",
    (p.HISTORY,),
    _typed("region source_name as_of date", "reported level value"),
    _nowcast,
)
FORECAST = Table(
    "forecast",
    "Quantiles of the counts to come: for four weeks, or for a monthly series' next months.",
    (p.MODEL, TARGET),
    _typed("region date period", "quantile value peak_passed"),
    forecast_table,
    {"hub": hub_forecast, "hubverse": hubverse_table},
)
