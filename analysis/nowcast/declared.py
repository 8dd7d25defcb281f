"""The remainder where there are no releases to learn from: what the source or the user declares."""

import numpy as np
from scipy.special import ndtri

from analysis.nowcast.periods import last_day_of, period_of
from analysis.nowcast.remainder import Offsets, Remainder, counts_on
from data_cache.dataset import Dataset
from models.arrays import Floats
from models.nowcast.triangle import window_of, window_sums

# The 90th percentile of a normal variable.
_DECILE = 1.281552
_COMPLETE = (1.0, 1.0, 1.0)


def declared(dataset: Dataset, totals: Floats) -> tuple[Remainder, Offsets] | None:
    """For `totals`, one release of the dataset. None if nothing is declared to be late."""
    subject = dataset.subject
    stated = subject.completeness_of_total or subject.completeness_of_parts
    if not subject.incomplete_days and (not stated or subject.archived or subject.is_rate):
        return None
    (reports,) = np.nonzero(~np.isnan(totals).all(axis=0))
    if len(reports) == 0:
        return None
    last = dataset.day_of(dataset.reported_to) if dataset.reported_to else int(reports[-1])
    if subject.incomplete_days:
        return _left_out(totals, last, subject.incomplete_days)
    return _scaled_up(dataset, totals, last)


def _left_out(totals: Floats, last: int, count: int) -> tuple[Remainder, Offsets]:
    days = np.arange(last, max(last - count, -1), -1)
    reported = counts_on(totals, days)
    rest = np.where(np.isnan(reported), 0, np.nan)
    remainder = Remainder("left out", days, reported, rest, np.zeros(rest.shape))
    return remainder, lambda levels, _: np.zeros((len(totals), 0, len(levels)))


def _scaled_up(dataset: Dataset, totals: Floats, last: int) -> tuple[Remainder, Offsets]:
    """The newest week over its usual completeness, which is log-normal on either side of that."""
    subject = dataset.subject
    of_total = subject.completeness_of_total or subject.completeness_of_parts or _COMPLETE
    of_parts = subject.completeness_of_parts or of_total
    alone = len(dataset.regions) == 1
    low, usual, high = np.array(
        [of_total if alone or each.kind == "aggregate" else of_parts for each in dataset.regions]
    ).T[..., None]
    newest = period_of(dataset, last)
    days = last_day_of(dataset, newest - np.arange(window_of(subject.period_days)))
    reported = counts_on(totals, days)
    counted = np.maximum(np.nan_to_num(reported), 0)
    expected = counted / usual
    upward, downward = np.log(usual / low) / _DECILE, np.log(high / usual) / _DECILE

    def offsets(levels: Floats, width: int) -> Floats:
        normal = ndtri(levels)
        change = np.expm1(normal * np.where(normal > 0, upward, downward))
        inside = window_sums(np.pad(expected, ((0, 0), (0, width - 1))), width)
        return np.asarray(inside[..., None] * change[:, None, :])

    deviation = expected * (upward + downward) / 2
    return Remainder("known completeness", days, reported, expected - counted, deviation), offsets
