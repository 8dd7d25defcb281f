"""The global time series of the JHU CSSE COVID-19 Data Repository."""

import csv
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from data_cache.dataset import Counts, Dataset, Region
from data_cache.errors import DataError
from data_cache.fingerprint import fingerprinted
from data_cache.place_parts import with_parents
from data_cache.places import identify, identify_all
from data_cache.subject import Subject

CONFIRMED = "time_series_covid19_confirmed_global.csv"
DEATHS = "time_series_covid19_deaths_global.csv"
RECOVERED = "time_series_covid19_recovered_global.csv"
LOOKUP = "UID_ISO_FIPS_LookUp_Table.csv"
SUBJECT = Subject(disease="covid-19", archived=True)

_HEADER = ["Province/State", "Country/Region", "Lat", "Long"]
_LOOKUP_COLUMNS = ("Admin2", "Province_State", "Country_Region", "Lat", "Long_", "Population")
_LONGEST_LINE = 100_000
_BLANK = "nan"
_REMEDY = "Use the file as JHU published it."

# A country and one of its provinces; the province is empty for the country itself.
Place = tuple[str, str]
Position = tuple[float, float]


@dataclass(frozen=True)
class _Series:
    start: date
    places: list[Place]
    positions: dict[Place, Position]
    counts: Counts


