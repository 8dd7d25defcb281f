"""A source's own history, built from the copies that were fetched."""

from dataclasses import replace
from datetime import date

import numpy as np

from data_cache.dataset import Counts, Dataset
from data_cache.releases.archive import Releases


def with_release(old: Dataset, new: Dataset, released_on: date) -> Dataset:
    """`new` with the releases of `old`, and with what it changes as the release of `released_on`.

    A file that brings its own releases keeps those. A second change on one day replaces the first.
    """
    if new.releases:
        return new
    rows = {region.name: row for row, region in enumerate(new.regions)}
    new_row = np.array([rows.get(region.name, -1) for region in old.regions])
    shift, today = new.day_of(old.start), new.day_of(released_on)
    first_seen = old.day_of(old.fetched_at.date() if old.fetched_at else old.end)

    def continued(past: Releases | None, before: Counts | None, now: Counts) -> Releases | None:
        if before is None:
            return None
        past = past or _single_release(before, first_seen)
        row, day, released = new_row[past.row], past.day + shift, past.released + shift
        kept = (row >= 0) & (day >= 0) & (released < today)
        counts = _new_counts(now)
        listed = ~np.isnan(counts)
        inside = kept & (day < new.days)
        listed[row[inside], day[inside]] = True
        now_row, now_day = np.nonzero(listed)
        return Releases.of(
            np.append(row[kept], now_row),
            np.append(day[kept], now_day),
            np.append(released[kept], np.full(len(now_row), today)),
            np.append(past.count[kept], counts[listed]),
            [published for published in past.published + shift if published < today],
        )

    releases = continued(old.releases, old.totals, new.totals)
    if new.deaths is None:
        return replace(new, releases=releases)
    death_releases = continued(old.death_releases, old.deaths, new.deaths)
    return replace(new, releases=releases, death_releases=death_releases)


def _single_release(totals: Counts, released: int) -> Releases:
    counts = _new_counts(totals)
    row, day = np.nonzero(~np.isnan(counts))
    return Releases.of(row, day, np.full(len(row), released), counts[row, day])


def _new_counts(totals: Counts) -> Counts:
    """Each report's rise on the report before it."""
    row, day = np.nonzero(~np.isnan(totals))
    reported = totals[row, day]
    before = np.where(np.diff(row, prepend=-1) == 0, np.roll(reported, 1), 0)
    counts = np.full(totals.shape, np.nan)
    counts[row, day] = reported - before
    return counts
