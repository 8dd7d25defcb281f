"""Reports from several releases, as the record of what each release changed."""

from dataclasses import replace

import numpy as np
import pandas as pd

from data_cache.reader.assembly import Reports
from data_cache.reader.options import Counting
from data_cache.reader.table import Mask
from data_cache.releases.archive import Releases

# A file in which so many repeated counts are unchanged gives every count in every release.
_UNCHANGED_SHARE = 0.2


def accumulated(reports: Reports) -> Reports:
    """Additions to counts, as the counts that they lead to."""
    cells = np.cumsum(~np.roll(reports.restated(), 1))
    sums = pd.Series(reports.value).groupby(cells).cumsum()
    running = replace(reports, value=np.asarray(sums, np.float64))
    return running.where(~running.superseded())


def with_withdrawals(reports: Reports) -> Reports:
    """New counts, with a zero for each that a later release no longer lists.

    That holds where releases restate everything but omit their zeros, and only between the first
    and last day that the release covers. Elsewhere, a count that is not repeated still stands.
    """
    restated = reports.restated()
    unchanged = restated & (reports.value == np.roll(reports.value, -1))
    if reports.release is None or not reports.value.all():
        return reports
    if unchanged.sum() <= _UNCHANGED_SHARE * restated.sum():
        return reports
    covered = pd.Series(reports.day).groupby(reports.release).agg(["min", "max"])
    last = reports.where(~restated & (reports.release < covered.index[-1]))
    following = np.searchsorted(covered.index.to_numpy(), np.asarray(last.release), side="right")
    first_day, last_day = covered.to_numpy()[following].T
    release = covered.index.to_numpy()[following]
    listed = pd.MultiIndex.from_arrays([reports.region, reports.release]).unique()
    dropped = pd.MultiIndex.from_arrays([last.region, release]).isin(listed)
    dropped &= (last.day >= first_day) & (last.day <= last_day)
    zeros = replace(last, value=np.zeros(len(release)), release=release).where(dropped)
    both = zip(vars(reports).values(), vars(zeros).values(), strict=True)
    return Reports(*(np.concatenate(arrays) for arrays in both)).in_order()


def releases_of(reports: Reports, counting: Counting, start: int) -> Releases | None:
    """Each region's new counts as they were known, with days numbered from `start`."""
    if reports.release is None or not len(reports.day):
        return None
    first = ~np.roll(reports.restated(), 1)
    change = reports.value - np.where(first, 0, np.roll(reports.value, 1))
    region, day, release = reports.region, reports.day, reports.release
    if counting == "cumulative":
        # What a total gains, the next report's new count loses, once that has been published.
        starts = np.append(np.flatnonzero(first), 0)
        following = starts[np.cumsum(first)]
        has_next = (following > 0) & (reports.series[following] == reports.series)
        following = following[has_next]
        region, day = np.append(region, region[has_next]), np.append(day, day[following])
        release = np.append(release, np.maximum(release[has_next], release[following]))
        change = np.append(change, -change[has_next])
    day = np.maximum(day, start)
    known = pd.Series(change).groupby([region, day, release]).sum().groupby(level=[0, 1]).cumsum()
    rows, days, released = (known.index.get_level_values(level).to_numpy() for level in range(3))
    return Releases.of(rows, days - start, released - start, known.to_numpy().round(12))


def with_zeros(releases: Releases, cells: Mask, daily: bool) -> Releases:
    """With a count of 0 in each of the `cells`, from the first release that covers its day.

    For files in which no row means no case: the day was known to be empty until a case came in.
    `daily` says that every day is one of publication, as in a line list.
    """
    published = releases.published
    if daily:
        published = np.arange(published[0], published[-1] + 1, dtype=np.int32)
    row, day = np.nonzero(cells)
    released = published[np.minimum(np.searchsorted(published, day), len(published) - 1)]
    first = np.full(cells.shape, np.iinfo(np.int32).max, np.int32)
    np.minimum.at(first, (releases.row, releases.day), releases.released)
    earlier = released < first[row, day]
    return Releases.of(
        np.append(releases.row, row[earlier]),
        np.append(releases.day, day[earlier]),
        np.append(releases.released, released[earlier]),
        np.append(releases.count, np.zeros(earlier.sum())),
        published,
    )