def is_jhu_global(path: Path) -> bool:
    """Whether the file starts with JHU's global header: four columns, then consecutive days."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return _first_day(next(csv.reader([file.readline(_LONGEST_LINE)]))) is not None
    except (OSError, UnicodeError, csv.Error):
        return False


def read_jhu(path: Path) -> Dataset:
    """Read a folder of JHU's files, or the global file of confirmed cases alone.

    A country is the sum of its rows, provinces are regions too, and World is the sum of all.
    """

    def has(name: str) -> bool:
        return (path / name).is_file()

    if path.is_dir() and not has(CONFIRMED):
        raise DataError(f"The folder {path} has no {CONFIRMED}. Add it, or name a file instead.")
    confirmed = _read_series(path / CONFIRMED if path.is_dir() else path)
    populations, positions = _read_lookup(path / LOOKUP) if has(LOOKUP) else ({}, {})

    countries = list(dict.fromkeys(country for country, _ in confirmed.places))
    provinces = [place for place in confirmed.places if place[1]]
    regions = _regions(countries, provinces, confirmed, populations, positions)

    def by_region(series: _Series) -> Counts:
        return _sum_by_region(series, countries, provinces, confirmed)

    dataset = Dataset(
        key="jhu",
        start=confirmed.start,
        title="JHU CSSE",
        regions=regions,
        totals=by_region(confirmed),
        deaths=by_region(_read_series(path / DEATHS)) if has(DEATHS) else None,
        recovered=by_region(_read_series(path / RECOVERED)) if has(RECOVERED) else None,
        credit="JHU CSSE COVID-19 Data Repository",
        subject=SUBJECT,
    )
    return fingerprinted(dataset)


def _regions(
    countries: list[str],
    provinces: list[Place],
    confirmed: _Series,
    populations: dict[Place, float],
    positions: dict[Place, Position],
) -> tuple[Region, ...]:
    positions = positions | confirmed.positions

    def located(region: Region, place: Place, population: float | None) -> Region:
        latitude, longitude = positions.get(place, (region.latitude, region.longitude))
        return replace(region, population=population, latitude=latitude, longitude=longitude)

    wholes = {}
    for country, region in zip(countries, identify_all(countries), strict=True):
        population = populations.get((country, ""))
        if population and (country, "") in confirmed.places:
            # Beside a row for the mainland, provinces are territories whose cases are added in.
            population += sum(populations.get(p, 0) for p in provinces if p[0] == country)
        wholes[country] = located(region, (country, ""), population)

    uses = Counter([province for _, province in provinces] + [r.name for r in wholes.values()])
    parts = []
    for place in provinces:
        country, province = place
        known = identify(province)
        distinct = uses[province] == 1
        territory = distinct and known.kind == "country"
        aliases = (province, known.name, *known.aliases) if territory else (province,)
        region = Region(
            name=f"{province}, {wholes[country].name}",
            source_name=f"{province}, {country}",
            code=known.code if territory else None,
            kind="other" if known.kind == "other" or province == "Unknown" else "province",
            aliases=tuple(dict.fromkeys(aliases)) if distinct else (),
            parent=wholes[country].name,
        )
        parts.append(located(region, place, populations.get(place)))

    people = sum(region.population or 0 for region in wholes.values())
    world = Region("World", "World", kind="aggregate", population=people or None)
    regions = with_parents((*wholes.values(), *parts, world))
    if repeated := [name for name, count in Counter(r.name for r in regions).items() if count > 1]:
        raise DataError(f"The JHU series has a row for {repeated[0]}, which is a sum. {_REMEDY}")
    return regions


def _sum_by_region(
    series: _Series, countries: list[str], provinces: list[Place], calendar: _Series
) -> Counts:
    """Countries, provinces and World on the days of `calendar`; NaN where the file has no row."""
    days = np.arange(calendar.counts.shape[1]) + (calendar.start - series.start).days
    inside = (days >= 0) & (days < series.counts.shape[1])
    counts = np.full((len(series.places), len(days)), np.nan)
    counts[:, inside] = series.counts[:, days[inside]]

    # A blank in one part must not make the whole fall, so sums use the part's last report.
    reported = ~np.isnan(counts)
    latest = np.maximum.accumulate(np.where(reported, np.arange(len(days)), 0), axis=1)
    standing = np.nan_to_num(np.take_along_axis(counts, latest, axis=1))

    groups: dict[str | Place, list[int]] = {country: [] for country in countries}
    groups.update({place: [] for place in provinces})
    for row, place in enumerate(series.places):
        groups.get(place[0], []).append(row)
        groups.get(place, []).append(row)
    return np.array(
        [
            np.where(reported[rows].any(axis=0), standing[rows].sum(axis=0), np.nan)
            for rows in (*groups.values(), list(range(len(counts))))
        ]
    )


def _read_series(path: Path) -> _Series:
    first, *lines = _read_lines(path)
    header = next(csv.reader([first]))
    start = _first_day(header)
    if start is None:
        raise DataError(
            f"{path.name} does not start with JHU's header: {', '.join(_HEADER)}, then one column "
            f"a day. {_REMEDY}"
        )
    if not lines:
        raise DataError(f"{path.name} has no rows under its header. {_REMEDY}")
    labels, counts = _parse_rows(path, lines, days=len(header) - len(_HEADER))
    places = [(country.strip(), province.strip()) for province, country, _, _ in labels]
    if np.isinf(counts).any() or any(country in ("", _BLANK) for country, _ in places):
        raise DataError(f"{path.name} has an infinite count or a row without a country. {_REMEDY}")
    place, repeats = Counter(places).most_common(1)[0]
    if repeats > 1:
        name = ", ".join(filter(None, reversed(place)))
        raise DataError(f"{path.name} has {repeats} rows for {name}. {_REMEDY}")
    positions = {
        place: position
        for place, row in zip(places, labels, strict=True)
        if (position := _position(row[2], row[3]))
    }
    return _Series(start, places, positions, counts)


def _parse_rows(path: Path, lines: list[str], days: int) -> tuple[list[list[str]], Counts]:
    # numpy parses 330,000 cells many times faster than csv and float, but needs blanks spelt out.
    gap = f",{_BLANK},"
    filled = [f"{line},".replace(",,", gap).replace(",,", gap)[:-1] for line in lines]
    layout = np.dtype([("labels", object, (len(_HEADER),)), ("counts", float, (days,))])
    try:
        rows = np.loadtxt(filled, layout, comments=None, delimiter=",", quotechar='"', ndmin=1)
    except ValueError as error:
        cause = str(error).partition(";")[0].replace("the dtype passed", "the header")[:120]
        raise DataError(f"{path.name} is cut off or damaged ({cause}). {_REMEDY}") from error
    return rows["labels"].tolist(), rows["counts"]


def _read_lookup(path: Path) -> tuple[dict[Place, float], dict[Place, Position]]:
    header, *rows = (next(csv.reader([line])) for line in _read_lines(path))
    if missing := [column for column in _LOOKUP_COLUMNS if column not in header]:
        raise DataError(f"{path.name} has no column {missing[0]} in its header. {_REMEDY}")
    if any(len(row) != len(header) for row in rows):
        raise DataError(f"{path.name} is cut off or damaged: its rows differ in length. {_REMEDY}")
    columns = [header.index(column) for column in _LOOKUP_COLUMNS]
    populations, positions = {}, {}
    for row in rows:
        county, province, country, latitude, longitude, population = (row[i] for i in columns)
        if county:
            continue
        if population.isdecimal() and float(population) > 0:
            populations[country, province] = float(population)
        if position := _position(latitude, longitude):
            positions[country, province] = position
    return populations, positions


def _read_lines(path: Path) -> list[str]:
    """The lines that are not empty; at least one."""
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise DataError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    except UnicodeError as error:
        raise DataError(f"{path.name} is not a CSV file in UTF-8. {_REMEDY}") from error
    lines = [line for line in text.split("\n") if line.strip(", ")]
    if not lines or max(map(len, lines)) > _LONGEST_LINE:
        raise DataError(f"{path.name} is empty, or has lines far too long. {_REMEDY}")
    return lines


def _first_day(header: list[str]) -> date | None:
    """The date of the first column of counts, if the header is JHU's."""
    labels = header[len(_HEADER) :]
    if header[: len(_HEADER)] != _HEADER or not labels:
        return None
    try:
        start = datetime.strptime(labels[0], "%m/%d/%y").date()
    except ValueError:
        return None
    days = (start + timedelta(days=day) for day in range(len(labels)))
    return start if labels == [f"{d.month}/{d.day}/{d.year % 100:02}" for d in days] else None


def _position(latitude: str, longitude: str) -> Position | None:
    """None for blanks, and for 0, 0, where JHU puts what has no place."""
    try:
        north, east = float(latitude), float(longitude)
    except ValueError:
        return None
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None
