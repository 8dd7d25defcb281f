"""Quantiles of the eventual totals of recent weeks, or of single periods."""

from dataclasses import dataclass

import numpy as np

from analysis.nowcast.remainder import Offsets, Remainder, counts_on
from models.arrays import Floats, Ints
from models.nowcast.triangle import window_sums


@dataclass(frozen=True)
class EventualTotals:
    """By region and last day, the newest first; `quantiles` by level too, NaN if left out."""

    days: Ints
    reported: Floats
    quantiles: Floats


def eventual_totals(
    totals: Floats,
    found: tuple[Remainder, Offsets] | None,
    days: Ints,
    width: int,
    levels: Floats,
) -> EventualTotals:
    """The totals of `width` periods that end on `days`, which are successive periods' last days."""
    spanned = np.append(days, days[-1] - np.arange(1, width))
    reported = window_sums(counts_on(totals, spanned), width)
    quantiles = np.repeat(reported[..., None], len(levels), axis=2)
    if found is None:
        return EventualTotals(days, reported, quantiles)
    remainder, offsets = found
    rest = np.zeros((len(totals), len(spanned)))
    _, here, there = np.intersect1d(spanned, remainder.days, return_indices=True)
    rest[:, here] = remainder.rest[:, there]
    quantiles += window_sums(rest, width)[..., None]
    spread = offsets(levels, width)
    _, here, there = np.intersect1d(days, remainder.days[: spread.shape[1]], return_indices=True)
    quantiles[:, here] += spread[:, there]
    return EventualTotals(days, reported, np.maximum(quantiles, np.minimum(reported, 0)[..., None]))
