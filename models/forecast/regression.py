"""Weighted fits that are pulled towards a prior, which is worth `prior_weight` examples."""

import numpy as np

from models.arrays import Floats
from models.forecast.scores import LEVELS, MEDIAN


def ridge(
    examples: Floats, outcomes: Floats, weights: Floats, prior: Floats, prior_weight: float
) -> Floats:
    weighted = examples.T * weights
    normal = weighted @ examples + prior_weight * np.eye(len(prior))
    return np.asarray(np.linalg.solve(normal, weighted @ outcomes + prior_weight * prior), float)


def median_regression(
    examples: Floats, outcomes: Floats, weights: Floats, prior: Floats, prior_weight: float
) -> Floats:
    """Least absolute deviations, by reweighted least squares from the prior."""
    coefficients = prior
    for smallest_error in (0.3, 0.1, 0.1, 0.1):
        errors = np.maximum(np.abs(outcomes - examples @ coefficients), smallest_error)
        coefficients = ridge(examples, outcomes, weights / errors, prior, prior_weight)
    return coefficients


def weighted_quantiles(
    errors: Floats, weights: Floats, prior: Floats, prior_weight: float
) -> Floats:
    """The quantiles of `errors` about their median."""
    if len(errors) == 0:
        return prior
    order = np.argsort(errors)
    running = np.cumsum(weights[order])
    seen = np.interp(LEVELS * running[-1], running - weights[order] / 2, errors[order])
    prior_share = prior_weight / (prior_weight + running[-1])
    return prior_share * prior + (1 - prior_share) * (seen - seen[MEDIAN])
