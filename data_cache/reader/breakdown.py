"""Rows that share a region and a date: parts to add up, totals beside them, or separate series."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from data_cache.reader import limits
from data_cache.reader import vocabulary as terms
from data_cache.reader.filters import flag_for
from data_cache.reader.measures import is_amount, is_other_measure, measure_of
from data_cache.reader.place_columns import MAX_LEVELS, holds_diseases, holds_levels, place_size
from data_cache.reader.report import Journal
from data_cache.reader.rows import Rows, groups
from data_cache.reader.subtotals import says_total, without_double_counts, without_lower_levels
from data_cache.reader.table import Column, Indices, Table
from data_cache.reader.text import quoted

_MAX_COLUMNS_TRIED = 40


def separate(
    rows: Rows,
    table: Table,
    others: Sequence[Column],
    region: Column | None,
    journal: Journal,
    rates: bool = False,
) -> Rows:
    """Tell apart, by the `others` columns, the rows that share a region and a date.

    Parts of `rates` cannot be added up, so they stay apart unless they have a total.
    """
    added: list[Column] = []
    slots = rows.slots()
    if _all_differ(slots):
        return rows
    if region and place_size(region) in (0, 1):
        for column in others:
            if _names_levels(column) and len(column.distinct[0]) <= MAX_LEVELS:
                rows = without_lower_levels(rows, column, table, journal)
        slots = rows.slots()
    for column in sorted(filter(_may_part_rows, others), key=_priority)[:_MAX_COLUMNS_TRIED]:
        codes = column.labels[1][rows.at]
        if groups(slots, codes).max() == slots.max():
            continue
        rows = replace(rows, told_apart_by=(*rows.told_apart_by, column))
        if _makes_regions(column, region) or (rates and not _has_total(rows, slots, column)):
            rows = kept_apart(rows, column, journal)
        elif _names_levels(column) and _are_copies(rows, slots, codes):
            keep = codes == pd.Series(codes).groupby(slots).transform("min").to_numpy()
            reason = f"the same count under another {quoted(column.name)}"
            journal.leave_out(reason, table.lines[rows.at[~keep]])
            rows = rows.where(keep)
        elif _names_levels(column) and terms.PLACES.within(column.name):
            rows = kept_apart(rows, column, journal)
        else:
            rows = replace(rows, part=groups(rows.part, codes))
            added.append(column)
        if _all_differ(slots := rows.slots()):
            break

    return without_double_counts(rows, added, table, journal)


def _has_total(rows: Rows, slots: Indices, column: Column) -> bool:
    """Whether each region and date has a row that is labelled as the total."""
    labels, codes = column.labels
    totals = np.array([says_total(label) for label in labels])[codes[rows.at]]
    return bool(np.bincount(slots, totals).all())


def _all_differ(slots: Indices) -> bool:
    return slots.max(initial=-1) + 1 == len(slots)


def _may_part_rows(column: Column) -> bool:
    if terms.REMARKS.within(column.name) or terms.INDEX.is_all_of(column.name):
        return column.kind == "text" and not terms.REMARKS.within(column.name)
    if column.kind != "number":
        return column.kind is not None and not measure_of(column.name)
    if measure_of(column.name) or is_amount(column.name):
        return False
    named = terms.CODES.within(column.name) or place_size(column) is not None
    return terms.BREAKDOWNS.within(column.name) or (named and not is_other_measure(column.name))


def _priority(column: Column) -> tuple[bool, bool, bool, bool, bool]:
    return (
        not terms.SEPARATE_SERIES.within(column.name),
        place_size(column) is None,
        not terms.BREAKDOWNS.within(column.name),
        not _names_levels(column),
        terms.CODES.within(column.name),
    )


def _names_levels(column: Column) -> bool:
    return terms.LEVELS.within(column.name) or holds_levels(column)


def _makes_regions(column: Column, region: Column | None) -> bool:
    """Two diseases do not add up, nor do the Washington counties of two states."""
    if terms.SEPARATE_SERIES.within(column.name) or terms.INDICATORS.within(column.name):
        return True
    if holds_diseases(column) or column.name.casefold() == "label":
        return True
    size, own_size = place_size(column), place_size(region) if region else None
    if region is None or size is None or own_size is None or size > own_size:
        return False
    slack = 1.2 if terms.CODES.within(column.name) else 1
    return len(column.names) < slack * len(region.names)


def kept_apart(rows: Rows, column: Column, journal: Journal) -> Rows:
    """A region for each label that a region has in `column`."""
    labels, codes = column.labels
    region, pairs = pd.factorize(rows.region * len(labels) + codes[rows.at])
    limits.REGIONS.check(len(pairs))
    old, label = np.divmod(pairs, len(labels))
    shared = np.bincount(old) > 1
    if not shared.any():
        return rows
    journal.notes.append(
        f"Rows that differ in {quoted(column.name)} are kept apart. To read one kind alone, pick "
        f"it as in {flag_for(column, labels[label[0]])}."
    )
    names = [
        ", ".join(filter(None, (rows.names[name], labels[own] if shared[name] else "")))
        for name, own in zip(old, label, strict=True)
    ]
    return replace(rows, region=region, names=names)


def _are_copies(rows: Rows, slots: Indices, codes: Indices) -> bool:
    cells = groups(slots, codes)
    sums = np.bincount(cells, np.nansum(rows.values, axis=1))[cells]
    return bool((pd.Series(sums).groupby(slots).nunique() == 1).all())
