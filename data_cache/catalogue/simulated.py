"""The seasonal sample: an invented fever on invented islands, reported weekly and late."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from data_cache.dataset import Counts, Dataset, Region
from data_cache.releases.archive import Releases
from data_cache.subject import Subject

SEASONAL_SAMPLE = "sample-seasonal"
SUBJECT = Subject(
    disease="simulated fever",
    delta=5,
    serial_mean=3,
    serial_sd=1.5,
    measure="admissions",
    cadence="weekly",
    week_ends_on=6,
)

# Both are Sundays. The last season is under way.
_FIRST_WEEK, _LAST_WEEK = date(2017, 8, 6), date(2025, 1, 12)
_SEED = 2025
_OVERDISPERSION = 0.05
# Each season's peak in weekly admissions per 100,000, and its days after New Year.
_SEASONS = ((9, 38), (6, 52), (11, 24), (4, 60), (7, 41), (14, 10), (8, 33), (10, 36))
_OFF_SEASON = 0.15
# Name, population, latitude and longitude (in the open Atlantic), and in the last season the days
# by which its wave is late and its size beside the others'.
_ISLANDS = (
    ("Capital Island", 9_000_000, 33.0, -44.0, 0, 1.0),
    ("North Island", 4_500_000, 38.0, -45.0, -8, 2.2),
    ("East Island", 3_800_000, 33.5, -38.5, 4, 0.9),
    ("South Island", 3_000_000, 27.5, -43.0, 24, 1.0),
    ("West Island", 2_600_000, 32.0, -50.0, -48, 1.1),
    ("Harbour Island", 2_000_000, 36.5, -40.0, -24, 0.9),
    ("Reef Island", 1_200_000, 29.0, -48.0, 10, 0.7),
    ("Far Rock", 90_000, 27.0, -37.0, 15, 1.0),
)
# A week is first published on the Wednesday after it; then these shares of it are known, week by
# week. Releases are kept for the last two seasons.
_DAYS_TO_PUBLISH = 3
_SHARES_KNOWN = (0.78, 0.94, 0.99, 1.0)
_WEEKS_WITH_RELEASES = 76


def build_seasonal_sample() -> Dataset:
    random = np.random.default_rng(_SEED)
    week_ends = np.arange(0, (_LAST_WEEK - _FIRST_WEEK).days + 1, 7)
    shape = _OVERDISPERSION**-2
    final = random.poisson(random.gamma(shape, _expected(week_ends.astype(float), random) / shape))
    arrivals = random.multinomial(final, np.diff(_SHARES_KNOWN, prepend=0))
    known = arrivals.cumsum(axis=2)
    known = np.concatenate([known, known.sum(axis=0, keepdims=True)])

    row, week, delay = np.indices(known.shape).reshape(3, -1)
    first_release = len(week_ends) - _WEEKS_WITH_RELEASES
    is_last_before_first = (week + delay < first_release) & (delay == len(_SHARES_KNOWN) - 1)
    kept = ((week + delay >= first_release) | is_last_before_first) & (
        week + delay < len(week_ends)
    )
    released = 7 * np.maximum(week + delay, first_release) + _DAYS_TO_PUBLISH
    releases = Releases.of(row[kept], 7 * week[kept], released[kept], known.ravel()[kept])
    return Dataset(
        key="sample-seasonal-1",
        start=_FIRST_WEEK,
        title="Simulated seasonal fever",
        regions=_regions(),
        totals=releases.totals((len(known), int(releases.published[-1]) + 1)),
        summed=True,
        credit="Simulated by hitwatch. Neither the disease nor the islands exist.",
        subject=SUBJECT,
        releases=releases,
    )


def _expected(week_ends: Counts, random: np.random.Generator) -> Counts:
    """Each wave is the sech² curve of Kermack and McKendrick, over a low level all year."""
    people, _, _, late, size = np.array([island[1:] for island in _ISLANDS]).T[:, :, None]
    per_100k = np.full((len(_ISLANDS), len(week_ends)), _OFF_SEASON)
    for season, (height, after_new_year) in enumerate(_SEASONS, start=1):
        peak = date(_FIRST_WEEK.year + season, 1, 1) + timedelta(after_new_year) - _FIRST_WEEK
        is_last = season == len(_SEASONS)
        shift = late if is_last else random.normal(0, 9, late.shape)
        scale = size if is_last else random.lognormal(0, 0.2, size.shape)
        per_100k += (
            height * scale / np.cosh(np.clip((week_ends - peak.days - shift) / 30, -30, 30)) ** 2
        )
    return np.asarray(per_100k * people / 100_000)


def _regions() -> tuple[Region, ...]:
    def simulated(name: str, population: float) -> Region:
        labelled = f"{name} (simulated)"
        return Region(labelled, labelled, population=population, aliases=(name,), simulated=True)

    whole = replace(simulated("All Islands", sum(i[1] for i in _ISLANDS)), kind="aggregate")
    islands = (
        replace(simulated(name, people), latitude=north, longitude=east, parent=whole.name)
        for name, people, north, east, _, _ in _ISLANDS
    )
    return (*islands, whole)
