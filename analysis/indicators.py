"""The HIT indicators of a region, by the day that they describe."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from analysis.memo import memoised
from analysis.series import Dated, Series
from models.curve import smooth
from models.envelope import envelope
from models.hit import reconstruct
from models.rates import estimate, interval


@dataclass(frozen=True)
class Banded:
    """An estimate and the ends of its interval."""

    value: Dated
    low: Dated
    high: Dated


@dataclass(frozen=True)
class Indicators:
    """`known_until` is the last day whose Γ can be known: Δ days before the last report."""

    delay: int
    infections: Dated
    holders: Banded
    daily_rate: Dated
    total_rate: Banded
    known_until: date

    @property
    def modes(self) -> NDArray[np.object_]:
        """The paper's word for each day's Γ; None where it is unknown."""
        excess = self.total_rate.value.values - 1
        words = np.array([None, "propagation", "recession", "stagnation"])
        return words[np.select([excess > 1e-9, excess < -1e-9, ~np.isnan(excess)], [1, 2, 3])]


@memoised(16)
def indicators(series: Series, delay: int, raw: bool) -> Indicators:
    rates = estimate(series.counts, delay, raw=raw)
    reported = np.flatnonzero(~np.isnan(series.daily(raw)))
    last_report = series.dataset.date_of(reported[-1]) if len(reported) else series.as_of
    if series.subject.is_rate:
        # H and I count people.
        unknown = np.full(rates.holders.shape, np.nan)
        rates = replace(rates, holders=unknown, infections=unknown)
    holders = (rates.holders, *interval(rates.holders, rates.holders_error))
    total_rate = (rates.total_rate, *interval(rates.total_rate, rates.total_rate_error))
    return Indicators(
        delay=delay,
        infections=series.dated(rates.infections),
        holders=Banded(*map(series.dated, holders)),
        daily_rate=series.dated(rates.daily_rate),
        total_rate=Banded(*map(series.dated, total_rate)),
        known_until=last_report - timedelta(days=delay),
    )


@dataclass(frozen=True)
class HolderBound:
    """H stays under this ceiling (or over this floor) for as long as Γ stays within `limit`."""

    kind: Literal["ceiling", "floor"]
    limit: float
    bound: Dated


@memoised(4)
def holder_bound(series: Series, delay: int, raw: bool, days_ahead: int) -> HolderBound:
    rates = indicators(series, delay, raw)
    holders, total_rate = rates.holders.value.values, rates.total_rate.value.values
    if not raw:
        # The theorems are about the paper's own Γ of the curve that H is of, not the pooled one.
        total_rate = reconstruct(smooth(series.counts), delay, from_zero=False).total_rate
    found = envelope(holders, total_rate, delay, delay + days_ahead)
    return HolderBound(found.kind, found.limit, series.dated(found.bound, found.start))
