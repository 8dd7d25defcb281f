"""The sparse record of what each release changed."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class Releases:
    """An entry says: from day `released` on, region `row` had `count` new cases on `day`.

    Days are numbered from the dataset's start. A count of NaN withdraws a report. Entries are
    sorted by row, day and release. `published` lists every day of publication, in order, with
    those that changed nothing. Build one with `of`.
    """

    row: NDArray[np.int32]
    day: NDArray[np.int32]
    released: NDArray[np.int32]
    count: NDArray[np.float64]
    published: NDArray[np.int32]

    @classmethod
    def of(
        cls,
        row: ArrayLike,
        day: ArrayLike,
        released: ArrayLike,
        count: ArrayLike,
        published: ArrayLike = (),
    ) -> "Releases":
        """From entries in any order, one for each row, day and release. Repeats are dropped."""
        rows, days, releases = (np.asarray(part, np.int32) for part in (row, day, released))
        order = np.lexsort((releases, days, rows))
        rows, days, releases = rows[order], days[order], releases[order]
        counts = np.asarray(count, np.float64)[order]
        before = np.where(np.roll(_ends_cell(rows, days), 1), np.nan, np.roll(counts, 1))
        changed = (counts != before) & ~(np.isnan(counts) & np.isnan(before))
        all_days = np.union1d(releases, np.asarray(published, np.int32))
        return cls(rows[changed], days[changed], releases[changed], counts[changed], all_days)

    def until(self, last_day: int) -> "Releases":
        """Without what was published after `last_day`, or is about a later day."""
        kept = (self.released <= last_day) & (self.day <= last_day)
        published = self.published[self.published <= last_day]
        return Releases(
            self.row[kept], self.day[kept], self.released[kept], self.count[kept], published
        )

    def since(self, first_day: int) -> "Releases":
        """With all that was published up to `first_day` as one release of that day."""
        later = self.released > first_day
        kept = later | _ends_cell(self.row, self.day) | np.roll(later, -1)
        released = np.maximum(self.released[kept], first_day)
        published = np.maximum(self.published, first_day)
        return Releases.of(self.row[kept], self.day[kept], released, self.count[kept], published)

    def totals(self, shape: tuple[int, ...]) -> NDArray[np.float64]:
        """The newest cumulative counts by region and day, with NaN where there is no report."""
        return _added_up(self.counts(shape))

    def counts(self, shape: tuple[int, ...], known_on: int | None = None) -> NDArray[np.float64]:
        """New cases by region and day, NaN without a report: the newest, or those of a past day."""
        newest = _ends_cell(self.row, self.day)
        if known_on is not None:
            later = self.released > known_on
            newest = ~later & (newest | np.roll(later, -1))
        newest &= self.day < shape[1]
        new = np.full(shape, np.nan)
        new[self.row[newest], self.day[newest]] = self.count[newest]
        return new

    def vintages(
        self, shape: tuple[int, ...], skipped: int = 0
    ) -> Iterator[tuple[int, NDArray[np.float64]]]:
        """Each day of publication after the first `skipped`, with the totals as they then stood."""
        first, *later = self.published[skipped:].tolist()
        new = self.counts(shape, first)
        totals = _added_up(new)
        yield first, totals
        order = np.flatnonzero((self.released > first) & (self.day < shape[1]))
        order = order[np.argsort(self.released[order], kind="stable")]
        ends = np.searchsorted(self.released[order], later, "right")
        for day, entries in zip(later, np.split(order, ends), strict=False):
            new[self.row[entries], self.day[entries]] = self.count[entries]
            changed = np.unique(self.row[entries])
            totals = totals.copy()
            totals[changed] = _added_up(new[changed])
            yield day, totals


def _added_up(new: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.where(np.isnan(new), np.nan, np.nancumsum(new, axis=1))


def _ends_cell(row: NDArray[np.int32], day: NDArray[np.int32]) -> NDArray[np.bool_]:
    """Which of the sorted entries are the last of their row and day."""
    return np.append((row[1:] != row[:-1]) | (day[1:] != day[:-1]), True)[: len(row)]
