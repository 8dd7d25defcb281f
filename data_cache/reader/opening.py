"""The tables that a file holds, in whichever format."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from data_cache.reader.containers import is_zip
from data_cache.reader.delimited import read_delimited
from data_cache.reader.encoding import as_utf8
from data_cache.reader.formats.extents import is_xls
from data_cache.reader.formats.parquet import is_parquet, read_parquet
from data_cache.reader.formats.records import is_json, read_json
from data_cache.reader.kept import Found, restored
from data_cache.reader.report import Journal
from data_cache.reader.workbook import Workbook

_MAX_SHEETS_TRIED = 30


def open_workbook(content: bytes) -> Workbook | None:
    return Workbook(content) if is_zip(content) or is_xls(content) else None


def sheets_of(book: Workbook, wanted: str | None) -> Iterator[tuple[str, Callable[[], Found]]]:
    """The likeliest sheets first, each with the way to its table."""
    for sheet in book.candidates(wanted)[:_MAX_SHEETS_TRIED]:
        yield sheet, partial(_sheet, book, sheet)


def only_table(content: bytes, encoding: str | None) -> Found:
    """That of Parquet, JSON or delimited text."""
    if is_parquet(content):
        return restored(*read_parquet(content))
    journal = Journal()
    content, encoding, guessed = as_utf8(content, encoding)
    if guessed:
        journal.notes.append("The encoding is a guess. If names look wrong, set --encoding.")
    if is_json(content):
        table, alone = read_json(content, journal)
        found = Found(table, encoding=encoding, alone=alone)
    else:
        table, separator = read_delimited(content, journal)
        found = Found(table, encoding=encoding, separator=separator)
    return replace(found, notes=tuple(journal.notes), left_out=tuple(journal.left_out))


def _sheet(book: Workbook, sheet: str) -> Found:
    return Found(book.table(sheet), sheet)
