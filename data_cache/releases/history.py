"""A source's own history, built from the copies that were fetched, and kept within bounds."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from data_cache.dataset import Counts, Dataset
from data_cache.releases.archive import Releases

# A copy fetched more than a period and this many days after its last report is dated by that
# report. Dated by the fetch, every region of a slow or an old source would have no recent data.
LONGEST_LAG_DAYS = 6
# Older releases are folded into the first one that is kept. Replaying a release takes time in
# proportion to regions × days, so a large source keeps fewer: the sum stays under MOST_CELLS.
KEPT_DAYS = 2 * 366
MOST_CELLS = 6_000_000
MOST_REVISIONS = 1_000_000
FEWEST_KEPT = 8


def with_release(old: Dataset, new: Dataset, released_on: date) -> Dataset:
    """`new` with the releases of `old`, and with what it changes as the release of `released_on`.

    The result ends no sooner than that release, and the release comes after every day that `old`
    has, so what was shown for a day stays as it was. A second change on one day thus counts from
    the next, and a third replaces the second. A file that brings its own releases keeps those.
    """
    if new.releases:
        return new
    ahead = old.releases is not None and old.date_of(old.releases.published[-1]) > released_on
    day = max(_release_date(new, released_on), old.end + timedelta(days=0 if ahead else 1))
    first_seen = _release_date(old, old.fetched_at.date()) if old.fetched_at else old.end
    first = old.day_of(min(first_seen, day - timedelta(days=1)))
    rows = {region.name: row for row, region in enumerate(new.regions)}
    new_row = np.array([rows.get(region.name, -1) for region in old.regions])
    shift, today = new.day_of(old.start), new.day_of(day)
    padded = new.until(max(day, new.end))

    def continued(
        past: Releases | None, before: Counts | None, now: Counts | None
    ) -> Releases | None:
        if before is None or now is None:
            return None
        past = past or _single_release(before, first)
        row, days, released = new_row[past.row], past.day + shift, past.released + shift
        kept = (row >= 0) & (days >= 0) & (released < today)
        counts = _new_counts(now)
        # A count that is no longer listed is withdrawn by an entry of NaN.
        listed = ~np.isnan(counts)
        listed[row[kept], days[kept]] = True
        now_row, now_day = np.nonzero(listed)
        releases = Releases.of(
            np.append(row[kept], now_row),
            np.append(days[kept], now_day),
            np.append(released[kept], np.full(len(now_row), today)),
            np.append(past.count[kept], counts[listed]),
            [each for each in past.published + shift if each < today],
        )
        return bounded(releases, now.size)

    return replace(
        padded,
        releases=continued(old.releases, old.totals, padded.totals),
        death_releases=continued(old.death_releases, old.deaths, padded.deaths),
    )


def bounded(releases: Releases, cells: int) -> Releases:
    """The newest releases that the limits allow, for a table of this many regions × days."""
    published = releases.published
    revising = np.diff(releases.day, prepend=-1) == 0
    revising &= np.diff(releases.row, prepend=-1) == 0
    each = np.bincount(
        np.searchsorted(published, releases.released[revising]), minlength=len(published)
    )
    count = min(
        int((published >= published[-1] - KEPT_DAYS).sum()),
        int((each[::-1].cumsum() <= MOST_REVISIONS).sum()) + 1,
        MOST_CELLS // cells,
    )
    count = max(count, FEWEST_KEPT)
    return releases if count >= len(published) else releases.since(int(published[-count]))


def _release_date(copy: Dataset, fetched_on: date) -> date:
    last_report = copy.date_of(np.flatnonzero(~np.isnan(copy.totals).all(axis=0)).max(initial=0))
    prompt = (fetched_on - last_report).days <= copy.subject.period_days + LONGEST_LAG_DAYS
    return fetched_on if prompt else last_report


def _single_release(totals: Counts, released: int) -> Releases:
    counts = _new_counts(totals)
    row, day = np.nonzero(~np.isnan(counts))
    return Releases.of(row, day, np.full(len(row), released), counts[row, day], [released])


def _new_counts(totals: Counts) -> Counts:
    """Each report's rise on the report before it."""
    row, day = np.nonzero(~np.isnan(totals))
    reported = totals[row, day]
    before = np.where(np.diff(row, prepend=-1) == 0, np.roll(reported, 1), 0)
    counts = np.full(totals.shape, np.nan)
    # Unrounded, a revised fraction would change the last digits of every count after it.
    counts[row, day] = (reported - before).round(8)
    return counts
