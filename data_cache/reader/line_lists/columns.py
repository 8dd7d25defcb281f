"""The few columns of a line list that sort its cases without telling people apart."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from data_cache.reader import limits
from data_cache.reader import vocabulary as terms
from data_cache.reader.filters import MAX_VALUES, conditions
from data_cache.reader.header import cell_kind
from data_cache.reader.line_lists.dating import dating_columns, without_times
from data_cache.reader.line_lists.places import RARE, looks_like_places
from data_cache.reader.line_lists.roles import (
    is_flag,
    is_place,
    names_counts,
)
from data_cache.reader.measures import diseases_in, measure_of
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.place_columns import holds_diseases
from data_cache.reader.plan import asked_region
from data_cache.reader.table import Column, Table, encode_all, label_key
from data_cache.reader.text import is_missing, quoted, tidy
from data_cache.reader.timeline import date_columns
from data_cache.reader.yearless import with_year

_MOST_PLACES = 3
_MOST_FILTERS = 5
_MOST_NUMBERED_KINDS = 5
_LONGEST_LABEL = 50
# A label that fewer cases have may be a remark on one person.
_FEWEST_USES = 3


def kept_columns(table: Table, options: ReadOptions) -> list[Column]:
    """Those that may be kept, without rare labels. The report's dates come first."""
    dates, parts = dating_columns(table, options)
    if not dates and not parts:
        raise ReadError(
            "No column of dates was found to count the rows by. Name it with --date-column.",
            "date_column",
        )
    asked = dict.fromkeys(conditions(table, options.where), "where")
    if region := asked_region(table, options):
        asked[region] = "region_column"
    for column, option in asked.items():
        if column not in dates and tells_people_apart(column):
            raise ReadError(
                f"{quoted(column.name)} tells single cases apart, so it cannot group them. Name "
                f"another column in --{option.replace('_', '-')}.",
                option,
            )
    rest = table.without({*dates, *parts, *date_columns(table, options)}).columns
    encode_all([*dates, *(c for c in rest if is_place(c) or _may_sort_cases(c))])
    places = _places(rest, bool(options.region_column))
    filters = sorted(filter(_sorts_cases, (c for c in rest if not is_place(c))), key=_priority)

    kept = {column: _dates_alone(without_times(column)) for column in dates}
    for column in (*parts, *filter(None, [region]), *places):
        kept.setdefault(column, column)
    for column, values in conditions(table, options.where).items():
        if column not in kept:
            kept[column] = _without_rare(column, values)
    for column in filters[:_MOST_FILTERS]:
        as_place = not places and looks_like_places(column, dates)
        kept.setdefault(column, column if as_place else _without_rare(column))
    return list(kept.values())


def tells_people_apart(column: Column) -> bool:
    filled = int(column.filled.sum())
    variety = len(column.distinct[0]) - (filled < len(column.cells))
    if is_place(column):
        return False
    if terms.REMARKS.within(column.name):
        return True
    if terms.PERSONAL.within(column.name) or terms.BIRTH.within(column.name):
        return variety > filled / 3
    return variety > 0.8 * filled and (
        variety > _MOST_NUMBERED_KINDS or terms.CODES.within(column.name)
    )


def _places(columns: Sequence[Column], asked: bool) -> list[Column]:
    """The largest kinds of place. A place for nearly every case is an address."""
    named = [column for column in columns if is_place(column) and column.kind in ("text", "number")]
    # A case also has a `state`, such as recovered.
    named = [
        c
        for c in named
        if not any(measure_of(cell) in ("deaths", "recovered") for cell in c.sample)
    ]
    named.sort(key=lambda column: len(column.distinct[0]))
    rows = len(columns[0].cells) if columns else 0
    shared = [c for c in named if len(c.distinct[0]) <= min(0.8 * rows, limits.REGIONS.most)]
    if named and not shared and not asked:
        limits.REGIONS.check(len(named[0].distinct[0]))
    worded = [column for column in shared if column.kind == "text"]
    varied = [column for column in worded or shared if len(column.distinct[0]) > 1]
    return varied[:_MOST_PLACES] or shared[:_MOST_PLACES]


def _may_sort_cases(column: Column) -> bool:
    """Whether its name is not a private one, and its first rows have a few short labels."""
    private = (terms.REMARKS, terms.BIRTH, terms.PERSONAL, terms.CODES)
    telling = (terms.DISEASES, terms.ATTRIBUTES, terms.BREAKDOWNS)
    if column.kind is None or (
        any(t.within(column.name) for t in private)
        and (terms.REMARKS.within(column.name) or not any(t.within(column.name) for t in telling))
    ):
        return False
    most = MAX_VALUES if column.kind == "text" else _MOST_NUMBERED_KINDS
    longest = _LONGEST_LABEL if column.kind == "text" else 3
    if max(map(len, column.sample)) > longest or any("@" in cell for cell in column.sample):
        return False
    return len(Column("", column.cells[:5000]).distinct[0]) <= most


def _sorts_cases(column: Column) -> bool:
    """Whether it has a few labels, each shared by many cases."""
    if not _may_sort_cases(column) or len(column.distinct[0]) > MAX_VALUES:
        return False
    labels = column.names
    uses = column.uses[[not is_missing(label) for label in labels]]
    if len(labels) == 1:
        return terms.DISEASES.within(column.name) or any(
            names.is_all_of(labels[0]) for names in terms.DISEASE_NAMES.values()
        )
    shared = uses[uses >= _FEWEST_USES].sum() >= 0.7 * uses.sum()
    return bool(shared and (len(uses) > 1 or is_flag(column) or diseases_in(labels[-1])))


def _priority(column: Column) -> tuple[bool, ...]:
    return (
        not holds_diseases(column),
        not names_counts(column),
        not looks_like_places(column, []),
        not (terms.ATTRIBUTES.within(column.name) or terms.BREAKDOWNS.within(column.name)),
    )


def _without_rare(column: Column, asked: Sequence[str] = ()) -> Column:
    labels = column.names
    if holds_diseases(column) or is_flag(column):
        return column
    spared = {"", *(label_key(tidy(value)) for value in asked)}
    cells = [
        label if uses >= _FEWEST_USES or label_key(label) in spared else RARE
        for label, uses in zip(labels, column.uses, strict=True)
    ]
    return column if cells == labels else column.relabelled(cells, column.labels[1])


def _dates_alone(column: Column) -> Column:
    """Without remarks in place of a date. A common spelling stays, for a pattern to read."""
    distinct, codes = column.distinct
    limits.SPELLINGS.check(len(distinct))
    cells = distinct.to_pylist()
    odd = [cell and cell_kind(cell) != "date" and not with_year(cell, 2000) for cell in cells]
    if not any(odd):
        return column
    forms = [re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", cell.strip())) for cell in cells]
    uses: Counter[str] = Counter()
    for form, number in zip(forms, np.bincount(codes).tolist(), strict=True):
        uses[form] += number
    common = {form for form in uses if uses[form] > 0.1 * len(codes) and len(form) < 20}
    # A date has two numbers or more, or else one long one.
    odd = [
        bad and not (form in common and re.search(r"\d\D+\d|\d{5}", cell))
        for cell, bad, form in zip(cells, odd, forms, strict=True)
    ]
    return column.relabelled(["" if bad else c for c, bad in zip(cells, odd, strict=True)], codes)
