"""Telling a revision from a broken download, by what it loses of the last copy."""

from datetime import date, timedelta

import numpy as np

from data_cache.dataset import Dataset
from data_cache.errors import DataError

# Sources revise their past, but a download that keeps less of the last copy than this is broken.
LEAST_SHARE_KEPT = {"days": 0.5, "regions": 0.9, "reports": 0.5}
# So is one that takes back most of the latest new counts. Running totals do fall, and are exempt.
_RECENT_DAYS = 56
_LEAST_RECENT_SHARE = 0.25
_FEWEST_RECENT = 200


def check_losses(new: Dataset, old: Dataset, source: str) -> None:
    remedy = f"so it was not used. If it is right, run “hitwatch fetch {source} --accept”."
    now, before = _extent(new), _extent(old)
    for what, share in LEAST_SHARE_KEPT.items():
        if now[what] < share * before[what]:
            raise DataError(
                f"The download has {now[what]:,} {what} where the last copy has {before[what]:,}, "
                f"{remedy}"
            )
    if new.summed and old.summed and not new.subject.is_rate:
        last = min(last_report(new), last_report(old))
        count, earlier = _recent_count(new, last), _recent_count(old, last)
        if earlier >= _FEWEST_RECENT and count < _LEAST_RECENT_SHARE * earlier:
            raise DataError(
                f"The download counts {count:,.0f} in the eight weeks to {last} where the last "
                f"copy counts {earlier:,.0f}, {remedy}"
            )


def last_report(dataset: Dataset) -> date:
    """The last day with a count. A dataset with releases goes on to its last day of publication."""
    for end in range(dataset.days, 0, -64):
        start = max(0, end - 64)
        if len(days := np.flatnonzero(~np.isnan(dataset.totals[:, start:end]).all(axis=0))):
            return dataset.date_of(start + days[-1])
    return dataset.end


def _extent(dataset: Dataset) -> dict[str, int]:
    return {
        "days": dataset.day_of(last_report(dataset)) + 1,
        "regions": len(dataset.regions),
        "reports": int(np.count_nonzero(~np.isnan(dataset.totals))),
    }


def _recent_count(dataset: Dataset, last: date) -> float:
    """Of all regions but the totals, unless there are only totals."""
    is_part = np.array([region.kind != "aggregate" for region in dataset.regions])
    totals = dataset.totals[is_part] if is_part.any() else dataset.totals

    def by(day: date) -> float:
        known = totals[:, : max(0, dataset.day_of(day) + 1)]
        return float(np.fmax.reduce(known, axis=1, initial=0).sum())

    return by(last) - by(last - timedelta(_RECENT_DAYS))
