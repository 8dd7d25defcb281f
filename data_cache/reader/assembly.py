"""Reports in any order, as a table of totals by region and calendar day."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from data_cache.dataset import Counts
from data_cache.reader.options import Counting, ReadError
from data_cache.reader.report import Cadence, Journal
from data_cache.reader.table import Indices, Mask
from data_cache.subject import Subject
from data_cache.subject.cadence import with_cadence

Numbering = NDArray[np.int32]

# After a larger count, a missing row is likelier a missing report than a day without cases.
_SMALL_COUNT = 20
_CORRECTION_SHARE = 0.02
# Working on so many reports at a time keeps a large file's copies small.
_BLOCK_REPORTS = 100_000


@dataclass(frozen=True)
class Reports:
    """Counts sorted by series, day, release and size. A series is a region, or a part of one."""

    series: Numbering
    region: Numbering
    day: Numbering
    value: Counts
    line: Numbering
    release: Numbering | None = None

    def where(self, keep: Mask | Indices) -> "Reports":
        if keep.dtype == bool and keep.all():
            return self
        return replace(self, **{name: a[keep] for name, a in vars(self).items() if a is not None})

    def in_order(self) -> "Reports":
        follows = (self.series[1:] == self.series[:-1]) & (self.day[1:] > self.day[:-1])
        if (follows | (self.series[1:] > self.series[:-1])).all():
            return self
        keys = self.series.astype(np.int64) * (self.day.max(initial=0) + 1) + self.day
        if self.release is not None:
            since_first = self.release - self.release.min(initial=np.iinfo(np.int32).max)
            keys = keys * (since_first.max(initial=0) + 1) + since_first
        if (keys[1:] > keys[:-1]).all():
            return self
        order = np.argsort(keys, kind="stable")
        if _has_repeats(keys[order]):
            order = np.lexsort((self.value, keys))
        del keys  # As large as the copy of the values that follows.
        return self.where(order)

    def superseded(self) -> Mask:
        """Reports that are followed by another for the same series, day and release."""
        same = self.restated()
        if self.release is not None:
            same[:-1] &= self.release[1:] == self.release[:-1]
        return same

    def restated(self) -> Mask:
        """Reports that are followed by another for the same series and day."""
        same = (self.series[1:] == self.series[:-1]) & (self.day[1:] == self.day[:-1])
        return np.append(same, False)[: len(self.day)]

    def summed(self) -> "Reports":
        """One report for those of the same series, day and release."""
        repeated = self.superseded()
        if not repeated.any():
            return self
        sums = np.bincount(np.cumsum(~np.roll(repeated, 1)) - 1, self.value)
        return replace(self.where(~repeated), value=sums.astype(float, copy=False))

    def newest(self) -> "Reports":
        """The last release of each count."""
        if self.release is None:
            return self
        return replace(self, release=None).where(~self.restated())


def _has_repeats(ordered: Indices) -> bool:
    return bool((ordered[1:] == ordered[:-1]).any())


def without_repeats(
    reports: Reports, counting: Counting, confirmed: bool, journal: Journal
) -> Reports:
    """Settle reports that nothing tells apart. `confirmed` says that the user chose `counting`."""
    repeated = reports.superseded()
    if not repeated.any():
        return reports
    differing = repeated & (reports.value != np.roll(reports.value, -1))
    if counting == "daily" and ((differing.any() and confirmed) or (reports.value == 1).all()):
        journal.notes.append("Rows with the same region and date are added up.")
        return reports
    few = differing.sum() <= max(1, _CORRECTION_SHARE * len(repeated))
    if differing.any() and not (counting == "cumulative" and (few or confirmed)):
        at = int(differing.argmax())
        first, second = sorted(reports.line[at : at + 2])
        where = f"Lines {first} and {second} have" if first != second else f"Line {first} has"
        raise ReadError(
            f"{where} different counts for the same region and date. If a column "
            "tells them apart, name it with --region-column. Otherwise --counts daily adds such "
            "rows up, --counts cumulative keeps the largest, and --counts rows takes each row "
            "for one case.",
            "counts",
        )
    copies = np.unique(reports.line[repeated & ~differing])
    journal.leave_out("a copy of another row", copies)
    journal.leave_out("a lower total for the same date", np.unique(reports.line[differing]))
    return reports.where(~repeated)


def totals_table(
    reports: Reports, counting: Counting, shape: tuple[int, int], start: int
) -> Counts:
    """NaN on days without a report. A part that skips a day stays at its last total."""
    totals, silent = np.zeros(shape), np.ones(shape[0] * shape[1], bool)
    for first in range(0, len(reports.day), _BLOCK_REPORTS):
        # Each block starts one report early, for the total before its own first.
        early = int(first > 0)
        block = slice(first - early, first + _BLOCK_REPORTS)
        new, series = reports.value[block].copy(), reports.series[block]
        if counting == "cumulative":
            new[1:] -= np.where(series[1:] == series[:-1], new[:-1], 0)
        cells = (reports.region[block] * shape[1] + (reports.day[block] - start))[early:]
        np.add.at(totals.ravel(), cells, new[early:])
        silent[cells] = False
    np.cumsum(totals, axis=1, out=totals)
    totals[silent.reshape(shape)] = np.nan
    return totals


def omitted_zeros(
    reports: Reports, totals: Counts, start: int, first_blank: int, smallest: float = 1
) -> Mask:
    """Days without a row that stand for no new cases, in a file of new counts.

    A file omits its zeros if it has shown a count of 1 but never a zero or a blank. Each day is
    judged by the rows up to that day, so that later rows never change an earlier total.
    `smallest` stands for a count of 1 in a file that withholds small counts.
    """
    days = np.arange(totals.shape[1])
    day = reports.day - start
    first_one = day[(reports.value == 1) | (reports.value == smallest)].min(initial=len(days))
    first_zero = min(day[reports.value == 0].min(initial=len(days)), first_blank - start)
    expected = (days >= first_one) & (days < first_zero) & (days <= day.max())
    if not expected.any():
        return np.zeros(totals.shape, bool)
    # Months and years fall on any weekday, but have no days between them.
    steps = np.diff(np.unique(day))
    first_short = np.unique(day)[1:][steps < 28].min(initial=len(days))
    expected &= days >= first_short
    # A weekly file has rows on one weekday only, and a weekday file none at weekends.
    for weekday in range(7):
        expected[weekday::7] &= days[weekday::7] >= day[day % 7 == weekday].min(initial=len(days))
    new = np.diff(np.nan_to_num(carried(totals)), axis=1, prepend=0)
    last_count = carried(np.where(np.isnan(totals), np.nan, new))
    return np.isnan(totals) & expected & (last_count <= _SMALL_COUNT)


def carried(table: Counts) -> Counts:
    """Each gap filled with the last value before it."""
    latest = np.where(np.isnan(table), 0, np.arange(table.shape[1]))
    return np.take_along_axis(table, np.maximum.accumulate(latest, axis=1), axis=1)


def cadence_of(totals: Counts) -> Cadence:
    region, day = np.nonzero(~np.isnan(totals[:200]))
    steps = np.diff(day)[region[1:] == region[:-1]]
    if not len(steps) or (steps == 1).mean() >= 0.6:
        return "daily"
    cadence = with_cadence(Subject(), totals, date.min).cadence
    return "irregular" if cadence == "daily" else cadence
