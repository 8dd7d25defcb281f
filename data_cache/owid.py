"""Our World in Data's COVID-19 table, in its present and its older layout."""

import csv
import os
import re
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from data_cache.dataset import Counts, Dataset, Region
from data_cache.errors import DataError
from data_cache.fingerprint import fingerprinted
from data_cache.place_parts import with_parents
from data_cache.places import identify_all
from data_cache.subject import Subject

SUBJECT = Subject(disease="covid-19", zero_filled=True)
MAX_DAYS = 20 * 366
MAX_REGIONS = 1000

# The columns of a region's name and code, in the present layout and in the older one.
_LAYOUTS = (("country", "code"), ("location", "iso_code"))
_NUMBERS = ("total_cases", "new_cases", "total_deaths", "population")
_LONGEST_LINE = 20_000
_REMEDY = "Use the file as Our World in Data published it."


def is_owid(path: Path) -> bool:
    """Whether the file has OWID's header, and whole first and last rows with ISO dates.

    A copy that was cut off or saved from a spreadsheet has not, and needs a forgiving reader.
    """
    try:
        header, *ends = _outer_rows(path)
        _columns(path, header)
    except DataError:
        return False
    day = header.index("date")
    return all(
        len(row) == len(header) and re.fullmatch(r"\d{4}-\d\d-\d\d", row[day]) for row in ends
    )


def read_owid(path: Path) -> Dataset:
    """Read the running totals, which show the negative days that `new_cases` leaves blank.

    Regions without any count are left out, as are days before the first and after the last report.
    """
    name, code = _columns(path, _outer_rows(path)[0])
    table = _read_table(path, name, code)
    if not table.num_rows or table["date"].null_count:
        raise DataError(f"{path.name} has no rows, or a row without a date. {_REMEDY}")
    total, new, deaths, population = (table[column].to_numpy() for column in _NUMBERS)
    if np.isinf([total, deaths, population]).any():
        raise DataError(f"{path.name} has a count that is not a number. {_REMEDY}")

    reported = np.flatnonzero(~np.isnan(total))
    if not reported.size:
        raise DataError(f"{path.name} has no counts in total_cases. {_REMEDY}")
    names = table[name].combine_chunks().indices.to_numpy()[reported]
    _, firsts, rows = np.unique(names, return_index=True, return_inverse=True)
    days = table["date"].to_numpy()[reported].astype(np.int64)
    first_day, span = int(days.min()), int(np.ptp(days)) + 1
    if span > MAX_DAYS or len(firsts) > MAX_REGIONS:
        raise DataError(
            f"{path.name} has {len(firsts):,} regions over {span:,} days; the limits are "
            f"{MAX_REGIONS:,} and {MAX_DAYS:,}. Look for a mistyped year."
        )

    def spread(values: Counts) -> Counts:
        return _spread(path, values[reported], rows, days - first_day, (len(firsts), span))

    totals = spread(total)
    silent = _carried_forward(totals) & np.isnan(spread(new))
    totals[silent] = np.nan
    length = int(np.flatnonzero(~np.isnan(totals).all(axis=0))[-1]) + 1
    dataset = Dataset(
        key="owid",
        start=date(1970, 1, 1) + timedelta(days=first_day),
        title="Our World in Data",
        regions=with_parents(_regions(table.take(reported[firsts]).to_pydict(), name, code)),
        totals=totals[:, :length],
        deaths=spread(deaths)[:, :length],
        credit="Our World in Data, from the World Health Organization",
        subject=SUBJECT,
    )
    return fingerprinted(dataset)


def _regions(columns: dict[str, list[Any]], name: str, code: str) -> tuple[Region, ...]:
    regions = identify_all(columns[name], columns[code])
    return tuple(
        replace(
            region,
            # OWID gives a continent to every place, and to no sum of places.
            kind="aggregate" if region.kind == "area" and not continent else region.kind,
            population=population if population and population > 0 else None,
        )
        for region, continent, population in zip(
            regions, columns["continent"], columns["population"], strict=True
        )
    )


def _spread(
    path: Path,
    values: Counts,
    rows: NDArray[np.intp],
    days: NDArray[np.int64],
    shape: tuple[int, int],
) -> Counts:
    """A long column as regions by days. A day may be repeated if its figures do not disagree."""
    given = ~np.isnan(values)
    cells = rows[given], days[given]
    counts = np.full(shape, np.nan)
    counts[cells] = values[given]
    if not np.array_equal(counts[cells], values[given]):
        raise DataError(f"{path.name} gives a region two different counts for a day. {_REMEDY}")
    return counts


def _carried_forward(totals: Counts) -> NDArray[np.bool_]:
    """Days that repeat the last total. With `new_cases` blank they are no report, not a zero."""
    return np.diff(totals, axis=1, prepend=np.nan) == 0


def _read_table(path: Path, name: str, code: str) -> Any:
    """The needed columns alone, parsed a block at a time so that the file is never in memory."""
    import pyarrow as pa
    import pyarrow.csv

    types = dict.fromkeys((name, code, "continent"), pa.dictionary(pa.int32(), pa.string()))
    types |= {"date": pa.date32()} | dict.fromkeys(_NUMBERS, pa.float64())
    options = pyarrow.csv.ConvertOptions(
        include_columns=list(types), column_types=types, null_values=[""]
    )
    try:
        with pa.OSFile(str(path)) as file:
            return pyarrow.csv.open_csv(file, convert_options=options).read_all()
    except pa.ArrowException as error:
        cause = str(error).splitlines()[0][:120]
        raise DataError(f"{path.name} is cut off or damaged ({cause}). {_REMEDY}") from error


def _columns(path: Path, header: list[str]) -> tuple[str, str]:
    """The columns of a region's name and code, wherever in the header they stand."""
    for name, code in _LAYOUTS:
        if {name, code, "continent", "date", *_NUMBERS} <= set(header):
            return name, code
    raise DataError(
        f"{path.name} does not have OWID's header: it needs country, code, continent, date, "
        f"{', '.join(_NUMBERS)}. {_REMEDY}"
    )


def _outer_rows(path: Path) -> list[list[str]]:
    """The header, the first row and the last."""
    try:
        with path.open("rb") as file:
            lines = [file.readline(_LONGEST_LINE), file.readline(_LONGEST_LINE)]
            file.seek(max(0, file.seek(0, os.SEEK_END) - _LONGEST_LINE))
            lines.append(file.read().rstrip().rpartition(b"\n")[2])
        return [next(csv.reader([line.decode("utf-8-sig", "replace")])) for line in lines]
    except OSError as error:
        raise DataError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    except csv.Error as error:
        raise DataError(f"{path.name} is not a CSV file. {_REMEDY}") from error
