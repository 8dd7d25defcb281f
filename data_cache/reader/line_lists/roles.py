"""What a column can be in a line list: a count, a flag, a serial number or a place."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from data_cache.reader import vocabulary as terms
from data_cache.reader.layout import may_hold_counts
from data_cache.reader.measures import is_amount, measure_of, qualifiers, stated_counting
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import ReadError
from data_cache.reader.place_columns import place_size
from data_cache.reader.table import Column, Indices

_FULL_COLUMN = 0.9
_FLAG_SPELLINGS = 8
_FEWEST_SERIALS = 5
_IN_TURN = 0.75
_GROUP_MARK = "[,. '’\u00a0\u202f]"


def is_scanty(column: Column) -> bool:
    """A table's counts fill their column. One that is often blank may describe some cases."""
    return bool(column.filled.mean() < _FULL_COLUMN)


def names_counts(column: Column) -> bool:
    plain = measure_of(column.name) == "cases" and not qualifiers(column.name)
    return plain or (is_amount(column.name) and len(column.name) > 1) or column.name in ("n", "N")


def is_flag(column: Column) -> bool:
    """Whether its only numbers are 0 and 1, apart from their sum in a last row."""
    if column.kind != "number" or len(set(column.sample)) > _FLAG_SPELLINGS:
        return False
    if len(column.distinct[0]) > _FLAG_SPELLINGS:
        return False
    spelled = Column(column.name, pa.chunked_array([column.names], pa.string()))
    try:
        values = parse_numbers([spelled], None, tuple).values[:, 0]
    except ReadError:
        return False
    ones, others = column.uses[values == 1].sum(), ~np.isin(values, (0, 1)) & ~np.isnan(values)
    summed = column.uses[others].sum() == 1 and values[others][0] == ones > _FLAG_SPELLINGS
    return bool(summed or not others.any())


def is_place(column: Column) -> bool:
    """Whether it is named for a kind of place. A bare `name` may be a person's."""
    rest = " ".join(terms.other_words(column.name, terms.NAMES))
    personal = terms.PERSONAL.within(re.sub("(?i)name|patient", "", rest))
    if (
        personal
        or terms.BIRTH.within(column.name)
        or terms.ADMISSION.within(rest.replace("admin", ""))
    ):
        return False
    named = place_size(column) is not None and place_size(Column(rest, column.cells)) is not None
    return named or terms.AREA_CODES.within(column.name) or terms.POSTCODES.within(column.name)


def says_measure(column: Column) -> bool:
    counted = measure_of(column.name) or stated_counting(column.name)
    return bool(counted or terms.TOTALLED.within(column.name) or terms.RATES.within(column.name))


def may_count(column: Column) -> bool:
    """Whether its numbers are not known to be ages or codes."""
    if not may_hold_counts(column):
        return False
    described = terms.BREAKDOWNS.within(column.name) or terms.CODES.within(column.name)
    coded = described or (is_place(column) and len(set(column.sample)) <= 0.5 * len(column.sample))
    return says_measure(column) or not coded


def rises_down(column: Column, day: Indices | None = None) -> bool:
    """Whether nearly every number is above the one before, as IDs are that have gaps and slips.

    Totals rise too. Only IDs also do so from row to row of one `day`, and on into the next.
    """
    if column.kind != "number":
        return False
    cells, codes = column.distinct
    numbers = pd.to_numeric(_ungrouped(cells).to_pandas(), errors="coerce").to_numpy(float)[codes]
    known = ~np.isnan(numbers)
    rises = np.diff(numbers[known]) > 0
    parts = [rises]
    if day is not None:
        same_day = np.diff(day[known]) == 0
        parts = [rises[same_day], rises[~same_day]]
    return all(len(part) >= _FEWEST_SERIALS and part.mean() >= _IN_TURN for part in parts)


def is_serial(column: Column, rows: int) -> bool:
    """Whether nearly all cells differ, as names do, or as numbers do that are given out in turn."""
    filled = int(column.filled.sum())
    if len(column.distinct[0]) < 0.95 * filled:
        return False
    cells = column.distinct[0].filter(pc.not_equal(column.distinct[0], ""))
    if filled < max(_FEWEST_SERIALS, len(column.cells) / 2) or len(cells) < 0.95 * filled:
        return False
    if column.kind != "number":
        return column.kind == "text"
    spelled = (cell.strip().removesuffix(".0") for cell in _ungrouped(cells).to_pylist())
    digits = [cell for cell in spelled if cell.isdecimal() and len(cell) < 40]
    # An odd cell, such as "n/a" or "17b", does not make counts of the others.
    if len(cells) - len(digits) > max(1, 0.05 * len(cells)):
        return False
    numbers = list(map(int, digits))
    one_width = len(set(map(len, digits))) == 1 and len(digits[0]) >= 4
    return one_width or max(numbers) - min(numbers) < 1.5 * rows


def _ungrouped(cells: pa.Array) -> pa.Array:
    """`1,001` as `1001`: a spreadsheet groups the digits of IDs as it does those of counts."""
    grouped = pc.match_substring_regex(cells, rf"^[1-9]\d{{0,2}}({_GROUP_MARK}\d{{3}})+$")
    return pc.if_else(grouped, pc.replace_substring_regex(cells, _GROUP_MARK, ""), cells)
