"""Rows of totals that stand beside their own parts."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from data_cache.reader import vocabulary as terms
from data_cache.reader.options import ReadError
from data_cache.reader.report import Journal
from data_cache.reader.rows import Rows, groups
from data_cache.reader.table import Column, Indices, Mask, Table
from data_cache.reader.text import is_missing, listed, quoted

_TOTAL_TOLERANCE = 0.03
_UNASSIGNED_SHARE = 0.25


def without_double_counts(
    rows: Rows, columns: Sequence[Column], table: Table, journal: Journal
) -> Rows:
    """Where one of the `columns` has a total beside its parts, keep the total alone."""
    summed = []
    alternating = np.zeros(len(rows.names), bool)
    for column in columns:
        labels, codes = column.labels[0], column.labels[1][rows.at]
        places = groups(rows.region, rows.day)
        is_total = np.array([terms.TOTALS.is_all_of(label) for label in labels])[codes]
        if not is_total.any():
            is_total = _evident_total(rows, places, codes, labels)
        covered = np.bincount(places, is_total)[places] > 0
        if is_total.any():
            total = quoted(labels[codes[is_total][0]]).replace("“”", "blank")
            reason = f"already counted in the row whose {quoted(column.name)} is {total}"
            journal.leave_out(reason, table.lines[rows.at[covered & ~is_total]])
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


def _evident_total(rows: Rows, places: Indices, codes: Indices, labels: list[str]) -> Mask:
    """The rows of a label, such as a blank or age group 0, that equals the sum of the others."""
    amounts = np.nansum(rows.values, axis=1)
    largest = int(np.bincount(codes, amounts).argmax())
    blanks = [code for code, label in enumerate(labels) if is_missing(label)]
    for code in (largest, *blanks):
        own = codes == code
        whole, parts = np.bincount(places, amounts * own), np.bincount(places, amounts * ~own)
        kinds = pd.Series(np.where(own, np.nan, codes)).groupby(places).nunique().to_numpy()
        telling = (kinds > 1) & (parts > 0) & (np.bincount(places, own) > 0)
        # A blank total may also hold cases that belong to no part.
        shortfall = _UNASSIGNED_SHARE if code in blanks else _TOTAL_TOLERANCE
        close = ((parts <= (1 + _TOTAL_TOLERANCE) * whole) & (parts >= (1 - shortfall) * whole))[
            telling
        ]
        # Among small counts, one part often equals the rest by chance.
        weight = whole[telling]
        if weight.sum() >= 20 and weight[close].sum() >= 0.9 * weight.sum() and close.mean() >= 0.7:
            return own
    return np.zeros(len(codes), bool)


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
                "overlap, so adding them would count cases twice. Remove one set of groups, or "
                "set --region-column to this column.",
                "region_column",
            )
