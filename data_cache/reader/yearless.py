"""Dates without a year, and the years that `--year` gives them."""

import re
from collections.abc import Callable, Sequence
from datetime import date

import numpy as np
import pandas as pd

from data_cache.reader import date_spelling as spelling
from data_cache.reader.dates import NO_DATE, parse_dates
from data_cache.reader.options import ReadError
from data_cache.reader.table import Indices
from data_cache.reader.text import plain, quoted, unaccented
from data_cache.reader.vocabulary import MONTHS

_NUMBERS = re.compile(r"(\d{1,2}) ?([-/.]) ?(\d{1,2})\.?")
_EAST_ASIAN = re.compile(r"(\d{1,2}) ?[月월] ?(\d{1,2}) ?[日일号]?")
_NAMED = re.compile(
    r"(?:[^\W\d]+\.?,? )?(?:\d\d?\D{0,5}?[^\W\d]{3,12}\.?|[^\W\d]{3,12}\.?[- ]\d\d?\D{0,2})"
)
_MONTH_AND_NUMBER = re.compile(r"([^\W\d]{3,9})(?:-| ?')(\d\d)")
# Dates with no longer gap than this cover the whole year, so a gap cannot show where they start.
_LONGEST_STEP = 35


def with_year(cell: str, year: int) -> str | None:
    """A day and a month, spelled with the year. None if the cell is not just those."""
    text = unaccented(plain(cell))
    if parts := _EAST_ASIAN.fullmatch(text):
        full = f"{year}-{parts[1]}-{parts[2]}"
    elif parts := _NUMBERS.fullmatch(text):
        full = parts[2].join((parts[1], parts[3], str(year)))
    elif _NAMED.fullmatch(text):
        full = f"{text} {year}"
    else:
        return None
    return full if spelling.readings(full) else None


def lack_years(cells: Sequence[str]) -> bool:
    some = cells[:: len(cells) // 15 + 1]
    return 2 * sum(with_year(cell, 2000) is not None for cell in some) > len(some)


def are_months(cells: Sequence[str], name: str) -> bool:
    """Whether `Jan-24` is a month, as spreadsheets write one: its numbers run on like years."""
    found = [parts for cell in cells if (parts := _MONTH_AND_NUMBER.fullmatch(cell.strip()))]
    years = sorted({int(parts[2]) for parts in found if spelling.month_number(parts[1])})
    if not years or len(found) < 0.9 * sum(map(bool, cells)):
        return False
    in_turn = years[-1] - years[0] < len(years) < 28 and len(found) >= 3 * len(years)
    return in_turn or MONTHS.within(name)


def missing_year(name: str, example: str) -> ReadError:
    return ReadError(
        f"The dates in {quoted(name)}, such as {quoted(example)}, have no year. Give the year of "
        "the earliest with --year.",
        "year",
    )


def parse_in_year(
    cells: Sequence[str], name: str, date_format: str | None, year: int
) -> tuple[Indices, str]:
    if date_format and "%" in date_format:
        return parse_dates([f"{plain(cell)} {year}" for cell in cells], name, f"{date_format} %Y")
    return parse_dates([with_year(cell, year) or "" for cell in cells], name, date_format)


def from_year(year: int, in_year: Callable[[int], Indices], name: str) -> Indices:
    """Each row's day, counted on into the next year. `in_year` puts all rows into one year."""
    days, next_days = in_year(year), in_year(year + 1)
    known = days[days != NO_DATE]
    if not len(known):
        return days
    distinct = np.unique(known)
    gaps = np.diff(distinct, prepend=distinct[-1] - 365)
    in_order = known[np.append(True, np.diff(known) != 0)]
    steps = np.diff(in_order) % 365
    forward, backward = (steps < 183).all(), (steps > 182).all()
    if (forward and steps.sum() > 365) or (backward and (365 - steps).sum() > 365):
        raise ReadError(
            f"The dates in {quoted(name)} have no year, and cover more than one. Add a column "
            "named year."
        )
    if gaps.max() > _LONGEST_STEP:
        first = distinct[gaps.argmax()]
    else:
        # The rows of the first region show where the series starts.
        firsts = pd.unique(known)
        first = firsts[0] if np.median(np.diff(firsts)) > 0 else firsts[-1]
        rising = np.mean(np.diff(firsts) > 0)
        first = first if max(rising, 1 - rising) > 0.9 else distinct[0]
    # 29 February and week 53 exist in some years only.
    lacking = (days == NO_DATE) & (next_days != NO_DATE) & (next_days < first + 365)
    lacking &= first > date(year, 3, 1).toordinal()
    return np.where(((days < first) & (days != NO_DATE)) | lacking, next_days, days)
