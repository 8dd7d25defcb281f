"""The dates of a whole column, whose cells together decide the order of day and month."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, datetime

import numpy as np
import pyarrow.compute as pc

from data_cache.reader import date_spelling as spelling
from data_cache.reader import limits, vocabulary
from data_cache.reader.date_spelling import DAY_FIRST, MONTH, MONTH_FIRST, WEEK, YEAR_FIRST
from data_cache.reader.options import ReadError
from data_cache.reader.table import Indices, Mask
from data_cache.reader.text import plain, quoted, words

NO_DATE = -1

_ORDERS = {"day-first": DAY_FIRST, "month-first": MONTH_FIRST, "year-first": YEAR_FIRST}
_STRAY_GAP_DAYS = 300
_STRAY_DATES = 3

Readings = dict[str, date]


def parse_dates(cells: Sequence[str], name: str, date_format: str | None) -> tuple[Indices, str]:
    """The ordinal day of each cell or NO_DATE, and how the dates are spelled."""
    limits.SPELLINGS.check(len(cells))
    texts = [spelling.as_digits(plain(cell)) for cell in cells]
    if date_format and date_format not in _ORDERS:
        return _ordinals([by_pattern(text, date_format) for text in texts]), date_format

    found = [spelling.readings(text) or spelling.number_readings(text) for text in texts]
    if len(texts) == 1 or vocabulary.WEEKS.within(name):
        found = [
            {WEEK: ways[WEEK]} if t.isdecimal() and WEEK in ways else ways
            for t, ways in zip(texts, found, strict=True)
        ]
    weeks = [spelling.year_and_week(text) for text in texts]
    if in_us_weeks(name, filter(None, weeks)) and 2 * sum(map(bool, weeks)) > sum(map(bool, found)):
        ends = [spelling.mmwr_week_end(*week) if week else None for week in weeks]
        return _ordinals(ends), spelling.MMWR_WEEK
    # A cell such as 2020-03-01 reads the same whatever the order of its neighbours.
    open_cells = {
        text: ways
        for text, ways in zip(texts, found, strict=True)
        if ways.keys() & {DAY_FIRST, MONTH_FIRST, MONTH} or re.fullmatch(r"\d{4}\D\d\d?", text)
        if ways
        and spelling.WHOLE_MONTH not in ways
        and not (YEAR_FIRST in ways and re.match(r"\d{8}", text))
    }
    order = _ORDERS.get(date_format or "") or (_order(open_cells, name) if open_cells else "")
    days = [
        ways.get(order) if text in open_cells else next(iter(ways.values()), None)
        for text, ways in zip(texts, found, strict=True)
    ]
    if not open_cells:
        usual = Counter(next(iter(ways)) for ways in found if ways).most_common(1)
        return _ordinals(days), usual[0][0] if usual else ""
    if not date_format:
        _refuse_half_swapped(texts, days)
    return _ordinals(days), order


def in_us_weeks(name: str, weeks: Iterable[tuple[int, int]]) -> bool:
    """Whether weeks run from Sunday to Saturday: by their name, or by a week 53 that ISO lacks."""
    if vocabulary.US_WEEKS.within(name) and "iso" not in words(name):
        return True
    ends = (
        spelling.mmwr_week_end(year, 53)
        for year, week in weeks
        if week == 53 and not spelling.week_day(year, 53)
    )
    return any(ends)


def by_pattern(text: str, pattern: str) -> date | None:
    if "%V" in pattern and "%u" not in pattern:
        text, pattern = f"{text} 7", f"{pattern.replace('%Y', '%G')} %u"
    elif re.search("%[UW]", pattern) and "%w" not in pattern:
        text, pattern = f"{text} {6 if '%U' in pattern else 0}", f"{pattern} %w"
    if "%" not in pattern:
        for letters, code in (("yyyy", "%Y"), ("yy", "%y"), ("mm?", "%m"), ("dd?", "%d")):
            pattern = re.sub(f"(?i)(?<!%){letters}", code, pattern)
    if not re.search("%[YyGcx]", pattern):
        raise ReadError(
            f"--date-format {quoted(pattern)} has no year. Give a pattern such as %d/%m/%Y, or "
            "day-first or month-first.",
            "date_format",
        )
    for attempt in (text, re.split(r"[T ]\d\d?:", text)[0]):
        try:
            day = datetime.strptime(attempt, pattern).date()
        except (ValueError, re.error):
            continue
        return day if re.search("%[djuwcxaA]", pattern) else spelling.month_end(day.year, day.month)
    # A workbook's true dates have no spelling for a pattern to describe.
    return spelling.readings(text).get(YEAR_FIRST) if re.match(r"\d{4}-\d\d-\d\d", text) else None


def distinct_days(days: Indices) -> tuple[Indices, Indices]:
    """The dates in order, and their uses. Counting is quicker than sorting millions of rows."""
    distinct, uses = (part.to_numpy() for part in pc.value_counts(days).flatten())
    order = np.argsort(distinct)
    order = order[distinct[order] != NO_DATE]
    return distinct[order], uses[order]


def strays(days: Indices) -> Mask:
    """Rows whose date lies alone, far from all others, as a mistyped year does."""
    distinct, uses = distinct_days(days)
    if len(distinct) < 3:
        return np.zeros(len(days), bool)
    steps = np.diff(distinct)
    wide = steps > max(_STRAY_GAP_DAYS, 20 * np.quantile(steps, 0.5, method="lower"))
    # A series may have been yearly before it became weekly.
    yearly = np.isin(steps % 365.25 // 1, (0, 364, 365))
    wide &= ~(yearly & (yearly.sum() > 1))
    clusters = np.concatenate([[0], np.cumsum(wide)])
    dates, rows = np.bincount(clusters), np.bincount(clusters, uses)
    alone = (dates <= _STRAY_DATES) & (dates < dates.max()) & (rows <= max(1, 0.05 * uses.sum()))
    return np.isin(days, distinct[alone[clusters]]) if alone.any() else np.zeros(len(days), bool)


def _order(cells: dict[str, Readings], name: str) -> str:
    votes = Counter(order for ways in cells.values() for order in ways)
    if WEEK in votes:
        return _week_or_month(votes, cells, name)
    spans = {order: _span([w[order] for w in cells.values() if order in w]) for order in votes}
    # Read with the wrong end as the year, a month of dates spreads over decades.
    if YEAR_FIRST in votes and len(votes) > 1:
        rival = min(spans.keys() - {YEAR_FIRST}, key=lambda order: (-votes[order], spans[order]))
        if votes[YEAR_FIRST] >= 0.9 * votes[rival] and 3 * spans[YEAR_FIRST] < spans[rival]:
            return YEAR_FIRST
    only_day = [t for t, ways in cells.items() if DAY_FIRST in ways and MONTH_FIRST not in ways]
    only_month = [t for t, ways in cells.items() if MONTH_FIRST in ways and DAY_FIRST not in ways]
    if only_day and only_month:
        raise ReadError(
            f"The dates in {quoted(name)} mix two orders: {quoted(only_day[0])} has the day first "
            f"and {quoted(only_month[0])} the month. Correct them, or set --date-format.",
            "date_format",
        )
    if only_day or only_month:
        return DAY_FIRST if only_day else MONTH_FIRST
    unclear = [text for text, ways in cells.items() if ways[DAY_FIRST] != ways[MONTH_FIRST]]
    dotted = all(text.count(".") >= 2 and text[0].isdecimal() for text in unclear)
    if not unclear or (dotted and spans[DAY_FIRST] < spans[MONTH_FIRST]):
        return DAY_FIRST
    ways = cells[unclear[0]]
    raise ReadError(
        f"The dates in {quoted(name)} are ambiguous: {quoted(unclear[0])} can be "
        f"{ways[DAY_FIRST]} or {ways[MONTH_FIRST]}. Set --date-format to day-first or month-first, "
        "or to a pattern such as %d/%m/%Y.",
        "date_format",
    )


def _week_or_month(votes: Counter[str], cells: dict[str, Readings], name: str) -> str:
    if vocabulary.WEEKS.within(name) or votes[WEEK] > votes[MONTH]:
        return WEEK
    years = {ways[MONTH].year for ways in cells.values() if MONTH in ways}
    if vocabulary.MONTHS.within(name) or len(years) > 1:
        return MONTH
    raise ReadError(
        f"{quoted(next(iter(cells)))} in {quoted(name)} can be a week or a month. Set "
        "--date-format to %G-%V for weeks or %Y-%m for months.",
        "date_format",
    )


def _refuse_half_swapped(texts: list[str], days: list[date | None]) -> None:
    """A spreadsheet in the wrong locale swaps day and month where it can, and leaves the rest."""
    dated = {text: day for text, day in zip(texts, days, strict=True) if day}
    converted = {t: day for t, day in dated.items() if re.match(r"\d{4}-|\d{5}$", t)}
    left = [day for text, day in dated.items() if text not in converted]
    if not converted or not left or any(day.day > 12 for day in converted.values()):
        return
    swapped = [date(day.year, day.day, day.month) for day in converted.values()]
    if all(day.day > 12 for day in left) and _span(left + swapped) < _span([*dated.values()]):
        raise ReadError(
            f"A spreadsheet seems to have swapped day and month in some dates, such as "
            f"{quoted(max(converted))}. Import the original file again with dates as text, or set "
            "--date-format to take them as they stand.",
            "date_format",
        )


def _span(days: list[date]) -> int:
    return (max(days) - min(days)).days


def _ordinals(days: list[date | None]) -> Indices:
    return np.array([day.toordinal() if day else NO_DATE for day in days], np.int64)
