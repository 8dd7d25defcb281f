"""The small learned network that turns a series' shape into three scores."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from models.arrays import Floats
from models.surge import weights

# A surge is a week, ending so many days ahead, with this multiple of the last week's count.
SURGE_DAYS = 14
SURGE_FACTOR = 1.5


@dataclass(frozen=True)
class Network:
    """One hidden layer. Each array has a row per unit, with the unit's constant last."""

    hidden: Floats
    output: Floats

    def units(self, features: Floats) -> Floats:
        """The hidden units' values, with a column for each column of `features`."""
        sums = self.hidden[:, :-1] @ features + self.hidden[:, -1:]
        return np.asarray(sums / np.sqrt(1 + sums * sums))

    def chances(self, features: Floats) -> Floats:
        """Three rows from 0 to 1: for a surge, for a wave being under way, for starting an alert.

        They are rounded, so that a day's result does not depend on which others share the product.
        """
        sums = self.output[:, :-1] @ self.units(features) + self.output[:, -1:]
        return np.asarray(expit(sums).round(3))


def _table(text: str) -> Floats:
    return np.array([row.split() for row in text.strip().split("\n\n")], float)


LEARNED = Network(_table(weights.HIDDEN), _table(weights.OUTPUT))
