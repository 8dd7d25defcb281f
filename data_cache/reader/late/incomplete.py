"""A column that marks the newest counts as incomplete."""

import numpy as np

from data_cache.reader import vocabulary as terms
from data_cache.reader.report import Journal
from data_cache.reader.table import Column, Indices, Mask, Table
from data_cache.reader.text import counted, is_missing, quoted

_MAX_LABELS = 4
_NO = terms.Terms("0 false f no n nein non nao")


def find_flag(table: Table) -> tuple[Column, Mask] | None:
    """The column and its marked rows, by its name and a yes or no, or by its cells alone."""
    for column in table.columns[:100]:
        named = terms.PROVISIONAL.within(column.name) or terms.FINAL.within(column.name)
        if not (named or column.kind == "text") or len(set(column.sample)) > _MAX_LABELS:
            continue
        if len(column.distinct[0]) > _MAX_LABELS:
            continue
        labels, codes = column.labels
        yes = np.array([terms.YES.is_all_of(label) or label == "*" for label in labels])
        no = np.array([_NO.is_all_of(label) for label in labels])
        marked = np.array([terms.PROVISIONAL.within(label) for label in labels])
        if named and (yes | no | list(map(is_missing, labels))).all():
            marked = yes if terms.PROVISIONAL.within(column.name) else no
        elif not marked.any():
            continue
        return column, marked[codes]
    return None


def incomplete_days(column: Column, marked: Mask, days: Indices, journal: Journal) -> int:
    """The days after the last date on which most of the rows are complete."""
    dates, at = np.unique(days, return_inverse=True)
    complete = dates[np.bincount(at, marked) < np.bincount(at) / 2]
    if not len(complete):
        journal.notes.append(
            f"{quoted(column.name)} marks every date as provisional, which says nothing of late "
            "reports. If the newest days are incomplete, set --incomplete-days."
        )
    elif number := int(dates[-1] - complete[-1]):
        journal.notes.append(
            f"{quoted(column.name)} marks the last {counted(number, 'day')} as incomplete."
        )
        return number
    return 0
