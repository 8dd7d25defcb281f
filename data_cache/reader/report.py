"""How a file was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from data_cache.reader.options import Content, RowChoice
from data_cache.reader.text import counted, listed, quoted

Shape = Literal["long", "wide by date", "wide by region"]
Cadence = Literal["daily", "weekly", "monthly", "yearly", "irregular"]

_EXAMPLE_LINES = 5
_MEANINGS: dict[Content, str] = {
    "daily": "Counts are taken as new cases (daily)",
    "cumulative": "Counts are taken as cumulative totals",
    "rows": "Each row is counted as one case",
    "rate": "Values are taken as a rate or an index",
}


@dataclass(frozen=True)
class LeftOut:
    """Rows that were not used, with the first few of their line numbers and a way to them."""

    reason: str
    count: int
    lines: tuple[int, ...]
    remedy: str = ""

    def sentence(self) -> str:
        lines = ", ".join(map(str, self.lines)) + (", …" if self.count > len(self.lines) else "")
        where = f"line{'s' if self.count > 1 else ''} {lines}"
        said = f"Left out {counted(self.count, 'row')}: {self.reason} ({where})."
        return f"{said} {self.remedy}".rstrip()


@dataclass
class Journal:
    """What the stages of one reading have to tell the user.

    `weights` has the lines of a tally's rows, and how many rows of its list each stands for.
    """

    left_out: list[LeftOut] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    weights: tuple[NDArray[np.int64], NDArray[np.int64]] | None = None

    def leave_out(
        self, reason: str, lines: Sequence[int] | NDArray[np.int64], remedy: str = ""
    ) -> None:
        if len(lines):
            first = np.sort(lines, kind="stable")[:_EXAMPLE_LINES].tolist()
            self.left_out.append(LeftOut(reason, self.rows_on(lines), tuple(first), remedy))

    def rows_on(self, lines: Sequence[int] | NDArray[np.int64]) -> int:
        if self.weights is None or not len(lines):
            return len(lines)
        own, weights = self.weights
        return int(weights[np.isin(own, lines)].sum() if len(lines) < len(own) else weights.sum())


@dataclass(frozen=True)
class Reading:
    """Every guess that the reader made. A column is None where the layout has none for the role.

    `sheets` are those of a workbook, or the data files of an archive. `indicators` are the cells
    of a column that says what each row counts. `unused_columns` hold numbers that play no part.
    `release_column` says when each count became known.
    """

    file_name: str
    layout: Shape
    encoding: str | None
    separator: str | None
    sheet: str | None
    sheets: tuple[str, ...]
    columns: tuple[str, ...]
    date_column: str | None
    region_column: str | None
    cases_column: str | None
    deaths_column: str | None
    recovered_column: str | None
    population_column: str | None
    counts: Content
    counts_reason: str
    date_order: str
    decimal: str | None
    cadence: Cadence
    regions: int
    start: date
    end: date
    rows: int
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]
    indicators: tuple[str, ...] = ()
    choices: tuple[RowChoice, ...] = ()
    line_list: bool = False
    unused_columns: tuple[str, ...] = ()
    release_column: str | None = None

    def sentences(self) -> list[str]:
        """The report in plain text, which holds the user's own words unescaped."""
        form = [f"sheet {quoted(self.sheet)}"] if self.sheet else []
        if self.separator:
            form.append(f"{self.separator}-separated {self.encoding}")
        dates = quoted(self.date_column) if self.date_column else "the header"
        sources = [f"Dates are from {dates} ({self.date_order})"]
        if self.layout == "wide by region":
            sources.append("regions from the header")
        for role in ("region", "cases", "deaths", "recovered", "population"):
            if name := getattr(self, f"{role}_column"):
                sources.append(f"{role.replace('region', 'regions')} from {quoted(name)}")
        form.append("a list of single cases" if self.line_list else f"{self.layout} layout")
        return [
            f"Read {quoted(self.file_name)}: {', '.join(form)}, {counted(self.rows, 'row')}.",
            f"{', '.join(sources)}.",
            f"{_MEANINGS[self.counts]}, because {self.counts_reason}.",
            f"It has {self.cadence} reports for {counted(self.regions, 'region')}, from "
            f"{self.start} to {self.end}.",
            *self.remarks(),
        ]

    def remarks(self) -> list[str]:
        """What is unusual about this file."""
        said = []
        if self.decimal == ",":
            said.append("In numbers, a comma is the decimal mark and points group thousands.")
        if others := [name for name in self.sheets if name != self.sheet]:
            said.append(f"Not read: {listed(others)}. Choose another sheet with --sheet.")
        said += [*self.notes, *(rows.sentence() for rows in self.left_out)]
        if self.unused_columns:
            way = " Read one with --cases-column." if self.layout != "wide by date" else ""
            said.append(
                f"Columns of numbers that are not used: {listed(self.unused_columns)}.{way}"
            )
        return said
