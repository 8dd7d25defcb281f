"""The one shape that every source is read into."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from data_cache.errors import DataError
from data_cache.releases.archive import Releases
from data_cache.subject import Subject

Counts = NDArray[np.float64]
Kind = Literal["country", "province", "aggregate", "other", "area"]


@dataclass(frozen=True)
class Region:
    """A place with a case series.

    `name` is the ordinary name, unique in its dataset; `source_name` is the file's spelling.
    An `aggregate` sums other regions, `other` is a ship or an event, and `area` is a region of a
    user's file that is not known to be a country. `source_code` is the file's own code for it, and
    `parent` names the region that contains it.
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
    source_code: str | None = None
    parent: str | None = None


@dataclass(frozen=True)
class Dataset:
    """Cumulative counts with a row per region and a column per calendar day from `start`.

    NaN marks a day without a report. Counts stand as published, downward revisions included.
    Datasets are equal when their `key` and period are, so `key` must change with the content.
    `summed` says that the file gave new cases, so that a first total is no opening balance.
    `totals` and `deaths` are the newest counts; their releases, if any, hold the earlier ones.
    `revised` says that this is a past date's cut of counts that were published after that date,
    and `reported_to` is then the last day with a report in that publication.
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
    subject: Subject = field(default_factory=Subject, compare=False)
    releases: Releases | None = field(default=None, compare=False, repr=False)
    death_releases: Releases | None = field(default=None, compare=False, repr=False)
    revised: bool = field(default=False, compare=False)
    reported_to: date | None = field(default=None, compare=False)
    end: date = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "end", self.date_of(self.days - 1))

    @property
    def identity(self) -> tuple[Hashable, date, date]:
        """Equal only for equal content, and cheap to compare: the key of memoised results."""
        return self._origin, self.start, self.end

    @property
    def lineage(self) -> str:
        """The same for every cut of one content, and for no other."""
        return self._origin[0]

    @cached_property
    def _origin(self) -> tuple[str, date]:
        """A digest of the uncut content, and the earliest date that it has been cut at."""
        described = (self.key, self.title, self.credit, self.summed, self.revised, self.reported_to)
        digest = hashlib.sha256(repr((described, self.subject, self.regions)).encode())
        arrays = [self.totals, self.deaths, self.recovered]
        for releases in (self.releases, self.death_releases):
            arrays += vars(releases).values() if releases else [None]
        for array in arrays:
            digest.update(b"absent" if array is None else np.ascontiguousarray(array).data)
        return digest.hexdigest(), date.max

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

        totals, releases = _as_known(self.totals, self.releases, days)
        deaths, death_releases = self.deaths, None
        if deaths is not None:
            deaths, death_releases = _as_known(deaths, self.death_releases, days)
        revised = self.revised or (releases is None and (as_of < self.end or bool(self.releases)))
        known = replace(
            self,
            totals=totals,
            deaths=deaths,
            recovered=None if self.recovered is None else _ended(self.recovered, days),
            releases=releases,
            death_releases=death_releases,
            revised=revised,
            reported_to=self.reported_to or (self._oldest_release_reach if revised else None),
        )
        digest, cut_at = self._origin
        vars(known)["_origin"] = digest, min(cut_at, as_of)
        return known

    @cached_property
    def _oldest_release_reach(self) -> date:
        """The last day with a report in the oldest release."""
        if self.releases:
            days = self.releases.day[self.releases.released == self.releases.published[0]]
        else:
            days = np.flatnonzero(~np.isnan(self.totals).all(axis=0))
        return self.date_of(days.max(initial=0))

    def about(self, subject: Subject) -> "Dataset":
        """A view under its own key: the same counts as another subject, or else their deaths."""
        if subject == self.subject:
            return self
        view = replace(self, key=f"{self.key}:{subject.measure}:{subject.disease}", subject=subject)
        if subject.measure == "deaths" != self.subject.measure and self.deaths is not None:
            view = replace(
                view,
                totals=self.deaths,
                releases=self.death_releases,
                deaths=None,
                death_releases=None,
                recovered=None,
            )
        digest, cut_at = self._origin
        vars(view)["_origin"] = f"{digest} {subject}", cut_at
        return view


def _as_known(
    counts: Counts, releases: Releases | None, days: int
) -> tuple[Counts, Releases | None]:
    """The counts and releases known on the last of `days`. Before any release, the first one's."""
    if releases is None:
        return _ended(counts, days), None
    first, last = releases.published[0], releases.published[-1]
    if last < days and days >= counts.shape[1]:
        return _ended(counts, days), releases
    known = releases.until(max(days - 1, first))
    return known.totals((len(counts), days)), known if first < days else None


def _ended(counts: Counts, days: int) -> Counts:
    if days <= counts.shape[1]:
        return counts[:, :days]
    return np.pad(counts, ((0, 0), (0, days - counts.shape[1])), constant_values=np.nan)
