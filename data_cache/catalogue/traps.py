"""What the published files need beyond naming their columns.

Every rule judges a period by that period and earlier ones, so that later rows change no past count.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from data_cache.catalogue.columns import as_numbers, changed_layout, read_columns
from data_cache.catalogue.feed import Grid
from data_cache.dataset import Counts, Region
from data_cache.errors import DataError
from data_cache.place_parts import as_states
from data_cache.place_states import FIRST_US_TERRITORY, UNITED_STATES
from data_cache.places import identify

US_LOCATIONS = "locations.csv"

# After a count this small, a week of none is likelier than a week without a report.
_SMALL_COUNT = 10
_LONGEST_RUN_OF_ZEROS = 52
# A sum is unknown when its missing parts made up more than this share of their latest counts.
_MOST_MISSING = 1 / 3
_WEEKS_UNTIL_GONE = 4
_UK_NATIONS = {
    "England": (52.6, -1.5),
    "Northern Ireland": (54.6, -6.7),
    "Scotland": (56.8, -4.2),
    "Wales": (52.3, -3.7),
}


def zeros_after_small_counts(grid: Grid) -> Grid:
    """For a file that omits both zeros and the weeks that a country did not report."""
    counts = grid.counts.copy()
    last_count, silence = np.full(len(counts), np.inf), np.zeros(len(counts))
    for day in grid.periods:
        absent = np.isnan(counts[:, day])
        last_count = np.where(absent, last_count, counts[:, day])
        silence = np.where(absent, silence + 1, 0)
        counts[absent & (last_count <= _SMALL_COUNT) & (silence <= _LONGEST_RUN_OF_ZEROS), day] = 0
    return replace(grid, counts=counts)


def zeros_where_the_total_is_met(grid: Grid) -> Grid:
    """A state without a row had no cases, if the others add up to the national count."""
    is_total = np.array([region.kind == "aggregate" for region in grid.regions])
    if is_total.sum() != 1:
        return grid
    met = np.nansum(grid.counts[~is_total], axis=0) >= grid.counts[is_total][0]
    return replace(grid, counts=np.where(np.isnan(grid.counts) & met, 0, grid.counts))


def us_populations(grid: Grid) -> Grid:
    """The hub's yearly estimates. Without its table, those of the census stand."""
    path, people = grid.folder / US_LOCATIONS, {}
    with suppress(DataError):
        table = read_columns(path, {"code": ["location"], "people": ["population"]}, {})
        numbers = as_numbers(path, table["people"])
        people = {c.zfill(2): n for c, n in zip(table["code"], numbers, strict=True) if n > 0}
    regions = [replace(r, population=people.get(r.code, r.population)) for r in grid.regions]
    return replace(grid, regions=regions)


def counties_by_state(rows: pd.DataFrame, path: Path) -> pd.DataFrame:
    """The state ends a county's name. The file's codes are unreliable."""
    if not rows["region"].str.contains(",").any():
        raise changed_layout(path, "has no names like “Adams, Colorado”")
    return rows.assign(region=rows["region"].str.rpartition(",")[2].str.strip())


def every_us_state_and_day(grid: Grid) -> Grid:
    """For a file that has rows only where there were cases. Adds the national total."""
    listed = {region.name for region in grid.regions}
    without_cases = [
        Region(state.name, state.name)
        for state in UNITED_STATES.states
        if state.number < FIRST_US_TERRITORY and state.name not in listed
    ]
    added = as_states([*without_cases, Region("US", "US")], UNITED_STATES)
    counts = np.pad(np.nan_to_num(grid.counts), ((0, len(added)), (0, 0)))
    counts[-1] = counts.sum(axis=0)
    return replace(grid, regions=[*grid.regions, *added], counts=counts)


def flunet_weeks(tested: str) -> Callable[[pd.DataFrame, Path], pd.DataFrame]:
    """One count for each country and week, where the column `tested` has the specimens."""

    def mend(rows: pd.DataFrame, path: Path) -> pd.DataFrame:
        none_positive = rows["count"].isna() & (as_numbers(path, rows[tested]) > 0)
        rows = rows.assign(count=rows["count"].mask(none_positive, 0))
        # A country's name has changed over the years; its code has not.
        place = rows["code"].where(rows["code"] != "", rows["region"])
        rows["region"] = rows.sort_values("day").groupby(place)["region"].transform("last")
        is_ambiguous = place.groupby(rows["region"]).transform("nunique") > 1
        rows["region"] = rows["region"].mask(is_ambiguous, rows["region"] + " (" + place + ")")
        week = ["region", "code", "day"]
        origins = rows.groupby([*week, "ORIGIN_SOURCE"])["count"].max().reset_index()
        # A row of undefined origin can repeat the sentinel and non-sentinel ones.
        origins["undefined"] = origins["ORIGIN_SOURCE"] == "NOTDEFINED"
        either = origins.groupby([*week, "undefined"])["count"].sum(min_count=1)
        return either.groupby(week).max().reset_index()

    return mend


def united_kingdom_from_its_nations(grid: Grid) -> Grid:
    """FluNet lists the four nations, under the codes X09 to X12, like countries."""
    kingdom, regions, nations = identify("United Kingdom"), list(grid.regions), []
    for row, region in enumerate(regions):
        name = region.source_name.rpartition(",")[2].strip()
        if name in _UK_NATIONS:
            north, east = _UK_NATIONS[name]
            nation = replace(region, name=name, kind="province", parent=kingdom.name, aliases=())
            regions[row] = replace(nation, latitude=north, longitude=east)
            nations.append(row)
    if not nations:
        return grid
    counts = grid.counts.copy()
    if kingdom.name not in (names := [region.name for region in regions]):
        regions.append(kingdom)
        counts = np.pad(counts, ((0, 1), (0, 0)), constant_values=np.nan)
    row = [*names, kingdom.name].index(kingdom.name)
    counts[row] = np.where(np.isnan(counts[row]), _sum(counts[nations], grid.periods), counts[row])
    return replace(grid, regions=regions, counts=counts)


def world_total(grid: Grid) -> Grid:
    countries = [region.parent is None for region in grid.regions]
    counts = np.vstack([grid.counts, _sum(grid.counts[countries], grid.periods)])
    return replace(grid, regions=[*grid.regions, identify("World")], counts=counts)


def _sum(parts: Counts, periods: range) -> Counts:
    """The sum of whoever reported, unless so much is missing that it would read as a fall."""
    weekly = parts[:, periods]
    latest = pd.DataFrame(weekly).ffill(axis=1, limit=_WEEKS_UNTIL_GONE).fillna(0).to_numpy()
    missing = (latest * np.isnan(weekly)).sum(axis=0)
    too_much = (missing > _MOST_MISSING * latest.sum(axis=0)) & (missing > _SMALL_COUNT)
    total = np.full(parts.shape[1], np.nan)
    unknown = too_much | np.isnan(weekly).all(axis=0)
    total[periods] = np.where(unknown, np.nan, np.nansum(weekly, axis=0))
    return total
