"""What a reader must know about late and revised reports, in plain sentences."""

from collections.abc import Sequence

import numpy as np

from analysis.nowcast.completion import has_unfinished, newest_release, remainder_of
from analysis.nowcast.learned import too_large
from analysis.nowcast.periods import last_day_of, period_of
from analysis.nowcast.remainder import Remainder, counts_on
from analysis.nowcast.vintages import beyond_limit, first_days
from analysis.subject import words
from data_cache.dataset import Dataset
from data_cache.releases.archive import Releases
from models.nowcast.faults import dropped_periods, is_rewrite
from models.nowcast.triangle import window_of

_PERIODS_LOOKED_AT = 42


def remarks(dataset: Dataset, rows: Sequence[int]) -> list[str]:
    """For these rows of a cut dataset; empty where its counts are simply as they were published."""
    remainder = remainder_of(dataset)
    picked = _not_counted_twice(dataset, rows)
    found = [_revised(dataset), remainder and _incomplete(dataset, remainder.rows(picked))]
    found.append(_too_long(dataset))
    return [remark for remark in found if remark] + cautions(dataset, rows)


def cautions(dataset: Dataset, rows: Sequence[int]) -> list[str]:
    """Those of the remarks that cast doubt on a result: what no nowcast has allowed for."""
    picked, found = _not_counted_twice(dataset, rows), []
    if picked and remainder_of(dataset) is None:
        found.append(_drops_away(dataset, picked))
    if picked and dataset.releases:
        found += [
            _unfinished(dataset, picked),
            _rewritten(dataset, dataset.releases, picked),
            _too_large(dataset),
        ]
    return [caution for caution in found if caution]


def _not_counted_twice(dataset: Dataset, rows: Sequence[int]) -> list[int]:
    return [row for row in rows if dataset.regions[row].kind != "aggregate"] or list(rows)


def _revised(dataset: Dataset) -> str | None:
    if not dataset.revised:
        return None
    return (
        f"No release of this data is as old as {dataset.end}, so revised counts are shown: "
        "they may differ from what was known that day."
    )


def _incomplete(dataset: Dataset, remainder: Remainder) -> str | None:
    said = words(dataset.subject)
    if remainder.basis == "left out":
        days = remainder.days[np.isnan(remainder.rest).any(axis=0)]
        if len(days) == 0:
            return None
        first, last = dataset.date_of(days.min()), dataset.date_of(days.max())
        if dataset.subject.period_days == 1:
            dated = f"of {last}" if first == last else f"from {first} to {last}"
        else:
            periods = said.period if first == last else f"{len(days)} {said.period}s"
            dated = f"of the {periods} to {last}"
        return f"The counts {dated} are incomplete, so trends and forecasts leave them out."
    width = window_of(dataset.subject.period_days)
    newest = int(np.isnan(remainder.reported).all(axis=0).argmin())
    reported = np.nansum(remainder.reported[:, newest : newest + width])
    expected = reported + remainder.rest[:, newest : newest + width].sum()
    if expected <= 0 or round(100 * reported / expected) == 100:
        return None
    period = "seven days" if width > 1 else said.period
    noun = said.noun if dataset.subject.is_rate else "counts"
    subject = f"The {noun} of the {period} to {dataset.date_of(remainder.days[newest])}"
    state = (
        f"are incomplete: about {reported / expected:.0%} are in"
        if reported < expected
        else f"are likely to be revised down by about {1 - expected / reported:.0%}"
    )
    basis = "earlier releases" if remainder.basis == "releases" else "what is usual for this source"
    return f"{subject} {state}, going by {basis}. Trends and forecasts allow for that."


def _drops_away(dataset: Dataset, rows: list[int]) -> str | None:
    subject = dataset.subject
    if subject.dated_by == "report" or subject.is_rate or subject.archived or dataset.revised:
        return None
    totals = dataset.totals[rows]
    newest = period_of(dataset, np.flatnonzero(~np.isnan(totals).all(axis=0)).max(initial=0))
    days = last_day_of(dataset, newest - np.arange(_PERIODS_LOOKED_AT))
    days = days[days >= 0]
    counts = np.nansum(counts_on(totals, days), axis=0)
    dropped = dropped_periods(counts, window_of(subject.period_days))
    if dropped == 0 or dropped >= len(days):
        return None
    length = int(days[0] - days[dropped])
    return (
        f"These counts are by date of {subject.dated_by}, and they drop away after "
        f"{dataset.date_of(days[dropped])}. They are probably incomplete there, which reads as a "
        f"decline. If so, leave that end out with --incomplete-days {length}."
    )


def _unfinished(dataset: Dataset, rows: list[int]) -> str | None:
    released = newest_release(dataset)
    if not has_unfinished(dataset.totals[rows], released):
        return None
    return (
        f"The release of {dataset.date_of(released)} has a {words(dataset.subject).period} that "
        "had not ended. It is incomplete, so trends and forecasts leave it out."
    )


def _rewritten(dataset: Dataset, releases: Releases, rows: list[int]) -> str | None:
    """Whether the newest release cut the counts of the quarter before it."""
    if len(releases.published) < 2:
        return None
    before, newest = releases.published[-2:].tolist()
    quarter = slice(max(before - 13 * 7, 0), None)
    was, now = (
        releases.counts(dataset.totals.shape, day)[rows, quarter] for day in (before, newest)
    )
    both = ~np.isnan(was + now)
    was, now = was[both].sum(), now[both].sum()
    if now >= was or not is_rewrite(was, now):
        return None
    return (
        f"The release of {dataset.date_of(newest)} cut counts that were already published by "
        f"{1 - now / was:.0%}. It may be faulty: --as-of {dataset.date_of(newest - 1)} shows the "
        "one before."
    )


def _too_long(dataset: Dataset) -> str | None:
    if not (skipped := beyond_limit(dataset)):
        return None
    first = dataset.date_of(first_days(dataset)[skipped])
    return (
        f"There are too many regions and releases to replay them all, so statuses before {first} "
        "rest on counts as revised by that day. --as-of an earlier date shows what was known then."
    )


def _too_large(dataset: Dataset) -> str | None:
    if not too_large(dataset):
        return None
    return (
        f"Late reports are not estimated from releases: {len(dataset.regions):,} regions are too "
        "many. Read fewer of them with --where, or leave the end out with --incomplete-days."
    )
