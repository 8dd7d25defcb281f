"""The periods after each region's newest count, by the learned fit or by no change."""

from dataclasses import replace

import numpy as np

from models.arrays import Floats, shift, take
from models.forecast.learning import ERROR_GROWTH_POWER, PRIOR_FIRST_WEEK_ERROR, PRIOR_SHAPE
from models.forecast.periodic.counts import PeriodCounts
from models.forecast.periodic.fitting import PERIOD_LEADS, PeriodFit
from models.forecast.periodic.predictors import Predictors, noise_of
from models.forecast.regression import weighted_quantiles
from models.forecast.scores import CARRIED_ERROR, widened

PERIODS_AHEAD = int(PERIOD_LEADS[-1])
# Reports come late far more often than they are withdrawn. Where nothing says by how much, the
# newest count is taken to be this much too low, or by the series' noise if that is less.
UNSTATED_SHORTFALL = 0.03
BASELINE_PERIODS = 104
BASELINE_PRIOR_WEIGHT = 20

_AHEAD = np.arange(1, PERIODS_AHEAD + 1)
_FROM_LEADS = np.array(
    [np.interp(_AHEAD, PERIOD_LEADS, one) for one in np.eye(len(PERIOD_LEADS))]
).T


def allowing_for_late_reports(counts: PeriodCounts) -> PeriodCounts:
    """`counts` with the newest period raised a little, for a source that has no nowcast."""
    allowance = np.minimum(noise_of(counts.values, counts.newest), UNSTATED_SHORTFALL)
    is_newest = np.arange(counts.values.shape[-1]) == counts.newest
    return replace(counts, values=counts.values * (1 + allowance * is_newest))


def learned_periods(counts: PeriodCounts, predictors: Predictors, fit: PeriodFit) -> Floats:
    """Counts by region, period after its newest and level."""
    growth, offsets = fit.predict(predictors, counts)
    bumps = take(predictors.bumps, counts.newest + _AHEAD, fill=0)
    median = take(predictors.logs, counts.newest) + growth @ _FROM_LEADS.T + bumps
    offsets = widened(_FROM_LEADS @ offsets, CARRIED_ERROR * take(counts.log_error, counts.newest))
    return np.maximum(np.exp(median[..., None] + offsets) - predictors.floor[..., None], 0)


def no_change_periods(counts: PeriodCounts) -> Floats:
    """The newest count again, give or take the series' own changes."""
    logs = np.log1p(counts.values)
    by_lead = []
    for lead in range(1, PERIODS_AHEAD + 1):
        prior = PRIOR_FIRST_WEEK_ERROR * lead**ERROR_GROWTH_POWER * PRIOR_SHAPE
        changes = (logs - shift(logs, lead))[:, -BASELINE_PERIODS:]
        either_way = (np.concatenate([row, -row]) for row in (c[~np.isnan(c)] for c in changes))
        by_lead.append(
            [
                weighted_quantiles(row, np.ones(len(row)), prior, BASELINE_PRIOR_WEIGHT)
                for row in either_way
            ]
        )
    return np.maximum(np.expm1(take(logs, counts.newest)[..., None] + np.stack(by_lead, axis=1)), 0)
