"""The one shape that every source is read into."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from data_cache.errors import DataError

Counts = NDArray[np.float64]
Kind = Literal["country", "province", "aggregate", "other", "area"]


@dataclass(frozen=True)
class Region:
    """A place with a case series.

    `name` is the ordinary name, unique in its dataset; `source_name` is the file's spelling.
    An `aggregate` sums other regions, `other` is a ship or an event, and `area` is a region of a
    user's file that is not known to be a country.
    """

    name: str
    source_name: str
    code: str | None = None
    kind: Kind = "area"
    population: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    aliases: tuple[str, ...] = ()
    simulated: bool = False


@dataclass(frozen=True)
class Dataset:
    """Cumulative counts with a row per region and a column per calendar day from `start`.

    NaN marks a day without a report. Counts stand as published, downward revisions included.
    Datasets are equal when their `key` and period are, so `key` must change with the content.
    `summed` says that the file gave new cases, so that a first total is no opening balance.
    """

    key: str
    start: date
    title: str = field(compare=False)
    regions: tuple[Region, ...] = field(compare=False, repr=False)
    totals: Counts = field(compare=False, repr=False)
    deaths: Counts | None = field(default=None, compare=False, repr=False)
    recovered: Counts | None = field(default=None, compare=False, repr=False)
    summed: bool = field(default=False, compare=False)
    fetched_at: datetime | None = field(default=None, compare=False)
    credit: str = field(default="", compare=False)
    end: date = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "end", self.date_of(self.days - 1))

    @property
    def identity(self) -> tuple[str, date, date]:
        return self.key, self.start, self.end

    @property
    def days(self) -> int:
        return int(self.totals.shape[1])

    def date_of(self, day: int) -> date:
        return self.start + timedelta(days=int(day))

    def day_of(self, when: date) -> int:
        return (when - self.start).days

    def until(self, as_of: date) -> "Dataset":
        """The data as it stood at the end of `as_of`, which becomes its last day."""
        days = self.day_of(as_of) + 1
        if days < 1:
            raise DataError(f"There is no data by {as_of}: {self.title} starts on {self.start}.")

        def cut(counts: Counts) -> Counts:
            if days <= self.days:
                return counts[:, :days]
            return np.pad(counts, ((0, 0), (0, days - self.days)), constant_values=np.nan)

        return replace(
            self,
            totals=cut(self.totals),
            deaths=None if self.deaths is None else cut(self.deaths),
            recovered=None if self.recovered is None else cut(self.recovered),
        )
