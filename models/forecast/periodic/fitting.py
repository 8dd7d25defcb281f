"""Learning how log counts went on from their predictors, and how wrong that reckoning was.

Each lead has a median regression of growth, a regression of the log size of its errors on either
side, and the quantiles of the errors so scaled. The regions of one dataset share their seasons, so
even many of them tell little that carries over: every fit stays close to a prior.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, shift, take
from models.forecast.periodic.counts import PeriodCounts
from models.forecast.periodic.predictors import Predictors
from models.forecast.regression import median_regression, ridge, weighted_quantiles
from models.forecast.scores import LEVELS

PERIOD_LEADS = np.array([1, 2, 3, 4, 6, 8])
TRAINING_PERIODS = 260
HALF_LIFE_PERIODS = 150
# So many regions of one period count in full, and more by the root of their number.
INDEPENDENT_REGIONS = 10
# What the prior is worth, in examples. That of growth is for each period of the lead.
PRIOR_WEIGHTS = (300, 200, 120)
LARGEST_ERROR = 1.5

_SIDE = (LEVELS > 0.5).astype(int)


@dataclass(frozen=True)
class PeriodFit:
    """A row per lead: coefficients of growth, those of errors below and above, and their shape."""

    growth: Floats
    spread: Floats
    shape: Floats

    def predict(self, predictors: Predictors, counts: PeriodCounts) -> tuple[Floats, Floats]:
        """From each region's newest period: log growth by lead, and each quantile's offset."""

        def newest(named: dict[str, Floats]) -> Floats:
            return np.concatenate([take(part, counts.newest) for part in named.values()], axis=-1)

        by_lead = np.stack([newest(predictors.growth_by(lead)) for lead in PERIOD_LEADS], axis=1)
        scales = np.exp((newest(predictors.spread)[:, None, None] * self.spread).sum(axis=-1))
        offsets = np.minimum(scales, LARGEST_ERROR)[..., _SIDE] * self.shape
        return (by_lead * self.growth).sum(axis=-1), offsets


@dataclass(frozen=True)
class Examples:
    """A row for each period whose `outcomes`, the log growth over some lead, are known."""

    growth: Floats
    spread: Floats
    outcomes: Floats
    weights: Floats


def examples_of(
    predictors: Predictors, counts: PeriodCounts, lead: int, half_life: float = np.inf
) -> Examples:
    logs = np.where(np.isnan(counts.values), np.nan, predictors.logs)
    outcomes = shift(logs, -lead) - logs
    lends = np.arange(len(logs))[:, None] < counts.lenders
    age = np.arange(logs.shape[-1])[::-1]
    usable = lends & (predictors.weights > 0) & ~np.isnan(outcomes)
    usable &= age < TRAINING_PERIODS * half_life / HALF_LIFE_PERIODS
    crowding = np.sqrt(np.maximum(usable.sum(axis=0), 1) / INDEPENDENT_REGIONS)
    weights = predictors.weights * 0.5 ** (age / half_life) / np.maximum(crowding, 1)
    growth, spread = (
        np.array([part[usable] for part in named.values()]).T
        for named in (predictors.growth_by(lead), predictors.spread)
    )
    return Examples(growth, spread, outcomes[usable], weights[usable])


def learn_periods(predictors: Predictors, counts: PeriodCounts, prior: PeriodFit) -> PeriodFit:
    """`prior`, moved towards what these counts have done."""
    by_lead = (examples_of(predictors, counts, lead, HALF_LIFE_PERIODS) for lead in PERIOD_LEADS)
    return fit_examples(by_lead, prior, PRIOR_WEIGHTS)


def fit_examples(
    by_lead: Iterable[Examples], prior: PeriodFit, prior_weights: tuple[float, float, float]
) -> PeriodFit:
    for_growth, for_spread, for_shape = prior_weights
    fits = []
    for index, (lead, seen) in enumerate(zip(PERIOD_LEADS, by_lead, strict=True)):
        growth = median_regression(
            seen.growth, seen.outcomes, seen.weights, prior.growth[index], for_growth * lead
        )
        errors = seen.outcomes - seen.growth @ growth
        # The floor keeps a lucky hit from counting as an infinitely small error.
        sizes = np.log(np.abs(errors) + 0.03)
        below, above = (
            ridge(seen.spread, sizes, seen.weights * side, before, for_spread)
            for side, before in zip((errors < 0, errors >= 0), prior.spread[index], strict=True)
        )
        scaled = errors / np.exp(np.where(errors < 0, seen.spread @ below, seen.spread @ above))
        shape = weighted_quantiles(scaled, seen.weights, prior.shape[index], for_shape)
        fits.append((growth, (below, above), shape))
    return PeriodFit(*map(np.array, zip(*fits, strict=True)))
