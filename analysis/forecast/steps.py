"""The steps in which a chart shows counts: days, the week up to each day, or longer periods."""

from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from analysis.cases import Cases, cases
from analysis.forecast.by_period import calendar_ahead
from analysis.forecast.result import Forecast
from analysis.parameter_kinds import Switch
from analysis.series import Dated, Series
from analysis.subject import Subject, words
from data_cache.dataset import Dataset
from models.arrays import Floats, divide, take, trailing_sum
from models.calendar import WEEK

DAILY = Switch(name="daily", label="Detail", help="Show single days, not seven-day totals.")
LOG = Switch(name="log", label="Scale", help="On a log scale, steady growth is a straight line.")


@dataclass(frozen=True)
class Steps:
    """Values stay on a daily axis, each on the last of the `days` that it covers.

    For weekly, monthly or yearly counts those are the `ends`, and other days are unknown.
    """

    subject: Subject = field(default_factory=Subject)
    days: int = 1
    ends: tuple[date, ...] | None = None

    @property
    def label(self) -> str:
        """What an axis in these steps shows, such as "admissions a week"."""
        said = words(self.subject)
        if self.subject.is_rate:
            return f"{said.unit}, 7-day mean" if self.is_smoothed else said.unit
        return f"{said.noun} a {'week' if self.is_smoothed else said.period}"

    @property
    def is_smoothed(self) -> bool:
        return self.ends is None and self.days > 1

    def counts(self, found: Cases, raw: bool) -> Dated:
        """A region's counts, as published or adjusted."""
        if self.ends is not None:
            return found.reported if raw else found.period_total or found.adjusted
        daily = found.reported if raw else found.adjusted
        if self.days == 1:
            return daily
        known = ~np.isnan(daily.values)
        if self.subject.is_rate:
            total, days = trailing_sum(np.array([np.nan_to_num(daily.values), known]), WEEK)
            sampled = np.logical_or.accumulate(known[::-1])[::-1]
            return Dated(daily.start, np.where(sampled, divide(total, days), np.nan))
        return Dated(daily.start, WEEK * found.weekly_mean.values)

    def path(self, daily: Dated, before: Dated | None = None) -> Dated:
        """A model's daily curve. The days `before` it complete its first weeks."""
        if self.days == 1:
            return daily
        if self.ends is not None:
            near = self.ends[bisect_left(self.ends, daily.start - timedelta(days=1)) :]
            days = np.array([(end - daily.start).days for end in near], int)
            running = take(np.cumsum(np.r_[0, daily.values]), days + 1)
            inside = ~np.isnan(totals := np.diff(running))
            values = np.full(len(daily.values), np.nan)
            values[days[1:][inside]] = totals[inside]
            return Dated(daily.start, values)
        first, last = (daily.start - timedelta(days=days) for days in (WEEK - 1, 1))
        lead_in = before.between(first, last).values if before else np.empty(0)
        totals = trailing_sum(np.concatenate([lead_in, daily.values]), WEEK)[len(lead_in) :]
        return Dated(daily.start, totals / (WEEK if self.subject.is_rate else 1))

    def quantiles(self, forecast: Forecast) -> tuple[tuple[date, ...], Floats]:
        """A forecast's dates, and a row for each."""
        if self.days == 1:
            return forecast.dates, forecast.daily
        return forecast.total_ends, forecast.totals


def steps_of(dataset: Dataset, daily: bool = False) -> Steps:
    """A series' own periods. Daily counts are shown by the week, unless `daily`."""
    subject = dataset.subject
    if subject.cadence == "daily":
        return Steps(subject, 1 if daily else WEEK)
    ends = tuple((np.datetime64(dataset.start) + calendar_ahead(dataset).ends).tolist())
    return Steps(subject, subject.period_days, ends)


def what_happened(whole: Dataset, series: Series, raw: bool, steps: Steps) -> Dated:
    """The counts after the last report, as they stand in the uncut data. No model sees them."""
    counts = steps.counts(cases(Series(whole, series.row), raw), raw)
    return counts.between(series.as_of - timedelta(days=series.silent_days - 1), whole.end)
