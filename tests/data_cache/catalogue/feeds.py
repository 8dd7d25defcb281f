"""Small made-up files in the published sources' layouts, and reading counts back."""

from datetime import date, timedelta

import numpy as np

from analysis.regions import find
from data_cache.catalogue import PUBLISHED
from tests.source_server import as_csv

ERVISS = ("survtype", "countryname", "yearweek", "pathogen", "pathogensubtype", "indicator", "age")
RKI = ("Meldewoche", "Region", "Region_Id", "Altersgruppe", "Fallzahl", "Inzidenz")


def erviss(*rows):
    """From country, week, pathogen and value; then subtype and kind of surveillance, if unusual."""

    def row(country, week, pathogen, value, subtype="NA", kind="non-sentinel"):
        return kind, country, week, pathogen, subtype, "detections", "total", value

    return as_csv([(*ERVISS, "value"), *(row(*given) for given in rows)])


def rki(*rows):
    """From week, region, its code and count."""
    lines = [RKI, *((week, name, code, "00+", count, 1.5) for week, name, code, count in rows)]
    return as_csv(lines).replace(b",", b"\t")


def flusight(counts, first=date(2024, 1, 6)):
    """California and the nation, a week for each of `counts`."""
    rows = [
        (first + timedelta(weeks=week), code, name, count * times)
        for week, count in enumerate(counts)
        for code, name, times in (("06", "California", 1), ("US", "US", 10))
    ]
    return as_csv([("date", "location", "location_name", "value"), *rows])


def read(source, content, folder):
    declared = PUBLISHED[source]
    (folder / next(iter(declared.urls))).write_bytes(content)
    return declared.read(folder)


def counts(dataset, region):
    """The new count on each period's last day, with None where there is no report."""
    totals = dataset.totals[find(dataset, region), :: dataset.subject.period_days]
    new = np.full(len(totals), np.nan)
    new[~np.isnan(totals)] = np.diff(totals[~np.isnan(totals)], prepend=0)
    return [None if np.isnan(count) else count for count in new]


def week(dataset, region, last_day):
    """The count of the seven days to `last_day`."""
    totals, day = (
        dataset.totals[find(dataset, region)],
        dataset.day_of(date.fromisoformat(last_day)),
    )
    return totals[day] - totals[day - 7]
