"""Small made-up files, and ways to look at what the reader makes of them."""

import io
from datetime import date, timedelta
from itertools import accumulate

import numpy as np
import openpyxl
import pytest

from data_cache.reader import ReadError, ReadOptions, read_cases

DAYS = [date(2020, 3, 9) + timedelta(day) for day in range(8)]
NORTH = [12, 30, 25, 1400, 0, 61, 48, 90]
SOUTH = [3, 0, 7, 5, 11, 2, 14, 9]
EAST = [40, 22, 31, 18, 52, 47, 60, 33]
WEEKLY = [30, 37, 33, 40, 36, 32, 39, 35, 31, 38, 34, 41]
ALL_WEEKS = sum(WEEKLY)


def running(counts):
    return list(accumulate(counts))


BOTH = {"North": running(NORTH), "South": running(SOUTH)}


def table(header, *patterns, days=DAYS):
    """A row for each pattern and day. Capital letters in a pattern are running totals."""
    lines = [header]
    for at, day in enumerate(days):
        new = {"n": NORTH[at], "s": SOUTH[at], "e": EAST[at]}
        new |= {"ns": new["n"] + new["s"], "nse": sum(new.values())}
        totals = {"N": BOTH["North"][at], "S": BOTH["South"][at], "E": running(EAST)[at]}
        lines += [pattern.format(d=day, i=at, **new, **totals) for pattern in patterns]
    return "\n".join(lines) + "\n"


LONG = table("date,region,cases", "{d},North,{n}", "{d},South,{s}")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_cases(content, "cases.csv", ReadOptions(**options))


def by_region(dataset, counts=None):
    rows = dataset.totals if counts is None else counts
    return {
        region.name: [None if np.isnan(total) else total for total in row]
        for region, row in zip(dataset.regions, rows, strict=True)
    }


def totals(content, **options):
    return by_region(read(content, **options)[0])


def refusal(content, **options):
    with pytest.raises(ReadError) as caught:
        read(content, **options)
    return caught.value


def weekly(header, *patterns, weeks=12, first=date(2024, 1, 6)):
    """A row for each pattern and week. `n` goes up and down, and `i` numbers the weeks."""
    lines = [header]
    for week in range(weeks):
        cells = {"d": first + timedelta(weeks=week), "i": week, "n": WEEKLY[week]}
        lines += [pattern.format(**cells) for pattern in patterns]
    return "\n".join(lines) + "\n"


def last_totals(content, **options):
    dataset, _ = read(content, **options)
    return {
        region.source_name: np.nanmax(row)
        for region, row in zip(dataset.regions, dataset.totals, strict=True)
    }


def said(content, **options):
    return " ".join(read(content, **options)[1].sentences())
