"""The public data on which forecasts are learned and scored. docs/forecast.md has its sources.

Nothing dated after `LAST_SCORED` is read, as later seasons are kept for outside tests.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pandas as pd

from analysis.series import adjusted
from benchmarks.measure import SHARED
from data_cache.catalogue.published import PUBLISHED
from data_cache.dataset import Dataset, Region
from data_cache.jhu import read_jhu
from data_cache.reader import read_file
from data_cache.subject import Cadence, Subject

DATA = SHARED / "data"
LAST_SCORED = date(2025, 6, 30)
# South, north, west and east. The box takes in Turkey and the Caucasus, so as to err on the side
# of leaving countries out.
EUROPE = (35.0, 72.0, -25.0, 48.0)
_SATURDAY = 5


def rounds(folder: Path) -> Iterator[Dataset]:
    """The counts as they were known in each of a hub's rounds, up to its Sunday."""
    for path in sorted((folder / "known-on").glob("*.csv.gz")):
        yield read_file(path)[0].until(date.fromisoformat(path.name[:10]))


def flusight_rounds(season: str) -> Iterator[Dataset]:
    return rounds(DATA / "flusight" / season)


@cache
def feed(name: str) -> Dataset:
    """A source of the catalogue. One without releases holds final counts, and gets no nowcast."""
    source = PUBLISHED[name]
    with tempfile.TemporaryDirectory() as folder:
        for file, url in source.urls.items():
            (Path(folder) / file).symlink_to(DATA / "mirror" / urlsplit(url).path.lstrip("/"))
        dataset = source.described(source.read(Path(folder)))
    if dataset.releases is None:
        final = {"completeness_of_total": None, "completeness_of_parts": None, "incomplete_days": 0}
        dataset = dataset.about(replace(dataset.subject, **final))  # type: ignore[arg-type]
    return dataset.until(min(dataset.end, LAST_SCORED))


def dengue(resolution: str) -> Dataset:
    """OpenDengue's national counts since 2010, by "Week" (those to Saturday) or by "Month"."""
    rows = pd.read_csv(
        DATA / "files" / "opendengue_national.zip", parse_dates=["calendar_end_date"]
    )
    ends, weekly = rows["calendar_end_date"].dt, resolution == "Week"
    regular = ends.weekday == _SATURDAY if weekly else ends.is_month_end
    rows = rows[(rows["T_res"] == resolution) & regular & (ends.year >= 2010)]
    table = rows.pivot_table("dengue_total", "adm_0_name", "calendar_end_date", "max")
    return _dataset(f"dengue-{resolution}", table, "weekly" if weekly else "monthly")


def measles() -> Dataset:
    """WHO's monthly counts."""
    rows = pd.read_csv(DATA / "files" / "who_measles_monthly.csv.gz")
    rows["end"] = pd.to_datetime(rows[["year", "month"]].assign(day=1)) + pd.offsets.MonthEnd()
    return _dataset("measles", rows.pivot_table("measles_total", "iso3", "end"), "monthly")


def covid_outside_europe() -> Dataset:
    jhu = read_jhu(DATA / "jhu")
    rows = outside_europe(jhu)
    regions = tuple(jhu.regions[row] for row in rows)
    return Dataset("outside-europe", jhu.start, jhu.title, regions, jhu.totals[rows])


def outside_europe(dataset: Dataset) -> list[int]:
    south, north, west, east = EUROPE
    return [
        row
        for row, region in enumerate(dataset.regions)
        if region.kind == "country"
        and region.name != "Russia"
        and region.latitude is not None
        and region.longitude is not None
        and not (south < region.latitude < north and west < region.longitude < east)
    ]


def in_periods(dataset: Dataset, cadence: Cadence) -> Dataset:
    """The same counts, as if they had been reported only by the week or the month."""
    days = pd.date_range(dataset.start, dataset.end)
    daily = pd.DataFrame(adjusted(dataset).new.T, days, [r.name for r in dataset.regions])
    grouped = daily.resample("W-SAT" if cadence == "weekly" else "ME")
    whole = grouped.count().eq(grouped.size(), axis=0)
    totals = [region.name for region in dataset.regions if region.kind == "aggregate"]
    table = grouped.sum().where(whole).drop(columns=totals).iloc[1:-1].T
    return _dataset(f"{dataset.key}-{cadence}", table.round(), cadence)


def _dataset(key: str, table: pd.DataFrame, cadence: Cadence) -> Dataset:
    """From a row of counts for each region, and a column for each period's last day."""
    table = table.truncate(after=pd.Timestamp(LAST_SCORED), axis=1)
    table = table[table.mean(axis=1) >= 10]
    days = pd.date_range(table.columns[0], table.columns[-1])
    return Dataset(
        key,
        days[0].date(),
        key,
        tuple(Region(name, name) for name in table.index),
        np.ascontiguousarray(table.cumsum(axis=1).reindex(columns=days), float),
        summed=True,
        subject=Subject(cadence=cadence, week_ends_on=_SATURDAY if cadence == "weekly" else None),
    )
