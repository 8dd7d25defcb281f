"""What is still to be reported of the newest periods, whichever way that was found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from models.arrays import Floats, Ints

Basis = Literal["releases", "known completeness", "left out"]


@dataclass(frozen=True)
class Remainder:
    """A row per region and a column per period, the newest first; each stands on one of `days`.

    `rest` is expected on top of `reported`, and is NaN where a period is left out. `deviation` is
    its standard error, shared out so that the days of a week add up to the week's.
    """

    basis: Basis
    days: Ints
    reported: Floats
    rest: Floats
    deviation: Floats

    def rows(self, picked: Sequence[int] | slice | int) -> "Remainder":
        parts = (values[picked] for values in (self.reported, self.rest, self.deviation))
        return Remainder(self.basis, self.days, *parts)


# From levels and a width in periods to the quantiles of totals that wide, less their medians: by
# region, last period and level. Periods that are final may be missing from the end.
Offsets = Callable[[Floats, int], Floats]


def counts_on(totals: Floats, days: Ints) -> Floats:
    """The new counts that cumulative `totals` report on these days, the newest first."""
    inside = (days >= 0) & (days < totals.shape[1])
    counts = np.full((len(totals), len(days)), np.nan)
    if not inside.any():
        return counts
    first = int(days[inside].min())
    recent = totals[:, first : days[inside].max() + 1]
    columns = np.concatenate([_last_before(totals, first)[:, None], recent], axis=1)
    latest = np.where(np.isnan(columns), 0, np.arange(columns.shape[1]))
    before = np.take_along_axis(columns, np.maximum.accumulate(latest, axis=1)[:, :-1], 1)
    counts[:, inside] = (recent - before)[:, days[inside] - first]
    return counts


def _last_before(totals: Floats, day: int) -> Floats:
    if day == 0:
        return np.zeros(len(totals))
    back = np.isnan(totals[:, day - 1 :: -1]).argmin(axis=1)
    return np.nan_to_num(totals[np.arange(len(totals)), day - 1 - back])
