"""The regions of a line list, most of whose columns describe people and not places."""

from collections.abc import Sequence

import numpy as np

from data_cache.places import identify
from data_cache.reader import vocabulary as terms
from data_cache.reader.line_lists.roles import is_place
from data_cache.reader.measures import is_other_measure, measure_of
from data_cache.reader.place_columns import find_region_column, holds_diseases, unplaced
from data_cache.reader.table import Column
from data_cache.reader.text import is_missing

# Stands for all labels of a column that only a case or two have.
RARE = "(other)"

_ENGLISH = terms.Terms("date onset report reported")
_NOT_PLACES = (terms.ATTRIBUTES, terms.BREAKDOWNS, terms.SEPARATE_SERIES, terms.INDICATORS)


def case_places(columns: Sequence[Column], dates: Sequence[Column]) -> Column | None:
    """The column that is named for a kind of place, or else the one that looks most like it."""
    named = [c for c in columns if is_place(c) and not terms.POSTCODES.within(c.name)]
    if named:
        rows = np.ones(len(named[0].cells), bool)
        telling = [c for c in named if _spreads_cases(c)]
        return find_region_column(telling or named, rows, True) or named[0]
    alike = [column for column in columns if looks_like_places(column, dates, tallied=True)]
    return max(alike, key=lambda column: len(column.names), default=None)


def _spreads_cases(column: Column) -> bool:
    """Whether most cases have a place in it, and not nearly all the same."""
    return bool(unplaced(column).mean() < 0.1 and column.uses.max() < 0.9 * len(column.cells))


def looks_like_places(column: Column, dates: Sequence[Column], tallied: bool = False) -> bool:
    """Countries, or proper names in a file whose language has no word for a place that we know."""
    if column.kind != "text" or any(words.within(column.name) for words in _NOT_PLACES):
        return False
    labels = [label for label in column.names if not is_missing(label)]
    if len(labels) < 2 or RARE in column.names or holds_diseases(column):
        return False
    if 2 * sum(identify(label).kind == "country" for label in labels) > len(labels):
        return True
    # Remarks are mostly made once, and places mostly have several cases.
    once = (column.uses == 1).sum() > 0.7 * len(labels)
    if (once and not tallied) or any(_ENGLISH.within(date.name) for date in dates):
        return False
    if any(measure_of(n) or is_other_measure(n) or terms.YES.is_all_of(n) for n in labels):
        return False
    proper = [n for n in labels if n[0].isalpha() and not n[0].islower() and len(n.encode()) > 3]
    return len(proper) >= 0.8 * len(labels)
