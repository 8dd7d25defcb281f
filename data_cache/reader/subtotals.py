"""Rows of totals that stand beside their own parts."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from data_cache.reader import vocabulary as terms
from data_cache.reader.options import ReadError
from data_cache.reader.place_columns import is_level, place_size
from data_cache.reader.report import Journal
from data_cache.reader.rows import Rows, groups
from data_cache.reader.table import Column, Indices, Mask, Table
from data_cache.reader.text import is_missing, listed, quoted

_TOTAL_TOLERANCE = 0.03
_UNASSIGNED_SHARE = 0.25


def says_total(label: str) -> bool:
    """`Total`, or an age group such as `00+` that holds everyone."""
    return terms.TOTALS.is_all_of(label) or re.fullmatch(r"A?0+ ?\+", label) is not None


def without_double_counts(
    rows: Rows, columns: Sequence[Column], table: Table, journal: Journal
) -> Rows:
    """Where one of the `columns` has a total beside its parts, keep the total alone."""
    summed = []
    alternating = np.zeros(len(rows.names), bool)
    # A total is blank in every column, and a row of unassigned cases only in some.
    for column in sorted(columns, key=lambda column: -column.filled[rows.at].sum()):
        labels, codes = column.names, column.labels[1][rows.at]
        places = groups(rows.region, rows.day)
        is_total = np.array([says_total(label) for label in labels])[codes]
        if not is_total.any():
            is_total = _evident_total(rows, places, column)
        covered = np.bincount(places, is_total)[places] > 0
        if is_total.any():
            total = quoted(labels[codes[is_total][0]]).replace("“”", "blank")
            reason = f"already counted in the row whose {quoted(column.name)} is {total}"
            way = f"Pick a part with --where {quoted(f'{column.name}=…')}."
            journal.leave_out(reason, table.lines[rows.at[covered & ~is_total]], way)
        if not covered.all():
            _refuse_overlap(column, [labels[code] for code in pd.unique(codes[~covered])])
            summed.append(column.name)
            alternating[np.intersect1d(rows.region[covered], rows.region[~covered])] = True
        rows = rows.where(is_total | ~covered)
    if summed:
        journal.notes.append(f"Rows that differ in {listed(summed)} are added up.")
    return _added_up(rows, alternating[rows.region]) if alternating.any() else rows


def _added_up(rows: Rows, chosen: Mask) -> Rows:
    """One row a day for regions that have a total on some days and only parts on others."""
    rows = replace(rows, part=np.where(chosen, 0, rows.part))
    slots = rows.slots()
    sums = pd.DataFrame(rows.values).groupby(slots).sum(min_count=1).to_numpy()[slots]
    rows = replace(rows, values=np.where(chosen[:, None], sums, rows.values))
    return rows.where(~(chosen & pd.Series(slots).duplicated().to_numpy()))


def _evident_total(rows: Rows, places: Indices, column: Column) -> Mask:
    """The rows of a label, such as a blank or age group 0, that equals the sum of the others."""
    labels, codes = column.names, column.labels[1][rows.at]
    amounts = np.nansum(rows.values, axis=1)
    parts_of_regions = groups(rows.region, codes)
    sums = np.bincount(parts_of_regions, amounts)[parts_of_regions]
    largest = codes[pd.Series(sums).groupby(rows.region).transform("idxmax").to_numpy()]
    blank = np.array([is_missing(label) for label in labels])[codes]
    # Two like parts can be equal, but the blank row above a region's only town is its total.
    # That total may also hold cases that belong to no part.
    candidates = (
        (codes == largest, 2, _TOTAL_TOLERANCE),
        (blank, 2 if place_size(column) is None else 1, _UNASSIGNED_SHARE),
    )
    for own, fewest_parts, shortfall in candidates:
        whole, parts = np.bincount(places, amounts * own), np.bincount(places, amounts * ~own)
        kinds = pd.Series(np.where(own, np.nan, codes)).groupby(places).nunique().to_numpy()
        telling = (kinds >= fewest_parts) & (parts > 0) & (np.bincount(places, own) > 0)
        whole, parts = whole[telling], parts[telling]
        close = (parts <= (1 + _TOTAL_TOLERANCE) * whole) & (parts >= (1 - shortfall) * whole)
        # Among small counts, one part often equals the rest by chance.
        if whole.sum() >= 20 and whole[close].sum() >= 0.9 * whole.sum() and close.mean() >= 0.7:
            return own & np.isin(rows.region, rows.region[telling[places]])
    return np.zeros(len(codes), bool)


def without_lower_levels(rows: Rows, column: Column, table: Table, journal: Journal) -> Rows:
    """Where `column` says that a row is national and others are regional, keep the first."""
    labels, codes = column.labels
    levels = (
        (terms.NATIONAL, terms.COUNTRIES),
        (terms.STATES, terms.REGIONS, terms.SUBNATIONAL),
        (terms.TOWNS,),
    )
    depths = np.full(len(labels), np.nan)
    for depth, kinds in enumerate(levels):
        depths[[is_level(label, *kinds) for label in labels]] = depth
    own = pd.Series(depths[codes[rows.at]])
    lower = (own > own.groupby(rows.slots()).transform("min")).to_numpy()
    reason = f"already counted at a higher {quoted(column.name)}"
    journal.leave_out(reason, table.lines[rows.at[lower]])
    return rows.where(~lower)


def _refuse_overlap(column: Column, labels: list[str]) -> None:
    if not terms.BREAKDOWNS.within(column.name):
        return
    bands = []
    for label in labels:
        if band := re.fullmatch(r"A?(\d{1,3}) ?(?:(?:[-–_]|to) ?A?(\d{1,3})|\+)", label):
            bands.append((int(band[1]), int(band[2] or 200), label))
    bands.sort()
    for (_, end, first), (start, _, second) in pairwise(bands):
        if start < end:
            raise ReadError(
                f"The groups {quoted(first)} and {quoted(second)} in {quoted(column.name)} "
                "overlap, so adding them would count cases twice. Pick one set of groups with "
                "--where, or set --region-column to this column.",
                "region_column",
            )
