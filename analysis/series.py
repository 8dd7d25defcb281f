"""One region as of one date: what every result is computed from."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from analysis import regions
from analysis.errors import InputError
from analysis.memo import memoised
from analysis.nowcast import completed
from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject
from models.arrays import Bools, Floats, next_true, take
from models.artefacts import Adjusted, adjust, as_published, published
from models.calendar import Calendar, calendar_of, holiday_weeks
from models.curve import smooth
from models.errors import ModelError
from models.holidays import with_holidays
from models.periods import adjust_periods

# The days between the last report and a later as-of date take memory, so they are limited.
LONGEST_SILENCE = timedelta(days=5 * 366)
# A day that owes more than this share of its count to the nowcast is no artefact of reporting.
ESTIMATED_SHARE = 0.1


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
    def subject(self) -> Subject:
        return self.dataset.subject

    @property
    def calendar(self) -> Calendar:
        return _calendar(self.dataset)

    @property
    def silent_days(self) -> int:
        """The days since the last report; 0 before the first."""
        last = int(self.counts.last_report[-1])
        return self.dataset.days - 1 - last if last >= 0 else 0

    def daily(self, raw: bool) -> Floats:
        """New cases as published or adjusted; NaN after the last report."""
        return as_published(self.counts) if raw else self.counts.new

    def curve(self, raw: bool) -> Floats:
        """`daily`, but as a smooth curve where adjusted counts would step from period to period."""
        return self.daily(raw) if raw or self.counts.period_days == 1 else _smooth(self)

    def require_counts(self, what: str) -> None:
        """Decline a rate or an index for a result that is about numbers of people."""
        if self.subject.is_rate:
            raise ModelError(f"{what} needs counts of people, and this series is a rate or index.")

    def require_waves(self, what: str) -> None:
        """Decline a series whose counts cannot show the course of a wave."""
        self.require_counts(what)
        if self.subject.cadence == "yearly":
            raise ModelError(f"{what} follows a wave by the day, which yearly counts do not show.")

    @property
    def opening(self) -> float:
        """The cases from before the first day whose new cases are known."""
        reported = self.totals[~np.isnan(self.totals)]
        fresh = self.counts.from_zero or self.dataset.summed or len(reported) == 0
        return 0.0 if fresh or self.subject.is_rate else float(reported[0])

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
    return _through_releases(dataset, as_of) if dataset.releases else dataset.until(as_of)


@memoised(12)
def _through_releases(dataset: Dataset, as_of: date) -> Dataset:
    """Such a cut rebuilds every count, which each move of a slider would otherwise repeat."""
    return dataset.until(as_of)


def select(dataset: Dataset, name: str) -> Series:
    return Series(dataset, regions.find(dataset, name))


def known(value: float) -> float | None:
    """A plain number, or None for one that is undefined."""
    return float(value) if math.isfinite(value) else None


def adjusted(dataset: Dataset, rows: Sequence[int] | slice | int = slice(None)) -> Adjusted:
    """The adjusted counts of these rows of a cut dataset: the one way from data to the models."""
    nowcast = completed(dataset, rows)
    if not nowcast.late:
        return adjusted_from(dataset, rows)
    return adjusted_from(dataset, rows, nowcast.totals, nowcast.log_error)


def adjusted_from(
    dataset: Dataset,
    rows: Sequence[int] | slice | int,
    expected: Floats | None = None,
    log_error: Floats | None = None,
) -> Adjusted:
    """`adjusted` under a given nowcast: the `expected` totals of these rows, and their errors."""
    totals = dataset.totals[rows]
    if expected is None:
        return _without_artefacts(dataset, totals)
    summed = dataset.summed or dataset.subject.is_rate
    reported, new = (published(values, summed=summed).new for values in (totals, expected))
    late = np.nan_to_num(new - np.nan_to_num(reported))
    counts = _without_artefacts(dataset, expected, late > ESTIMATED_SHARE * np.abs(new))
    error = counts.log_error if log_error is None else np.nan_to_num(log_error)
    if counts.period_days > 1:
        error = take(error, next_true(~np.isnan(counts.period_total)), fill=0)
    left_out = np.isnan(expected) & ~np.isnan(totals)
    return replace(counts, reported=reported, late=late, log_error=error, left_out=left_out)


def _without_artefacts(
    dataset: Dataset, totals: Floats, estimated: Bools | None = None
) -> Adjusted:
    subject, summed = dataset.subject, dataset.summed
    if subject.period_days == 1 and not subject.is_rate:
        counts = adjust(totals, summed=summed, zero_filled=subject.zero_filled, estimated=estimated)
    else:
        counts = adjust_periods(
            totals,
            _calendar(dataset),
            summed=summed,
            zero_filled=subject.zero_filled,
            is_rate=subject.is_rate,
        )
    return with_holidays(counts, holiday_weeks(dataset.start, dataset.days))


@memoised(8)
def _adjusted(series: Series) -> Adjusted:
    return adjusted(series.dataset, series.row)


@memoised(4)
def _smooth(series: Series) -> Floats:
    return smooth(series.counts)


def _calendar(dataset: Dataset) -> Calendar:
    subject = dataset.subject
    return calendar_of(dataset.start, dataset.days, subject.period_days, subject.week_ends_on)
