"""The rows that `--where` picks, and the choices that it has."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from data_cache.reader import vocabulary as terms
from data_cache.reader.header import cell_kind
from data_cache.reader.options import ReadError, RowChoice
from data_cache.reader.report import Journal
from data_cache.reader.table import Column, Indices, Table, label_key
from data_cache.reader.text import listed, quoted, tidy

MAX_VALUES = 60
_MAX_COLUMNS = 12
_MOST_OFFERED = 3
_ONE_LENGTH_SHARE = 0.9

Picks = dict[str, list[str]]


def conditions(table: Table, where: Sequence[str]) -> dict[Column, list[str]]:
    """The values asked for in each column, as the user spelled them."""
    asked: dict[Column, list[str]] = {}
    for condition in where:
        # A name can hold an equals sign too.
        starts = [name for name in table.names if condition.startswith(f"{name}=")]
        name = max(starts, key=len, default=condition.partition("=")[0])
        asked.setdefault(table.named(name, "where"), []).append(condition[len(name) + 1 :])
    return asked


def picked(table: Table, where: Sequence[str], journal: Journal) -> tuple[Table, Picks]:
    """The rows that meet the conditions, and the labels that they have in each column named."""
    keep = np.ones(len(table.lines), bool)
    picks: Picks = {}
    for column, values in conditions(table, where).items():
        labels, codes = column.labels
        numbers = {label_key(label): number for number, label in enumerate(labels)}
        wanted = [numbers.get(label_key(tidy(value)), -1) for value in values]
        meets = np.isin(codes, wanted)
        if -1 in wanted or not (keep & meets).any():
            value = values[wanted.index(-1) if -1 in wanted else 0]
            among = "" if -1 in wanted else " that meets the other conditions"
            raise ReadError(
                f"No row{among} has {quoted(value)} in {quoted(column.name)}. Set --where to one "
                f"of {listed([labels[code] for code in np.unique(codes[keep])], 30)}.",
                "where",
            )
        picks[column.name] = [labels[number] for number in dict.fromkeys(wanted)]
        reason = f"{quoted(column.name)} is not {listed(picks[column.name])}"
        journal.leave_out(reason, table.lines[keep & ~meets], "Change --where to read them.")
        keep &= meets
    return table.where(keep), picks


def choices(table: Table, picks: Mapping[str, Sequence[str]]) -> tuple[RowChoice, ...]:
    offered = [column for column in table.columns if column.name in picks or _may_pick(column)]
    offered.sort(key=lambda column: column.name not in picks)
    found = []
    for column in offered[: max(_MAX_COLUMNS, len(picks))]:
        chosen = tuple(picks.get(column.name, ()))
        values = tuple(column.names) if len(column.names) <= MAX_VALUES else chosen
        if len(values) > 1 or chosen:
            found.append(RowChoice(column.name, values, chosen))
    return tuple(sorted(found, key=lambda choice: table.names.index(choice.column)))


def flag_for(column: Column, label: str) -> str:
    return f"--where {quoted(f'{column.name}={label}')}"


def way_to_one_length(columns: Sequence[Column], rows: Indices, days: Indices) -> str:
    """How to pick, of `rows` that cover so many `days`, those with periods of one length."""
    # Months of 28 to 31 days fall in one class, and so do years.
    length = np.log2(np.maximum(days + 1, 1)).round()
    for column in filter(_may_pick, columns):
        names, codes = column.labels
        shares = pd.crosstab(codes[rows], length, normalize="index").max(axis=1)
        if len(shares) > 1 and (shares > _ONE_LENGTH_SHARE).all():
            flags = [flag_for(column, names[code]) for code in shares.index[:_MOST_OFFERED]]
            return f"For a trend, pick one with {' or '.join(flags)}."
    return "For a trend, keep the rows of one length alone."


def _may_pick(column: Column) -> bool:
    if cell_kind(column.name) or column.kind != "text" or terms.REMARKS.within(column.name):
        return False
    return 1 < len(column.distinct[0]) <= MAX_VALUES
