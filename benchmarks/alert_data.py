"""The series that alerts and the surge chance are learned from and scored on, with their truth."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property

import numpy as np
import pandas as pd

from analysis.series import adjusted
from benchmarks.measure import SHARED
from data_cache.cache import fetch
from data_cache.dataset import Dataset, Region
from data_cache.jhu import read_jhu
from data_cache.settings import Settings
from models.arrays import Bools, Floats, Ints, carry_forward
from models.artefacts import Adjusted
from models.calendar import WEEK

# Nothing later is learned from or used to choose a constant; for Europe's COVID-19, the second.
LAST_TUNING_DAY = date(2025, 6, 30)
LAST_EUROPEAN_TUNING_DAY = date(2022, 2, 28)
DAYS_AFTER_PEAK = 14
SIMULATED = "simulated"


@dataclass(frozen=True)
class Waves:
    """Days of a wave's `rise`, those on which it has `doubled`, and `quiet` ones far from any."""

    rise: Bools
    doubled: Bools
    quiet: Bools


@dataclass(frozen=True)
class Corpus:
    """Series of one kind. Rows with the same number in `places` are never split between folds."""

    dataset: Dataset
    places: Ints
    tuning_days: Bools

    @classmethod
    def of(cls, dataset: Dataset) -> "Corpus":
        """Each row is a place of its own, and every day is for tuning."""
        return cls(dataset, np.arange(len(dataset.regions)), np.ones(dataset.totals.shape, bool))

    @cached_property
    def counts(self) -> Adjusted:
        return adjusted(self.dataset)

    @cached_property
    def daily(self) -> Floats:
        """Counts as they were reported, or spread over their week where that is the period."""
        if self.dataset.subject.period_days > 1:
            return self.counts.new
        return np.diff(np.nan_to_num(carry_forward(self.dataset.totals)), prepend=0).clip(min=0)

    @cached_property
    def waves(self) -> Waves:
        return waves_in(self.daily)

    def rows(self, picked: list[int] | Ints) -> "Corpus":
        regions = tuple(self.dataset.regions[row] for row in picked)
        dataset = replace(
            self.dataset,
            regions=regions,
            totals=self.dataset.totals[picked],
            deaths=None,
            recovered=None,
        )
        return Corpus(dataset, self.places[picked], self.tuning_days[picked])

    def until(self, last: date) -> "Corpus":
        dataset = self.dataset.until(last)
        return Corpus(dataset, self.places, self.tuning_days[:, : dataset.days])


def find_waves(level: Floats) -> list[tuple[int, int, int]]:
    """The trough, the day of doubling from it, and the peak before a fall by a third."""
    waves, start = [], 0
    while (doubled := level[start:] >= 2 * np.minimum.accumulate(level[start:])).any():
        double = start + int(doubled.argmax())
        trough = double - int(level[start : double + 1][::-1].argmin())
        fallen = level[double:] <= np.maximum.accumulate(level[double:]) / 1.5
        start = double + int(fallen.argmax()) if fallen.any() else len(level)
        waves.append((trough, double, double + int(level[double:start].argmax())))
    return waves


def waves_in(daily: Floats) -> Waves:
    """The waves that hindsight shows in counts smoothed over 7 and 15 days, and floored at 10."""
    weekly = pd.DataFrame(daily.T).rolling(7, center=True, min_periods=1).mean()
    levels = weekly.rolling(15, center=True, min_periods=1).mean().ffill().bfill().clip(lower=10)
    found = Waves(np.zeros(daily.shape, bool), np.zeros(daily.shape, bool), ~np.isnan(daily))
    for row, level in enumerate(levels.to_numpy().T):
        for trough, double, peak in find_waves(level):
            found.rise[row, trough : peak + 1] = found.doubled[row, double] = True
            found.quiet[row, trough : peak + 1 + DAYS_AFTER_PEAK] = False
    return found


@cache
def jhu() -> Corpus:
    """Every row of JHU's archive. Provinces go with their country."""
    dataset = read_jhu(SHARED / "data" / "jhu")
    countries = [region.name.rpartition(", ")[2] for region in dataset.regions]
    european = {region.name for region in dataset.regions if _near_europe(region)}
    late = np.arange(dataset.days) > dataset.day_of(LAST_EUROPEAN_TUNING_DAY)
    places = np.unique(countries, return_inverse=True)[1]
    return Corpus(dataset, places, ~(np.isin(countries, list(european))[:, None] & late))


def _near_europe(region: Region) -> bool:
    """Generously drawn, so as to hold Iceland, Cyprus, Russia and Central Asia."""
    latitude, longitude = region.latitude or 0, region.longitude or 0
    return latitude > 34 and -32 < longitude < 106 and region.name != "China"


def by_week(corpus: Corpus, week_ends_on: int = 6) -> Corpus:
    """The same series, had they been published once a week."""
    dataset = corpus.dataset
    published = (np.arange(dataset.days) + dataset.start.weekday()) % WEEK == week_ends_on
    subject = replace(dataset.subject, cadence="weekly", week_ends_on=week_ends_on)
    totals = np.where(published, dataset.totals, np.nan)
    return replace(corpus, dataset=replace(dataset, totals=totals, subject=subject))


def made_up(daily: Floats | Ints) -> Corpus:
    """Simulated daily counts."""
    regions = tuple(Region(f"Series {row}", f"Series {row}") for row in range(len(daily)))
    totals = np.cumsum(daily, axis=1, dtype=float)
    dataset = Dataset(SIMULATED, date(2001, 1, 8), "Simulated", regions, totals, summed=True)
    return Corpus.of(dataset)


@cache
def feed(name: str) -> Corpus:
    """The regions of one of the catalogue's sources, up to the last day that is for tuning."""
    dataset = download(name)
    dataset = replace(dataset, releases=None).until(min(dataset.end, LAST_TUNING_DAY))
    whole = Corpus.of(dataset)
    parts = whole.rows([row for row, r in enumerate(dataset.regions) if r.kind != "aggregate"])
    settled = replace(dataset.subject, completeness_of_parts=None, completeness_of_total=None)
    return replace(parts, dataset=replace(parts.dataset, subject=settled))


def download(name: str) -> Dataset:
    """A source of the catalogue, from the cache or as the environment's settings say."""
    return fetch(name, Settings.from_environment()).dataset
