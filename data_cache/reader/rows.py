"""The rows of a table that hold counts, and ways to group them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from data_cache.dataset import Counts
from data_cache.reader.table import Column, Indices, Mask


@dataclass(frozen=True)
class Rows:
    """Rows of a table, each with its region, its part of that region and its day (0 if many).

    `release` is the day on which a row was published, in a file that says so.
    """

    at: Indices
    region: Indices
    part: Indices
    day: Indices
    values: Counts
    names: Sequence[str]
    release: Indices | None = None
    told_apart_by: tuple[Column, ...] = ()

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
            None if self.release is None else self.release[keep],
            self.told_apart_by,
        )

    def slots(self) -> Indices:
        slots = groups(self.region, self.part, self.day)
        return slots if self.release is None else groups(slots, self.release)


def groups(*keys: Indices) -> Indices:
    """A number from 0 for each combination of up to three keys, none of them negative."""
    combined = keys[0]
    for key in keys[1:]:
        least = key.min() if len(key) else 0
        combined = combined * (key.max(initial=0) - least + 1)
        combined += key
        combined -= least
    if not 0 < (possible := int(combined.max(initial=0)) + 1) <= 4 * len(combined):
        return pd.factorize(combined, size_hint=1024)[0]
    # The same numbers, in a quarter of a hash table's memory.
    rows = np.arange(len(combined), dtype=np.int32)
    first = np.full(possible, len(combined), np.int32)
    np.minimum.at(first, combined, rows)
    first = first[combined]
    return (np.cumsum(first == rows, dtype=np.int32) - 1)[first].astype(np.int64)
