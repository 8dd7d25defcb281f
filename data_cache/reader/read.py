"""From a file's bytes, or a data frame, to its dataset."""

import hashlib
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd
import pyarrow as pa

from data_cache.dataset import Dataset
from data_cache.reader import limits
from data_cache.reader.attempt import Attempt, attempt
from data_cache.reader.containers import unpack
from data_cache.reader.formats.typed import frame_table
from data_cache.reader.interpret import Origin
from data_cache.reader.kept import Found, stored
from data_cache.reader.line_lists.tally import is_line_list
from data_cache.reader.opening import only_table, open_workbook, sheets_of
from data_cache.reader.options import EmptyError, NoCountsError, ReadError, ReadOptions
from data_cache.reader.report import Reading
from data_cache.reader.text import quoted, tidy
from data_cache.reader.workbook import Workbook

_GUESS_ALL = ReadOptions()
_MAX_TABLES_SEARCHED = 30


@dataclass(frozen=True)
class ReadUpload:
    """A dataset and its reading, or else the refusal.

    `keep` is what may be stored, and read again with other options: the file itself, or the counts
    alone of a line list. It is None where nothing shows that the file holds no single cases.
    """

    dataset: Dataset | None
    reading: Reading | None
    refusal: ReadError | None
    keep: bytes | None
    line_list: bool


def read_cases(
    content: bytes, file_name: str, options: ReadOptions = _GUESS_ALL
) -> tuple[Dataset, Reading]:
    """Read a file by its content; the name is only shown. Raises ReadError."""
    with _memory_released():
        return _read(content, file_name, options).result()


def read_upload(content: bytes, file_name: str, options: ReadOptions = _GUESS_ALL) -> ReadUpload:
    """Like `read_cases`, for a file that is to be stored without anyone's personal details."""
    with _memory_released():
        tried = _read(content, file_name, options, to_keep=True)
        outcome = tried.outcome
        tables = (outcome if isinstance(outcome, ReadError) else outcome[1]).sheets
        if tried.safe and tried.safe.restored:
            whole = True
        elif tried.line_list or (tried.safe and not tried.safe.alone):
            whole = False
        else:
            whole = not _may_list_cases(content, options) if len(tables) > 1 else bool(tried.safe)
        keep = content if whole else stored(tried.safe) if tried.safe else None
        if isinstance(outcome, ReadError):
            # Its traceback would hold on to the whole table.
            outcome.__cause__ = outcome.__context__ = None
            return ReadUpload(None, None, outcome.with_traceback(None), keep, tried.line_list)
        return ReadUpload(*outcome, None, keep, tried.line_list)


