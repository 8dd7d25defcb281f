"""The rows of a table that hold counts, and ways to group them."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from data_cache.dataset import Counts
from data_cache.reader.table import Indices, Mask


@dataclass(frozen=True)
class Rows:
    """Rows of a table, each with its region, its part of that region and its day (0 if many)."""

    at: Indices
    region: Indices
    part: Indices
    day: Indices
    values: Counts
    names: Sequence[str]

    def where(self, keep: Mask) -> "Rows":
        if keep.all():
            return self
        return Rows(
            self.at[keep],
            self.region[keep],
            self.part[keep],
            self.day[keep],
            self.values[keep],
            self.names,
        )

    def slots(self) -> Indices:
        return groups(self.region, self.part, self.day)


def groups(*keys: Indices) -> Indices:
    """A number from 0 for each combination of up to three keys, none of them negative."""
    combined = keys[0]
    for key in keys[1:]:
        combined = combined * (key.max(initial=0) + 1) + key
    return pd.factorize(combined, size_hint=1024)[0]
