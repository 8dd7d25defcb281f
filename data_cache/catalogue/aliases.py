"""Joining the regions that a source has renamed."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from data_cache.dataset import Counts, Dataset, Region
from data_cache.fingerprint import fingerprinted
from data_cache.releases.archive import Releases


def joined(dataset: Dataset, aliases: Mapping[str, str]) -> Dataset:
    """`dataset` with the regions that `aliases` give one name made one. Old names still find it.

    New counts add up. Of running totals, those that are reported on a day add up, so that a total
    which goes on under its new name is not counted twice.
    """
    wanted = {_folded(old): new for old, new in aliases.items()}
    known = {_folded(n): r.name for r in dataset.regions for n in (r.source_name, r.name)}
    members: dict[str, list[int]] = {}
    for row, region in enumerate(dataset.regions):
        new = wanted.get(_folded(region.source_name)) or wanted.get(_folded(region.name))
        name = known.get(_folded(new), new) if new else region.name
        # A change of letter case alone is a renaming too.
        members.setdefault(new if new and name == region.name else name, []).append(row)
    if list(members) == [region.name for region in dataset.regions]:
        return dataset
    groups = list(members.values())

    def together(totals: Counts) -> Counts:
        return np.array([_one_row(totals[rows], dataset.summed) for rows in groups])

    def with_releases(
        totals: Counts | None, releases: Releases | None
    ) -> tuple[Counts | None, Releases | None]:
        if totals is None:
            return None, None
        if releases is None:
            return together(totals), None
        return together(totals), _joined_releases(releases, groups, dataset)

    totals, releases = with_releases(dataset.totals, dataset.releases)
    deaths, death_releases = with_releases(dataset.deaths, dataset.death_releases)
    assert totals is not None
    renamed = {dataset.regions[row].name: name for name, rows in members.items() for row in rows}
    before = [replace(r, parent=renamed.get(r.parent or "")) for r in dataset.regions]
    regions = (
        _one_region(name, [before[row] for row in rows], dataset.totals[rows])
        for name, rows in members.items()
    )
    return fingerprinted(
        replace(
            dataset,
            regions=tuple(regions),
            totals=totals,
            releases=releases,
            deaths=deaths,
            death_releases=death_releases,
            recovered=None if dataset.recovered is None else together(dataset.recovered),
        )
    )


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _one_region(name: str, regions: list[Region], totals: Counts) -> Region:
    """The region that has the name already, or else the first, with what only the others know."""
    first, *others = sorted(regions, key=lambda region: region.name != name)
    for other in others:
        first = replace(first, population=first.population or other.population)
        if first.latitude is None:
            first = replace(first, latitude=other.latitude, longitude=other.longitude)
    if len(regions) > 1 and _count_side_by_side(totals):
        people = [region.population or 0 for region in regions]
        first = replace(first, population=sum(people) if all(people) else None)
    names = (n for region in regions for n in (region.name, region.source_name, *region.aliases))
    return replace(first, name=name, aliases=tuple(n for n in dict.fromkeys(names) if n != name))


def _count_side_by_side(totals: Counts) -> bool:
    """Whether two have new cases on one day, as merged regions do and a renamed one does not."""
    rising = pd.DataFrame(totals).ffill(axis=1).fillna(0).to_numpy()
    return bool(((np.diff(rising, axis=1, prepend=0) > 0).sum(axis=0) > 1).any())


def _one_row(totals: Counts, summed: bool) -> Counts:
    if len(totals) == 1:
        return np.asarray(totals[0])
    standing = pd.DataFrame(totals).ffill(axis=1).to_numpy() if summed else totals
    return np.where(np.isnan(totals).all(axis=0), np.nan, np.nansum(standing, axis=0))


def _joined_releases(releases: Releases, groups: list[list[int]], dataset: Dataset) -> Releases:
    parts = []
    for new_row, rows in enumerate(groups):
        own = np.isin(releases.row, rows)
        row, day = releases.row[own], releases.day[own]
        released, count = releases.released[own], releases.count[own]
        if len(rows) == 1:
            parts.append((np.full(len(day), new_row), day, released, count))
            continue
        # Each release is joined whole, as the file of that day would have been.
        of_group = Releases.of(np.searchsorted(rows, row), day, released, count)
        days = np.unique(day[day < dataset.days])
        for release in np.unique(released):
            known = of_group.until(release).totals((len(rows), dataset.days))
            totals = pd.Series(_one_row(known, dataset.summed)[days])
            counts = (totals - totals.ffill().shift().fillna(0)).to_numpy()
            parts.append((np.full(len(days), new_row), days, np.full(len(days), release), counts))
    row, day, released, count = map(np.concatenate, zip(*parts, strict=True))
    return Releases.of(row, day, released, count, releases.published)
