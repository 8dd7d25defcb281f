"""From a file's bytes to its dataset."""

import hashlib
import re
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from data_cache.dataset import Dataset
from data_cache.reader import limits
from data_cache.reader.containers import is_zip, unpack
from data_cache.reader.delimited import read_delimited
from data_cache.reader.encoding import as_utf8
from data_cache.reader.interpret import Origin, interpret
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.report import Journal, Reading
from data_cache.reader.text import quoted, tidy
from data_cache.reader.workbook import Workbook

_GUESS_ALL = ReadOptions()
_MAX_SHEETS_TRIED = 30


def read_cases(
    content: bytes, file_name: str, options: ReadOptions = _GUESS_ALL
) -> tuple[Dataset, Reading]:
    """Read a file by its content; the name is only shown. Raises ReadError."""
    file_name = shown_name(file_name)
    try:
        return _read(content, file_name, options)
    finally:
        # A web worker would otherwise keep the memory of its largest file for good.
        pa.default_memory_pool().release_unused()


def _read(content: bytes, file_name: str, options: ReadOptions) -> tuple[Dataset, Reading]:
    digest = hashlib.sha256(content)
    digest.update(repr(options).encode())
    content, members, member = unpack(content, options.sheet)
    origin = Origin(file_name, f"file-{digest.hexdigest()[:32]}", member, members)
    if is_zip(content):
        wanted = None if options.sheet == member else options.sheet
        return _read_workbook(Workbook(content), wanted, origin, options)

    journal = Journal()
    columns: tuple[str, ...] = ()
    try:
        content, encoding, guessed = as_utf8(content, options.encoding)
        if guessed:
            journal.notes.append("The encoding is a guess. If names look wrong, set --encoding.")
        table, separator = read_delimited(content, journal)
        columns = table.names
        origin = replace(origin, encoding=encoding, separator=separator)
        return interpret(table, origin, options, journal)
    except ReadError as error:
        error.columns, error.sheets, error.sheet = columns or error.columns, members, member
        raise


def read_file(path: Path, options: ReadOptions = _GUESS_ALL) -> tuple[Dataset, Reading]:
    try:
        limits.BYTES.check(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size to check beforehand.
            content = file.read() if path.is_file() else file.read(limits.BYTES.most + 1)
    except OSError as error:
        raise ReadError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    return read_cases(content, path.name, options)


def shown_name(file_name: str) -> str:
    """A file's name without its folders, as one bounded line."""
    return tidy(re.split(r"\\|(?<!<)/", file_name[-1000:])[-1]) or "file"


def _read_workbook(
    book: Workbook, wanted: str | None, origin: Origin, options: ReadOptions
) -> tuple[Dataset, Reading]:
    """Read the first sheet that holds dates and cases."""
    refusals = []
    for sheet in book.candidates(wanted)[:_MAX_SHEETS_TRIED]:
        columns: tuple[str, ...] = ()
        try:
            table = book.table(sheet)
            columns = table.names
            origin = replace(origin, sheet=sheet, sheets=book.names)
            return interpret(table, origin, options, Journal())
        except ReadError as error:
            message = f"Sheet {quoted(sheet)}: {error}"
            if len(book.names) > 1:
                message += " Choose another sheet with --sheet."
            refusals.append(ReadError(message, error.option, columns, book.names, sheet))
            # A sheet of cases that needs an option must not be passed over for a lesser one.
            if error.option in ("counts", "decimal") or isinstance(error, limits.LimitError):
                raise refusals[-1] from error
            if error.option == "date_format" and len(table.lines) > 5:
                raise refusals[-1] from error
    raise min(refusals, key=lambda refusal: refusal.option in (None, "date_column"))
