"""How a published file is laid out, and reading it by that."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import pandas as pd

from data_cache.catalogue.columns import Dating, as_days, as_numbers, changed_layout, read_columns
from data_cache.dataset import Counts, Dataset, Region
from data_cache.errors import DataError
from data_cache.place_parts import as_states, with_parents
from data_cache.place_states import Federation
from data_cache.places import identify
from data_cache.releases.archive import Releases
from data_cache.subject import Subject

MAX_DAYS = 60 * 366
MAX_REGIONS = 500
# A stray row that belongs nowhere is no reason to go without a source.
_MOST_UNPLACED = 0.001


@dataclass(frozen=True)
class Grid:
    """A file's counts by region and day, NaN where it has no row, and the rows they came from.

    `periods` are the days that can have a count: all, or the last of each week.
    """

    regions: list[Region]
    counts: Counts
    periods: range
    first_day: int
    rows: pd.DataFrame
    folder: Path


@dataclass(frozen=True, kw_only=True)
class Feed:
    """The columns of a file with a row for each region and period."""

    # Several names where the publisher has renamed the column.
    date: str | tuple[str, ...]
    dating: Dating = "day"
    count: str
    deaths: str | None = None
    running_totals: bool = False
    # The day of publication, in a file that holds every release.
    release: str | None = None
    # Only rows with these values are read.
    where: Mapping[str, str] = field(default_factory=dict)
    # Whether the rows of one region and period are parts, such as subtypes.
    adds_up: bool = False
    # Earlier rows are left out.
    first_year: int = 1

    # A column of names, or else the name of the only region.
    region: str | None = None
    only_region: str = ""
    code: str | None = None
    states_of: Federation | None = None
    # The regions that sum others, unless they are known by name, as World is.
    totals: tuple[str, ...] = ()
    population: str | None = None
    # A column of the count for so many people, from which the population follows.
    incidence: tuple[str, float] | None = None

    # For the traps that need code: more columns to read, and steps before and after the grid.
    other_columns: tuple[str, ...] = ()
    mend_rows: Callable[[pd.DataFrame, Path], pd.DataFrame] | None = None
    mend_grid: Sequence[Callable[[Grid], Grid]] = ()


def read_feed(path: Path, feed: Feed, subject: Subject) -> Dataset:
    rows = _rows(path, feed)
    if subject.cadence == "weekly":
        rows = _whole_weeks(path, rows, subject)
    counted = rows[rows["count"].notna()]
    if counted.empty:
        raise DataError(f"{path.name} has no counts in its column {feed.count}.")
    first, last = int(counted["day"].min()), int(counted["day"].max())
    rows = rows[rows["day"].between(first, last)]
    names = sorted(counted["region"].unique())
    if last - first > MAX_DAYS or len(names) > MAX_REGIONS:
        raise changed_layout(path, f"has {len(names):,} regions over {last - first + 1:,} days")
    rows = rows.assign(row=pd.Index(names).get_indexer(rows["region"]), day=rows["day"] - first)
    reports = _one_for_each_period(path, rows[rows["row"] >= 0], feed)
    end = max(last, int(reports["released"].max())) if feed.release else last
    if end - first > MAX_DAYS:
        raise changed_layout(path, f"has a release dated {date.fromordinal(end)}")
    shape = len(names), end - first + 1

    releases = None
    if feed.release:
        released = reports["released"] - first
        releases = Releases.of(reports["row"], reports["day"], released, reports["count"])
        reports = reports.sort_values("released").drop_duplicates(["row", "day"], keep="last")
    periods = range(0, shape[1], subject.period_days)
    regions = _regions(rows, names, feed)
    grid = Grid(regions, _spread(reports, "count", shape), periods, first, rows, path.parent)
    for mend in feed.mend_grid:
        grid = mend(grid)

    def totals(counts: Counts) -> Counts:
        if feed.running_totals:
            return counts
        return np.where(np.isnan(counts), np.nan, np.nancumsum(counts, axis=1))

    return Dataset(
        key=path.stem,
        start=date.fromordinal(first),
        title=path.name,
        regions=with_parents(grid.regions),
        totals=totals(grid.counts),
        deaths=totals(_spread(reports, "deaths", shape)) if feed.deaths else None,
        summed=not feed.running_totals,
        subject=subject,
        releases=releases,
    )


def _rows(path: Path, feed: Feed) -> pd.DataFrame:
    numbers = {"count": feed.count, "deaths": feed.deaths, "population": feed.population}
    numbers["incidence"] = feed.incidence[0] if feed.incidence else None
    texts = {"region": feed.region, "code": feed.code, "released": feed.release}
    texts |= {name: name for name in feed.other_columns}
    wanted: dict[str, Sequence[str]] = {k: [name] for k, name in (texts | numbers).items() if name}
    wanted["day"] = [feed.date] if isinstance(feed.date, str) else feed.date
    rows = read_columns(path, wanted, feed.where, optional=("population", "incidence"))
    if not feed.region:
        rows["region"] = feed.only_region
    unplaced = (rows["day"] == "") | (rows["region"] == "")
    if unplaced.mean() > _MOST_UNPLACED:
        raise changed_layout(path, f"has {unplaced.sum():,} rows without a date or a region")
    rows = rows[~unplaced]

    rows["day"] = as_days(path, rows["day"], feed.dating)
    rows = rows[rows["day"] >= date(feed.first_year, 1, 1).toordinal()]
    if feed.release:
        rows["released"] = as_days(path, rows["released"])
    for key in numbers.keys() & set(rows):
        rows[key] = as_numbers(path, rows[key])
    return feed.mend_rows(rows, path) if feed.mend_rows else rows


def _whole_weeks(path: Path, rows: pd.DataFrame, subject: Subject) -> pd.DataFrame:
    """Without the newest week if that is still running: its count would read as a fall."""
    if len(strays := rows["day"][(rows["day"] - 1) % 7 != subject.week_ends_on]):
        stray = date.fromordinal(int(strays.iloc[0]))
        raise changed_layout(path, f"has a week that ends on {stray}, a {stray:%A}")
    newest, today = rows["day"].max(), datetime.now(UTC).toordinal()
    return rows[rows["day"] < newest] if newest - 7 < today <= newest else rows


def _one_for_each_period(path: Path, rows: pd.DataFrame, feed: Feed) -> pd.DataFrame:
    period = ["row", "day", "released"] if feed.release else ["row", "day"]
    if feed.adds_up:
        return rows.groupby(period)[["count"]].sum(min_count=1).reset_index()
    rows = rows.drop_duplicates([*period, "count"])
    if len(twice := rows[rows.duplicated(period)]):
        raise changed_layout(path, f"gives {twice['region'].iloc[0][:60]} two counts for one date")
    return rows


def _spread(reports: pd.DataFrame, column: str, shape: tuple[int, int]) -> Counts:
    counts = np.full(shape, np.nan)
    counts[reports["row"], reports["day"]] = reports[column]
    return counts


def _regions(rows: pd.DataFrame, names: list[str], feed: Feed) -> list[Region]:
    codes = rows.groupby("region")["code"].first() if feed.code else pd.Series(dtype=str)
    people = _populations(rows, feed)
    regions = []
    for name in names:
        code = codes.get(name) or None
        if code and feed.states_of:
            code = code.zfill(2)  # Lost whenever a publisher's tool takes codes for numbers.
        region = Region(name, name, code) if feed.states_of else identify(name, code)
        if region.kind == "country":
            region = replace(region, name=identify(region.aliases[0]).name)
        kind = "aggregate" if name in feed.totals else region.kind
        regions.append(replace(region, kind=kind, source_code=code, population=people.get(name)))
    found = as_states(regions, feed.states_of) if feed.states_of else regions
    taken = [region.name for region in found]
    return [r if taken.count(r.name) == 1 else replace(r, name=r.source_name) for r in found]


def _populations(rows: pd.DataFrame, feed: Feed) -> dict[str, float]:
    if "population" in rows:
        people = rows.sort_values("day").groupby("region")["population"].last()
    elif feed.incidence and "incidence" in rows:
        # Incidences are rounded, so the highest is the most exact.
        rated = rows[rows["incidence"] > 0].sort_values(["incidence", "day"])
        highest = rated.groupby("region").last()
        people = (highest["count"] / highest["incidence"] * feed.incidence[1]).round()
    else:
        return {}
    return {str(name): float(number) for name, number in people.items() if number > 0}
