"""A dataset's releases, laid out as the reporting triangle that the models learn from."""

from dataclasses import dataclass

import numpy as np

from analysis.nowcast.periods import period_of
from data_cache.dataset import Dataset
from data_cache.releases.archive import Releases
from models.arrays import Ints
from models.nowcast.triangle import Triangle, delays_of


@dataclass(frozen=True)
class DelaySteps:
    """The releases that are learned from: their `day`, and the `period` that has delay 0 in each.

    For daily counts that is the day of the release. For longer periods it is the newest one
    published, and only the first release to bring it is a step: so it does not matter on which
    weekday a weekly file was fetched.
    """

    day: Ints
    period: Ints


def steps_of(dataset: Dataset, releases: Releases) -> DelaySteps:
    days = releases.published.astype(np.intp)
    if dataset.subject.cadence == "daily":
        return DelaySteps(days, period_of(dataset, days))
    first = np.diff(releases.day, prepend=-1) != 0
    first |= np.diff(releases.row, prepend=-1) != 0
    periods = period_of(dataset, releases.day[first])
    if len(periods) == 0:
        return DelaySteps(days[:0], days[:0])
    oldest = periods.min()
    regions = np.zeros((len(days) + 1, periods.max() - oldest + 1), np.int32)
    np.add.at(regions, (np.searchsorted(days, _due(releases)[first]), periods - oldest), 1)
    regions = regions[:-1].cumsum(axis=0)
    # A few regions that report ahead of the rest do not open a period.
    before = np.pad(regions, ((0, 0), (1, 0)))[:, :-1]
    opened = (regions > 0) & (2 * regions >= before)
    newest = np.maximum.accumulate(np.where(opened, np.arange(opened.shape[1]), -1).max(axis=1))
    brings = np.diff(newest, prepend=-1) > 0
    return DelaySteps(days[brings], newest[brings] + oldest)


def triangle_of(dataset: Dataset, releases: Releases, steps: DelaySteps) -> Triangle:
    """The triangle from the first of `steps` to the last, with a step for each period between."""
    delays = delays_of(dataset.subject.period_days)
    length = int(steps.period[-1] - steps.period[0]) + 1
    oldest = steps.period[0] - delays + 1
    period, due = period_of(dataset, releases.day), _due(releases)
    (entry,) = np.nonzero(
        (period >= oldest) & (period <= steps.period[-1]) & (due <= steps.day[-1])
    )
    delay = np.maximum(steps.period[np.searchsorted(steps.day, due[entry])] - period[entry], 0)
    entry, delay = entry[delay < delays], delay[delay < delays]

    # Entries are in order of release, so the highest number so far is the one that stands.
    standing = np.full((length + delays - 1, delays, len(dataset.regions)), -1, np.int32)
    np.maximum.at(standing, (period[entry] - oldest, delay, releases.row[entry]), entry)
    np.maximum.accumulate(standing, axis=1, out=standing)
    each = np.arange(delays)
    by_step = standing[np.arange(length)[:, None] + delays - 1 - each, each].transpose(0, 2, 1)
    known = np.append(releases.count, np.nan)[np.ascontiguousarray(by_step)]
    if dataset.subject.zero_filled:
        known[known == 0] = np.nan
    released = np.zeros(length, bool)
    released[steps.period - steps.period[0]] = True
    return Triangle(known, released, dataset.subject.period_days)


def _due(releases: Releases) -> Ints:
    """The day from which each entry counts: a period published unfinished waits for its end."""
    return np.maximum(releases.released, releases.day).astype(np.intp)