def read_file(path: Path, options: ReadOptions = _GUESS_ALL) -> tuple[Dataset, Reading]:
    try:
        limits.BYTES.check(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size to check beforehand.
            content = file.read() if path.is_file() else file.read(limits.BYTES.most + 1)
    except OSError as error:
        raise ReadError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    return read_cases(content, path.name, options)


def read_frame(frame: pd.DataFrame, options: ReadOptions = _GUESS_ALL) -> tuple[Dataset, Reading]:
    """Read a data frame as a file with the same cells would be read. Raises ReadError."""
    table = frame_table(frame)
    digest = hashlib.sha256(repr((options, table.names)).encode())
    for column in table.columns:
        digest.update(pd.util.hash_pandas_object(column.cells.to_pandas()).to_numpy().tobytes())
    origin = Origin("data frame", f"frame-{digest.hexdigest()[:32]}", None, ())
    return attempt(Found(table), origin, options).result()


def shown_name(file_name: str) -> str:
    """A file's name without its folders, as one bounded line."""
    return tidy(re.split(r"\\|(?<!<)/", file_name[-1000:])[-1]) or "file"


@contextmanager
def _memory_released() -> Iterator[None]:
    try:
        yield
    finally:
        # A web worker would otherwise keep the memory of its largest file for good.
        pa.default_memory_pool().release_unused()


def _read(content: bytes, file_name: str, options: ReadOptions, to_keep: bool = False) -> Attempt:
    try:
        unpacked, members, member = unpack(content, options.sheet)
        book = open_workbook(unpacked)
    except ReadError as error:
        return Attempt(error)

    with ThreadPoolExecutor(1) as aside:
        key = aside.submit(_key, content, options)

        def origin(sheets: tuple[str, ...]) -> Origin:
            return Origin(shown_name(file_name), key.result(), member, sheets, to_keep=to_keep)

        try:
            if book:
                wanted = None if options.sheet == member else options.sheet
                return _read_workbook(book, wanted, origin(book.names), options)
            found = _named(only_table(unpacked, options.encoding), member)
            del unpacked
            tried = attempt(found, origin(members), options)
        except ReadError as error:
            tried = Attempt(error)
    if isinstance(tried.outcome, ReadError) and not book:
        tried.outcome.sheets, tried.outcome.sheet = members, member
    return tried


def _key(content: bytes, options: ReadOptions) -> str:
    digest = hashlib.sha256(content)
    digest.update(repr(options).encode())
    return f"file-{digest.hexdigest()[:32]}"


def _named(found: Found, member: str | None) -> Found:
    return replace(found, sheet=found.sheet or member)


def _read_workbook(
    book: Workbook, wanted: str | None, origin: Origin, options: ReadOptions
) -> Attempt:
    """The first sheet that holds dates and counts, or else the longest list of cases."""
    lists: list[tuple[int, Attempt]] = []
    refusals: list[tuple[bool, Attempt]] = []
    for sheet, find in sheets_of(book, wanted):
        try:
            found = find()
            tried, rows = attempt(found, origin, options), len(found.table.lines)
        except ReadError as error:
            tried, rows = Attempt(error), 0
        if isinstance(refusal := tried.outcome, ReadError):
            other = " Choose another sheet with --sheet." if len(book.names) > 1 else ""
            refusal.args = (f"Sheet {quoted(sheet)}: {refusal}{other}",)
            refusal.sheets, refusal.sheet = book.names, sheet
        if tried.line_list:
            lists.append((rows, tried))
        elif not isinstance(refusal, ReadError) or _needs_only_an_option(refusal, rows):
            return tried
        else:
            refusals.append((refusal.option in (None, "date_column"), tried))
    if lists and (max(rows for rows, _ in lists) > 5 or all(blank for blank, _ in refusals)):
        return max(lists, key=lambda pair: pair[0])[1]
    return min(refusals, key=lambda pair: pair[0])[1]


def _needs_only_an_option(refusal: ReadError, rows: int) -> bool:
    """Such a sheet of cases must not be passed over for a lesser one."""
    if isinstance(refusal, limits.LimitError) or refusal.option == "decimal":
        return True
    if refusal.option == "counts":
        return not isinstance(refusal, NoCountsError)
    return refusal.option in ("date_format", "year") and rows > 5


def _may_list_cases(content: bytes, options: ReadOptions) -> bool:
    """Whether any sheet or file of an archive is a line list, or could not be looked at."""
    members: tuple[str | None, ...]
    try:
        members = unpack(content, options.sheet)[1] or (None,)
    except ReadError as error:
        members = error.sheets
    size = tables = 0
    try:
        for member in members:
            unpacked = unpack(content, member)[0]
            limits.BYTES.check(size := size + len(unpacked))
            book = open_workbook(unpacked)
            if (tables := tables + (len(book.names) if book else 1)) > _MAX_TABLES_SEARCHED:
                return True
            if any(is_line_list(found.table, _GUESS_ALL) for found in _tables(unpacked, book)):
                return True
    except ReadError:
        return True
    return not members


def _tables(content: bytes, book: Workbook | None) -> Iterator[Found]:
    finders = (
        [find for _, find in sheets_of(book, None)] if book else [lambda: only_table(content, None)]
    )
    for find in finders:
        try:
            yield find()
        except EmptyError:
            continue
