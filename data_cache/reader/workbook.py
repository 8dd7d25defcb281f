"""The sheets of an xlsx, xls or ods workbook, as tables of text."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import zip_longest

import numpy as np
import pyarrow as pa
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from data_cache.reader import limits, vocabulary
from data_cache.reader.formats.extents import spanned_cells
from data_cache.reader.header import SAMPLE_ROWS, find_header
from data_cache.reader.options import ReadError
from data_cache.reader.table import Table
from data_cache.reader.text import listed, quoted, tidy


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _undamaged():
            limits.SHEET_CELLS.check(spanned_cells(content))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self._sheets = {tidy(sheet.name): sheet for sheet in self._book.sheets_metadata}
        self.names = tuple(self._sheets)
        if not self.names:
            raise ReadError("The workbook has no sheets.")

    def candidates(self, wanted: str | None) -> list[str]:
        """The sheet asked for by name or number, or all of them, the likeliest first."""
        if wanted is None:
            return sorted(self.names, key=self._unlikeliness)
        numbered = {str(number): name for number, name in enumerate(self.names, start=1)}
        named = {name.casefold(): name for name in self.names}
        if name := (numbered | named).get(tidy(wanted).casefold()):
            return [name]
        raise ReadError(
            f"The workbook has no sheet {quoted(wanted)}. Set --sheet to one of "
            f"{listed(self.names)}.",
            "sheet",
            sheets=self.names,
        )

    def table(self, name: str) -> Table:
        with _undamaged():
            sheet = self._book.get_sheet_by_name(self._sheets[name].name)
            rows = [list(map(_text, row)) for row in sheet.to_python()]
        limits.COLUMNS.check(max(map(len, rows), default=0))
        names, first = find_header(rows[:SAMPLE_ROWS])
        cells = [pa.array(part, pa.string()) for part in zip_longest(*rows[first:], fillvalue="")]
        lines = np.arange(first, len(rows)) + 1 + (sheet.start or (0, 0))[0]
        return Table.of(names, cells, lines)

    def _unlikeliness(self, name: str) -> tuple[bool, bool, bool]:
        others = (vocabulary.DEATHS, vocabulary.RECOVERED, vocabulary.OTHER_MEASURES)
        return (
            self._sheets[name].visible != SheetVisibleEnum.Visible,
            any(terms.within(name) for terms in others),
            not vocabulary.CASES.within(name),
        )


def _text(value: object) -> str:
    if isinstance(value, float):
        # Never three decimals, which could be taken for a group of thousands.
        return f"{value:.0f}" if value.is_integer() else f"{value:.{6 if abs(value) >= 1 else 12}f}"
    return value.isoformat() if isinstance(value, date) else str(value)


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, ReadError):
        raise
    except BaseException as error:  # A panic in the parser is not an Exception.
        raise ReadError(
            "The workbook is damaged or locked with a password. Save it again, as xlsx or CSV."
        ) from error
