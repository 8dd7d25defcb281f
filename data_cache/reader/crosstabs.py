"""Tables with a column for each month, week or delay, turned into a row for each."""

import re
from collections import defaultdict

import numpy as np
import pyarrow as pa

from data_cache.reader import date_spelling as spelling
from data_cache.reader import limits
from data_cache.reader import vocabulary as terms
from data_cache.reader.header import cell_kind
from data_cache.reader.report import Journal
from data_cache.reader.table import Column, Table
from data_cache.reader.text import is_missing, listed, words

_FEWEST_COLUMNS = 3
_FIRST_COLUMNS = 8
_NUMBERED = re.compile(r"([^\d>]{0,20}?)(>)?(\d{1,3})(\D{0,10})")
_WEEK_MARKS = terms.Terms("w s se")
_DELAY_MARKS = terms.Terms("d w value delay lag day days week weeks")


def unfolded(table: Table, journal: Journal) -> Table:
    """With a column for what the header held, and a column `value`. Else unchanged."""
    name, spread = _spread_over_header(table)
    if len(spread) < _FEWEST_COLUMNS or name in table.names or "value" in table.names:
        return table
    rest = table.without(spread).columns
    totals = [column for column in rest if terms.TOTALS.is_all_of(column.name)]
    rest = tuple(column for column in rest if column not in totals)
    rows = len(table.lines)
    limits.ROWS.check(rows * len(spread))
    limits.CELLS.check(rows * len(spread) * (len(rest) + 2))

    def stacked(name: str, parts: list[pa.Array]) -> Column:
        return Column(name, pa.chunked_array(parts, pa.string()))

    columns = [stacked(column.name, column.cells.chunks * len(spread)) for column in rest]
    columns.append(stacked(name, [pa.repeat(cell, rows) for cell in spread.values()]))
    columns.append(stacked("value", [chunk for column in spread for chunk in column.cells.chunks]))
    journal.notes.append(f"The columns {listed([c.name for c in spread], 3)} are each a {name}.")
    if totals:
        journal.notes.append(f"Their sum in {listed([c.name for c in totals])} is not used.")
    long = Table(tuple(columns), np.tile(table.lines, len(spread)))
    return long.where(columns[-1].filled)


def _spread_over_header(table: Table) -> tuple[str, dict[Column, str]]:
    """What the columns stand for, and the cell that each becomes."""
    dates = [
        c for c in table.columns[:_FIRST_COLUMNS] if not cell_kind(c.name) and c.kind == "date"
    ]
    if dates and (reports := _report_dates(table, dates[0])):
        return "report date", reports
    runs: dict[str, dict[Column, int]] = defaultdict(dict)
    for column in table.columns:
        if parts := _NUMBERED.fullmatch(column.name):
            runs[f"{parts[1]} {parts[4]}"][column] = int(parts[3]) + bool(parts[2])
    mark, run = max(runs.items(), key=lambda pair: len(pair[1]), default=("", {}))
    months = {c: spelling.month_number(c.name) for c in table.columns if not c.name.isdecimal()}
    months = {column: number for column, number in months.items() if number}
    if dates:
        name, run = _delay_name(mark), run if _are_delays(mark, run) else {}
    elif len(months) >= _FEWEST_COLUMNS and _in_turn(list(months.values()), 12):
        name, run = "month", months
    elif (terms.WEEKS.is_all_of(mark) or _WEEK_MARKS.is_all_of(mark)) and _in_turn(
        [*run.values()], 53
    ):
        name = "week"
    else:
        name, run = "", {}
    return name, {column: str(number) for column, number in run.items()}


def _report_dates(table: Table, dates: Column) -> dict[Column, str]:
    """Dates in the header beside a column of reference dates, whose later rows start later."""
    if terms.VERSIONS.within(dates.name) or terms.REPORTED.within(dates.name):
        return {}
    dated = [column for column in table.columns if cell_kind(column.name) == "date"]
    if len(dated) < _FEWEST_COLUMNS or len(dates.distinct[0]) < _FEWEST_COLUMNS:
        return {}
    return {c: c.name for c in dated} if len(dated[0].sample) < len(dated[-1].sample) else {}


def _are_delays(mark: str, run: dict[Column, int]) -> bool:
    if list(run.values()) != list(range(len(run))) or not run:
        return False
    # The longest delays of the newest dates are yet to come.
    open_ended = any(map(is_missing, list(run)[-1].distinct[0].to_pylist()))
    marked = not words(mark) or _DELAY_MARKS.is_all_of(mark)
    return marked and (open_ended or terms.DELAYS.within(mark))


def _delay_name(mark: str) -> str:
    """A bare `d` stands for the delay, in the table's own periods."""
    return "delay in days" if {"day", "days"} & set(words(mark)) else "delay"


def _in_turn(numbers: list[int], highest: int) -> bool:
    steps = np.diff(numbers)
    return bool(((steps == 1) | ((steps <= 2 - highest) & (steps >= 1 - highest))).all())
