"""One region as of one date: what every result is computed from."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from analysis import regions
from analysis.errors import InputError
from analysis.memo import memoised
from data_cache.dataset import Dataset, Region
from models.arrays import Floats
from models.artefacts import Adjusted, adjust, as_published

# The days between the last report and a later as-of date take memory, so they are limited.
LONGEST_SILENCE = timedelta(days=5 * 366)


@dataclass(frozen=True)
class Dated:
    """A value for each day from `start`; NaN where it is unknown."""

    start: date
    values: Floats

    @property
    def end(self) -> date:
        return self.start + timedelta(days=len(self.values) - 1)

    def newest(self) -> tuple[date, float] | None:
        """The last known value, and its day."""
        days = np.flatnonzero(~np.isnan(self.values))
        if len(days) == 0:
            return None
        return self.start + timedelta(days=int(days[-1])), float(self.values[days[-1]])

    def on(self, when: date) -> float | None:
        values = self.between(when, when).values
        return known(values[0]) if len(values) else None

    def between(self, first: date, last: date) -> "Dated":
        skipped = max(0, (first - self.start).days)
        kept = self.values[skipped : max(0, (last - self.start).days + 1)]
        return Dated(self.start + timedelta(days=skipped), kept)


@dataclass(frozen=True)
class Series:
    """A row of a dataset that `cut` has already ended on the as-of date."""

    dataset: Dataset
    row: int

    @property
    def identity(self) -> Hashable:
        return self.dataset.identity, self.row

    @property
    def region(self) -> Region:
        return self.dataset.regions[self.row]

    @property
    def as_of(self) -> date:
        return self.dataset.end

    @property
    def totals(self) -> Floats:
        return self.dataset.totals[self.row]

    @property
    def counts(self) -> Adjusted:
        return _adjusted(self)

    @property
    def silent_days(self) -> int:
        """The days since the last report; 0 before the first."""
        last = int(self.counts.last_report[-1])
        return self.dataset.days - 1 - last if last >= 0 else 0

    def daily(self, raw: bool) -> Floats:
        """New cases as published or adjusted; NaN after the last report."""
        return as_published(self.counts) if raw else self.counts.new

    @property
    def opening(self) -> float:
        """The cases from before the first day whose new cases are known."""
        reported = self.totals[~np.isnan(self.totals)]
        fresh = self.counts.from_zero or self.dataset.summed or len(reported) == 0
        return 0.0 if fresh else float(reported[0])

    def dated(self, values: Floats, first_day: int = 0) -> Dated:
        return Dated(self.dataset.date_of(first_day), values)


def cut(dataset: Dataset, as_of: date | None) -> Dataset:
    """The data known on `as_of`, by default all of it."""
    if as_of is None:
        return dataset
    if as_of - dataset.end > LONGEST_SILENCE:
        raise InputError(
            f"As of (as_of) must be within five years of the last report, on {dataset.end}."
        )
    return dataset.until(as_of)


def select(dataset: Dataset, name: str) -> Series:
    return Series(dataset, regions.find(dataset, name))


def known(value: float) -> float | None:
    """A plain number, or None for one that is undefined."""
    return float(value) if math.isfinite(value) else None


def adjusted(dataset: Dataset, rows: Sequence[int] | slice | int = slice(None)) -> Adjusted:
    """The adjusted counts of these rows of a cut dataset: the one way from data to the models."""
    return adjust(dataset.totals[rows], summed=dataset.summed)


@memoised(8)
def _adjusted(series: Series) -> Adjusted:
    return adjusted(series.dataset, series.row)
