"""For each report: the chance of a surge, and the signs of a wave being under way."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Bools, Floats, Ints, shift, trailing_sum
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.surge.features import beyond_chance, describe, past_of
from models.surge.network import LEARNED, Network

FEWEST_JUDGED_CASES = 10


@dataclass(frozen=True)
class Prospect:
    """A value for each day: NaN or False on those that were not chosen.

    `wave` is the network's score for a wave being under way, `start` that for starting an alert.
    `beyond_chance` says that Poisson noise about a constant level does not explain the last weeks.
    """

    surge_chance: Floats
    wave: Floats
    start: Floats
    beyond_chance: Bools


def judgeable(counts: Adjusted, since: Ints | int = 0) -> Bools:
    """The report days from `since` on with two weeks of counts, and enough in the second."""
    days, weekly = np.arange(counts.new.shape[-1]), trailing_sum(counts.new, WEEK)
    enough = weekly > (0 if counts.is_rate else FEWEST_JUDGED_CASES - 1e-4)
    return (counts.last_report == days) & (days >= since) & enough & ~np.isnan(shift(weekly, WEEK))


def prospect(counts: Adjusted, chosen: Bools, network: Network = LEARNED) -> Prospect:
    """Judge the `chosen` report days of daily or weekly counts.

    Where counts come from a nowcast, the chances are the mean of those for counts that are one
    standard deviation lower and higher, and it is the lower that must be beyond chance.
    """
    is_report = counts.last_report == np.arange(counts.new.shape[-1])
    versions = [counts.new]
    if counts.log_error.any():
        versions = [counts.new * np.exp(sign * counts.log_error) for sign in (-1, 1)]
    pasts = [past_of(new, is_report, chosen, is_rate=counts.is_rate) for new in versions]
    scores, real = np.full((3, *chosen.shape), np.nan), np.zeros(chosen.shape, bool)
    scores[:, chosen] = np.mean([network.chances(describe(past)) for past in pasts], axis=0)
    real[chosen] = beyond_chance(pasts[0])
    return Prospect(scores[0], scores[1], scores[2], real)
