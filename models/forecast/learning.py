"""Learning from a pool of series how growth went on, and how wrong that reckoning was.

Each lead has three fits: a median regression of log growth, a regression of the log size of its
errors, and the quantiles of the errors so scaled. Each is pulled towards a prior that fades as
examples accumulate, and is all there is for a single short series.
"""

from dataclasses import dataclass

import numpy as np

from models.arrays import Bools, Floats, divide, take
from models.artefacts import Adjusted
from models.forecast.features import ESTABLISHED_CASES, MEMORY_DAYS, Features, describe
from models.forecast.regression import median_regression, ridge, weighted_quantiles
from models.forecast.scores import LEVELS

# Days from the last report to the end of the seven days whose total is predicted.
LEADS = np.array([7, 14, 21, 28, 42, 56])
TRAINING_DAYS = 546
HISTORY_DAYS = TRAINING_DAYS + MEMORY_DAYS
HALF_LIFE_DAYS = 182
# Every third day visits all weekdays; closer examples would only repeat one another.
EXAMPLE_STEP_DAYS = 3
SHARED_GROWTH_CASES = 50

# The priors are round values near the fits to the tuning data named in docs/forecast.md. The trend
# is that of the first week, and each further week adds DAMPING times what the one before did.
PRIOR_TREND = {
    "growth": 0.2,
    "trusted growth": 0.6,
    "previous growth": 0.1,
    "last four days": 0.2,
    "last two days": 0.5,
    "height": -0.05,
}
DAMPING = 0.7
PRIOR_SPREAD = {"noise": 0.3, "few cases": 0.2, "turn": 0.3, "youth": 0.3}
PRIOR_FIRST_WEEK_ERROR = 0.2
ERROR_GROWTH_POWER = 0.7
# Laplace's distribution, of mean absolute value 1.
PRIOR_SHAPE: Floats = -np.sign(LEVELS - 0.5) * np.log(1 - 2 * np.abs(LEVELS - 0.5))
PRIOR_WEIGHT = 30
SHAPE_PRIOR_WEIGHT = 100
# Errors on the examples understate those to come, and more so when the examples are few.
WIDENING = 1.05
WIDENING_WITHOUT_EXAMPLES = 1.2
# Signs of a large error multiply. This keeps a band within about a hundredfold of its median.
LARGEST_ERROR = 1.5


@dataclass(frozen=True)
class Fit:
    """A row per lead of coefficients and scaled error quantiles, and the pool's latest growth."""

    trend: Floats
    spread: Floats
    shape: Floats
    shared_growth: float

    def predict(self, features: Features) -> tuple[Floats, Floats]:
        """For one day a region: median log growth by lead, and each quantile's offset from it."""
        trend, spread = _predictors(features, self.shared_growth)
        # Not a matrix product, whose rounding would depend on the number of regions.
        growth = (trend * self.trend).sum(axis=-1)
        scale = np.minimum(np.exp((spread * self.spread).sum(axis=-1)), LARGEST_ERROR)
        return growth, scale[..., None] * self.shape


def learn(pool: Adjusted) -> Fit:
    """Fit to every series of `pool`, which may have none."""
    today = pool.new.shape[-1] - 1
    days = np.arange(today, max(today - TRAINING_DAYS, -1), -EXAMPLE_STEP_DAYS)
    origins = pool.last_report[:, days]
    features = describe(pool, origins)
    usable = (days - origins < 7) & ~np.isnan(features.momentum)
    shared_growth = _shared_growth(features, usable)
    # The first weeks of an outbreak, when testing is being set up, teach little about the rest.
    smallest = np.minimum(features.level, take(features.weekly, origins - 21))
    usable &= smallest >= np.log1p(ESTABLISHED_CASES)
    trend, spread = _predictors(features, shared_growth)
    prior_trend = np.array([*(PRIOR_TREND.get(name, 0) for name in features.trend), 0])
    prior_spread = np.array([PRIOR_SPREAD.get(name, 0.0) for name in features.spread])

    fits = []
    for lead in LEADS:
        weeks = lead / 7
        growth = take(features.weekly, origins + lead) - features.level
        known = usable & ~np.isnan(growth)
        weights = 0.5 ** ((today - lead - origins[known]) / HALF_LIFE_DAYS)
        examples = trend[known]
        damped = prior_trend * (1 - DAMPING**weeks) / (1 - DAMPING)
        coefficients = median_regression(examples, growth[known], weights, damped, PRIOR_WEIGHT)
        errors = growth[known] - examples @ coefficients
        prior_spread[0] = np.log(PRIOR_FIRST_WEEK_ERROR * weeks**ERROR_GROWTH_POWER)
        fits.append((coefficients, *_fit_errors(spread[known], errors, weights, prior_spread)))
    trends, spreads, shapes = map(np.array, zip(*fits, strict=True))
    return Fit(trends, spreads, shapes, float(shared_growth[0]))


def error_quantiles(errors: Floats, weights: Floats, prior: Floats) -> Floats:
    """Weighted quantiles about the median, blended with `prior` while the errors are few."""
    return weighted_quantiles(errors, weights, prior, SHAPE_PRIOR_WEIGHT)


def _shared_growth(features: Features, usable: Bools) -> Floats:
    """The pool's mean growth on each day, shrunk so that a handful of regions says little."""
    counted = usable & (features.level >= np.log1p(SHARED_GROWTH_CASES))
    total = np.where(counted, np.clip(features.momentum, -0.7, 0.7), 0).sum(axis=0)
    return divide(total, counted.sum(axis=0) + 3)


def _predictors(features: Features, shared_growth: Floats | float) -> tuple[Floats, Floats]:
    shared = np.broadcast_to(shared_growth, features.level.shape)
    return (
        np.stack([*features.trend.values(), shared], axis=-1),
        np.stack([*features.spread.values()], axis=-1),
    )


def _fit_errors(
    examples: Floats, errors: Floats, weights: Floats, prior: Floats
) -> tuple[Floats, Floats]:
    """Coefficients of the log size of the errors, and the quantiles of the scaled errors."""
    # The floor keeps a lucky hit from counting as an infinitely small error.
    sizes = np.log(np.abs(errors) + np.exp(prior[0]) / 4)
    coefficients = ridge(examples, sizes, weights, prior, PRIOR_WEIGHT)
    scaled = errors / np.exp(examples @ coefficients)
    shape = error_quantiles(scaled, weights, WIDENING_WITHOUT_EXAMPLES * PRIOR_SHAPE)
    return coefficients, WIDENING * shape
