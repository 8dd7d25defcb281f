"""The regions of a file, with the codes, populations and positions that it gives them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from data_cache.dataset import Counts, Region
from data_cache.place_parts import placed
from data_cache.places import identify_all
from data_cache.reader import vocabulary
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import MAX_POPULATION, ReadError
from data_cache.reader.place_columns import find_code_column, holds_codes, names_parts_of_country
from data_cache.reader.plan import Plan
from data_cache.reader.rows import Rows
from data_cache.reader.table import Column
from data_cache.reader.text import is_missing


def describe_regions(
    plan: Plan,
    rows: Rows,
    names: dict[int, str],
    population: Column | None,
    totals: Counts | None = None,
) -> tuple[Region, ...]:
    """A region for each of `names`, which are keyed by their number in `rows`."""
    in_rows = plan.layout.shape != "wide by region"
    codes = _codes(plan, rows) if in_rows else {}
    people = _populations(plan, rows, population) if in_rows and population else {}
    positions = _positions(plan, rows) if in_rows else {}
    if plan.options.population is not None:
        if len(names) > 1:
            raise ReadError(
                f"--population is for a file with one region, and this one has {len(names):,}. "
                "Add a column named population instead.",
                "population",
            )
        people = dict.fromkeys(names, float(plan.options.population))

    identified = identify_all(list(names.values()), [codes.get(number) for number in names])
    regions = []
    coded = _names_series(plan, rows) and plan.region is not None and holds_codes(plan.region)
    within_country = plan.region is not None and names_parts_of_country(plan.region)
    for number, region in zip(names, identified, strict=True):
        if within_country and region.kind == "country":
            region = Region(region.source_name, region.source_name, codes.get(number))
        if region.kind == "area" and len(names) > 1 and vocabulary.TOTALS.is_all_of(region.name):
            region = replace(region, kind="aggregate")
        if number in positions and region.latitude is None:
            region = replace(region, latitude=positions[number][0], longitude=positions[number][1])
        code = codes.get(number) or (names[number] if coded else None)
        people_there = people.get(number, region.population)
        regions.append(replace(region, population=people_there, source_code=code))
    return _with_unique_names(placed(regions, totals))


def _with_unique_names(regions: Sequence[Region]) -> tuple[Region, ...]:
    named: dict[str, Region] = {}
    for region in regions:
        name, number = region.name, 1
        while name.casefold() in named:
            number += 1
            name = f"{region.name} ({number})"
        named[name.casefold()] = replace(region, name=name)
    return tuple(named.values())


def describing_columns(plan: Plan, rows: Rows) -> list[Column | None]:
    """Those that give the regions' codes and positions."""
    return [_code_column(plan, rows), *_axes(plan)] if plan.layout.shape != "wide by region" else []


def _names_series(plan: Plan, rows: Rows) -> bool:
    """Once a region is split, as by disease, its code no longer names one series."""
    whole = plan.region is not None and rows.names is plan.region.names
    return whole and plan.layout.shape != "wide by region"


def _code_column(plan: Plan, rows: Rows) -> Column | None:
    if plan.region is None or not _names_series(plan, rows):
        return None
    used = np.zeros(len(plan.table.lines), bool)
    used[rows.at] = True
    return find_code_column(plan.spare_columns(), plan.region, used)


def _codes(plan: Plan, rows: Rows) -> dict[int, str]:
    if not (column := _code_column(plan, rows)):
        return {}
    labels, codes = column.labels
    pairs = np.sort(pd.unique(rows.region * len(labels) + codes[rows.at]))
    return {
        int(region): labels[code]
        for region, code in zip(*np.divmod(pairs, len(labels)), strict=True)
        if labels[code] in ("NA", "ND") or not is_missing(labels[code])
    }


def _numbers(plan: Plan, rows: Rows, column: Column) -> Counts:
    """A description that cannot be read is no reason to refuse the counts."""
    try:
        return parse_numbers([column], plan.options.decimal, plan.neighbours).values[rows.at, 0]
    except ReadError:
        return np.full(len(rows.at), np.nan)


def _populations(plan: Plan, rows: Rows, column: Column) -> dict[int, float]:
    """Parts add up, unless they all repeat the population of the whole."""
    people = pd.Series(_numbers(plan, rows, column)).groupby([rows.region, rows.part]).max()
    parts = people.dropna().droplevel(1).rename_axis("region").reset_index(name="people")
    sums = parts.drop_duplicates().groupby("region")["people"].sum()
    sums = sums[(sums >= 1) & (sums <= MAX_POPULATION)]
    return dict(zip(sums.index.tolist(), sums.tolist(), strict=True))


def _axes(plan: Plan) -> list[Column | None]:
    return [
        next((column for column in plan.spare_columns() if terms.is_all_of(column.name)), None)
        for terms in (vocabulary.LATITUDE, vocabulary.LONGITUDE)
    ]


def _positions(plan: Plan, rows: Rows) -> dict[int, tuple[float, float]]:
    axes = _axes(plan)
    if not (axes[0] and axes[1]):
        return {}
    north, east = _numbers(plan, rows, axes[0]), _numbers(plan, rows, axes[1])
    known = (np.abs(north) <= 90) & (np.abs(east) <= 180) & ((north != 0) | (east != 0))
    middle = (
        pd.DataFrame({"north": north, "east": east})[known].groupby(rows.region[known]).median()
    )
    return {number: (float(lat), float(lon)) for number, lat, lon in middle.itertuples()}
