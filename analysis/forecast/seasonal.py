"""A dataset's regions through the model that knows the seasons, whatever their cadence."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib.resources import files

import numpy as np
import orjson

from analysis.forecast.pool import pool_of
from analysis.memo import memoised
from analysis.nowcast import completed
from analysis.series import adjusted
from data_cache.dataset import Dataset
from models.arrays import Floats, Ints, divide, take, trailing_sum
from models.artefacts import Adjusted
from models.calendar import WEEK, calendar_of
from models.forecast.periodic.ahead import allowing_for_late_reports, learned_periods
from models.forecast.periodic.averages import MOST_YEARS
from models.forecast.periodic.counts import WEEKS_IN_A_YEAR, PeriodCounts, year_end_weeks
from models.forecast.periodic.fitting import PeriodFit, learn_periods
from models.forecast.periodic.peak import season_peaks
from models.forecast.periodic.predictors import describe_periods
from models.forecast.rates import as_counts
from models.seasons import SeasonLevel, levels

PRIORS_FILE = "priors.json"
# A quiet summer must not take a region out of the pool.
POOL_DAYS = 2 * 365

_PER_YEAR = {"daily": WEEKS_IN_A_YEAR, "weekly": WEEKS_IN_A_YEAR, "monthly": 12, "yearly": 1}
_MOST_PERIODS = round((MOST_YEARS + 1) * WEEKS_IN_A_YEAR)


@dataclass(frozen=True)
class SeasonalOutlook:
    """One region's `quantiles` by period after its last report, in the series' own unit.

    Daily data is taken in weeks that end on that report. `peak_day` ends the season's highest
    period, and `peak_passed` is NaN without a season under way.
    """

    quantiles: Floats
    seasonality: float
    peak_passed: float
    peak_day: int


def seasonal_outlooks(dataset: Dataset, rows: Sequence[int]) -> list[SeasonalOutlook]:
    """For rows that are all real or all simulated."""
    simulated = dataset.regions[rows[0]].simulated
    fit, found = _learned(dataset, simulated)
    if others := [row for row in rows if row not in found]:
        found = found | _outlooks(dataset, simulated, others, fit)[1]
    return [found[row] for row in rows]


def period_counts(dataset: Dataset, counts: Adjusted, lenders: int) -> tuple[PeriodCounts, Ints]:
    """Adjusted counts by period, and the last day of each region's periods."""
    subject = dataset.subject
    if subject.cadence == "daily":
        ends = np.arange(dataset.days - 1, -1, -WEEK)[:_MOST_PERIODS][::-1]
        days = ends - (ends[-1] - counts.last_report[:, -1:]) % WEEK
        week = trailing_sum(counts.new, WEEK)
        errors = divide(trailing_sum(counts.new * counts.log_error, WEEK), week, 0)
        values, shortfall, log_error = week, WEEK * counts.shortfall, errors
    else:
        ends = calendar_of(
            dataset.start, dataset.days, subject.period_days, subject.week_ends_on
        ).ends[-_MOST_PERIODS:]
        days = np.tile(ends, (len(counts.new), 1))
        values, log_error = counts.period_total, counts.log_error
        shortfall = counts.shortfall * subject.period_days
    weekly = subject.period_days <= WEEK
    found = PeriodCounts(
        values=take(values, days),
        per_year=_PER_YEAR[subject.cadence],
        year_end=year_end_weeks(np.datetime64(dataset.start) + ends) & weekly,
        lenders=lenders,
        shortfall=np.nan_to_num(take(shortfall, days)),
        log_error=np.nan_to_num(take(log_error, days)),
    )
    return found, days


@cache
def prior_fit(step: str) -> PeriodFit:
    """What `python -m benchmarks.forecast_priors` learned of "weeks" or "months"."""
    stored = orjson.loads((files("analysis.forecast") / PRIORS_FILE).read_bytes())[step]
    return PeriodFit(**{name: np.array(values) for name, values in stored.items()})


@memoised(megabytes=8)
def _learned(dataset: Dataset, simulated: bool) -> tuple[PeriodFit, dict[int, SeasonalOutlook]]:
    """The fit, and with it the outlooks of the pool and of the totals, which cost no more."""
    totals = [
        row
        for row, region in enumerate(dataset.regions)
        if region.kind == "aggregate" and region.simulated == simulated
    ]
    return _outlooks(dataset, simulated, totals[:20], None)


def _outlooks(
    dataset: Dataset, simulated: bool, others: list[int], fit: PeriodFit | None
) -> tuple[PeriodFit, dict[int, SeasonalOutlook]]:
    subject = dataset.subject
    prior = prior_fit("weeks" if subject.period_days <= WEEK else "months")
    pool = pool_of(dataset, simulated, max(POOL_DAYS, 4 * subject.period_days))
    rows = [*pool, *others]
    if not rows:
        return prior, {}
    by_day, scale = as_counts(adjusted(dataset, rows))
    counts, days = period_counts(dataset, by_day, len(pool))
    if not subject.is_rate and not completed(dataset, rows[:1]).late:
        counts = allowing_for_late_reports(counts)
    predictors = describe_periods(counts)
    fit = fit or learn_periods(predictors, counts, prior)
    quantiles = learned_periods(counts, predictors, fit)
    has_levels = levels(by_day, dataset.days - 1)[:, 0] != SeasonLevel.UNKNOWN
    peaks = season_peaks(counts, predictors, quantiles, has_levels)
    seasonality = take(predictors.usual.seasonality, counts.newest)[:, 0]
    return fit, {
        row: SeasonalOutlook(
            quantiles[index] / scale[index],
            float(seasonality[index]),
            float(peaks.chance[index]),
            int(days[index, np.clip(peaks.highest[index], 0, days.shape[-1] - 1)]),
        )
        for index, row in enumerate(rows)
    }


def peak_fields(
    dataset: Dataset, outlook: SeasonalOutlook | None
) -> tuple[float | None, date | None]:
    """A forecast's `peak_passed` and `peak_end`."""
    if outlook is None or np.isnan(outlook.peak_passed):
        return None, None
    return outlook.peak_passed, dataset.date_of(outlook.peak_day)
