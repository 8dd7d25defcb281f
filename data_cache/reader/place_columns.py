"""Which columns name the regions and describe them."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from data_cache.reader import vocabulary as terms
from data_cache.reader.measures import diseases_in, is_other_measure, measure_of
from data_cache.reader.table import Column, Mask
from data_cache.reader.text import is_missing

MAX_LEVELS = 20
_MOST_DISEASES = 300

# Kinds of place, with their size (0 is the largest), in the order in which they make good regions.
_KINDS = (
    (terms.PLACES, 2),
    (terms.COUNTRIES, 0),
    (terms.STATES, 1),
    (terms.REGIONS, 1),
    (terms.TOWNS, 3),
    (terms.NAMES, 2),
)
_NOT_PLACES = (
    *(terms.BREAKDOWNS, terms.LEVELS, terms.REMARKS, terms.INDICATORS, terms.SEPARATE_SERIES),
    terms.POPULATION,
)


def place_size(column: Column) -> int | None:
    """0 for countries up to 3 for towns, or None if the name is not that of a kind of place."""
    if any(other.within(column.name) for other in _NOT_PLACES):
        return None
    sizes = [size for kind, size in _KINDS if kind.within(column.name)]
    return next((size for size in sizes if size != 2), 2) if sizes else None


def names_parts_of_country(column: Column) -> bool:
    """Under such a name Georgia is a state and RO is Rondônia. A `region` can be anything."""
    local = terms.STATES.within(column.name) or terms.TOWNS.within(column.name)
    return local and not terms.COUNTRIES.within(column.name)


def holds_codes(column: Column) -> bool:
    pattern = r"[A-Z]{2,3}|[A-Z_-]*\d[\dA-Z_.-]*|OWID_\w+"
    coded = sum(re.fullmatch(pattern, cell) is not None for cell in column.sample)
    return coded > 0.8 * len(column.sample) or terms.CODES.within(column.name)


def unplaced(column: Column) -> Mask:
    """The rows without a place. `NA` is one among other codes, or with a full series."""
    labels, uses = column.names, column.uses
    blank = np.array([is_missing(label) for label in labels])
    places = [label for label, missing in zip(labels, blank, strict=True) if not missing]
    capitals = 2 * sum(label.isupper() and len(label) <= 6 for label in places) > len(places)
    for at in np.flatnonzero(blank):
        if re.fullmatch("NA|ND|Nan|Nil", labels[at]):
            coded = labels[at].isupper() and (capitals or terms.CODES.within(column.name))
            full = (uses[~blank] == uses[at]).sum() >= len(places) / 2
            blank[at] = not (coded or full or labels[at] != "NA")
    return blank[column.labels[1]] if blank.any() else np.zeros(len(column.cells), bool)


def find_region_column(columns: Sequence[Column], rows: Mask, repeats: bool) -> Column | None:
    """`repeats` says that several of the dated `rows` share a date."""
    usable = [column for column in columns if _may_name_places(column)]
    # With no other column to name them, "City" and "County" may be the places after all.
    usable = [column for column in usable if not holds_levels(column)] or usable
    named = sorted((c for c in usable if place_size(c) is not None), key=_preference)
    unnamed = [
        column
        for column in usable
        if column not in named
        and (column.kind == "text" or terms.CODES.within(column.name))
        and not any(other.within(column.name) for other in _NOT_PLACES)
    ]
    unnamed.sort(key=holds_codes)
    for column in (*named, *unnamed) if repeats else named:
        if _variety(column, rows) > 1:
            return _spelled_out(column, usable, rows)
    constant = [column for column in named if _variety(column, rows) == 1]
    constant.sort(key=lambda column: (holds_codes(column), -(place_size(column) or 0)))
    return constant[0] if constant else None


def find_code_column(columns: Sequence[Column], region: Column, rows: Mask) -> Column | None:
    coded = [
        column
        for column in columns
        if column is not region
        and column.kind in ("text", "number")
        and (terms.CODES.within(column.name) or place_size(column) is not None)
        and holds_codes(column)
        and _pair_up(region, column, rows)
    ]
    # Three letters name a country beyond doubt, and two do not.
    return min(coded, key=lambda c: not re.fullmatch("[A-Z]{3}", c.sample[0]), default=None)


def find_population_column(columns: Sequence[Column]) -> Column | None:
    for column in columns:
        rest = terms.other_words(column.name, terms.POPULATION, terms.POPULATION_FILLERS)
        named = terms.POPULATION.within(column.name) and all(map(str.isdecimal, rest))
        if named and not is_other_measure(column.name) and column.kind == "number":
            return column
    return None


def is_level(cell: str, *kinds: terms.Terms) -> bool:
    """Whether a cell, such as `state` or `STATE_TOTAL`, only names one of these kinds of place."""
    named = any(kind.within(cell) for kind in kinds)
    return named and not terms.other_words(cell, *kinds, terms.TOTALS)


def holds_levels(column: Column) -> bool:
    """Whether its cells are kinds of place, such as `county` and `state`, rather than places."""
    kinds = (*(kind for kind, _ in _KINDS), terms.NATIONAL, terms.SUBNATIONAL)
    if column.kind != "text" or len(column.distinct[0]) > MAX_LEVELS:
        return False
    cells = list(filter(None, column.names))
    return len(cells) > 1 and all(is_level(cell, *kinds) for cell in cells)


def holds_diseases(column: Column) -> bool:
    """Whether its name or its cells say that it tells diseases apart."""
    if column.kind != "text":
        return False
    labels = column.names if len(column.distinct[0]) <= _MOST_DISEASES else []
    named = set().union(*map(diseases_in, labels))
    return terms.DISEASES.within(column.name) or len(named) > 1


def _may_name_places(column: Column) -> bool:
    if column.kind == "number":
        known = (*(kind for kind, _ in _KINDS), terms.CODES)
        plainly = not terms.other_words(column.name, *known) and not measure_of(column.name)
        return plainly and not terms.INDEX.is_all_of(column.name)
    return column.kind == "text"


def _kind(column: Column) -> int:
    size = place_size(column)
    kinds = (at for at, (kind, of) in enumerate(_KINDS) if of == size and kind.within(column.name))
    return next(kinds, len(_KINDS))


def _preference(column: Column) -> tuple[bool, bool, int, bool]:
    return (
        terms.CONTINENTS.within(column.name),
        terms.CODES.within(column.name) and not terms.NAMES.within(column.name),
        _kind(column),
        holds_codes(column),
    )


def _variety(column: Column, rows: Mask) -> int:
    if rows.all():
        return sum(map(bool, column.names))
    labels, codes = column.labels
    return sum(bool(labels[code]) for code in pd.unique(codes[rows]))


def _spelled_out(column: Column, others: Sequence[Column], rows: Mask) -> Column:
    """The column of names that goes with a column of codes, if there is one."""
    if holds_codes(column):
        for other in others:
            fit = other.kind == "text" and not holds_codes(other) and other.filled[rows].all()
            alike = terms.NAMES.within(other.name) or _kind(other) == _kind(column)
            if fit and place_size(other) is not None and alike and _pair_up(column, other, rows):
                return other
    return column


def _pair_up(first: Column, second: Column, rows: Mask) -> bool:
    """Whether the columns match one to one, blanks and a few exceptions aside."""
    if len(second.distinct[0]) > 2 * len(first.distinct[0]) + 10:
        return False
    (_, left), (labels, right) = first.labels, second.labels
    rows = (
        rows & np.array([label in ("NA", "ND") or not is_missing(label) for label in labels])[right]
    )
    pairs = pd.unique(left[rows] * len(labels) + right[rows])
    sides = [len(set(side)) for side in np.divmod(pairs, len(labels))]
    return len(pairs) > 0 and min(sides) >= 0.95 * len(pairs)
