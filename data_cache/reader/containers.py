"""Compressed files and archives, unpacked within the limit on bytes."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from data_cache.reader import limits
from data_cache.reader.options import ReadError
from data_cache.reader.text import listed, tidy

DATA_SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet"),
    *(".json", ".jsonl", ".ndjson", ".gz", ".bz2", ".xz", ".zip"),
)

_STREAMS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_OTHER_FORMATS = {
    rb"%PDF": "a PDF document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|head|body)": "a web page or XML",
}
_MAX_DEPTH = 3
_MAX_MEMBERS = 2000


def unpack(content: bytes, member: str | None) -> tuple[bytes, tuple[str, ...], str | None]:
    """The text or workbook inside, with the data files of its archive and the one taken."""
    members: tuple[str, ...] = ()
    taken = None
    for _ in range(_MAX_DEPTH):
        limits.BYTES.check(len(content))
        for pattern, what in _OTHER_FORMATS.items():
            if re.match(pattern, content[:1000]):
                raise ReadError(f"The file is {what}. Save its table as CSV or xlsx.")
        opener = next((o for magic, o in _STREAMS.items() if content.startswith(magic)), None)
        if opener:
            with _undamaged(), opener(io.BytesIO(content)) as stream:
                content = _bounded(stream)
        elif is_zip(content) and not _is_workbook(content):
            content, members, taken = _data_file(content, member)
        else:
            return content, members, taken
    raise ReadError("The file is an archive inside archives. Unpack it first.")


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_contents(content: bytes) -> Iterator[bytes]:
    """Every member, unpacked for real, because the sizes that an archive states can be false."""
    used = 0
    with _undamaged(), _archive(content) as archive:
        limits.BYTES.check(sum(entry.file_size for entry in archive.infolist()))
        for entry in archive.infolist():
            with archive.open(entry) as stream:
                unpacked = _bounded(stream, used)
            used += len(unpacked)
            yield unpacked


def _is_workbook(content: bytes) -> bool:
    with _undamaged(), _archive(content) as archive:
        names = set(archive.namelist())
        return "xl/workbook.xml" in names or {"mimetype", "content.xml"} <= names


def _archive(content: bytes) -> zipfile.ZipFile:
    if content.count(b"PK\x01\x02") > _MAX_MEMBERS:
        raise ReadError(
            f"The archive is over the limit of {_MAX_MEMBERS:,} files. Unpack it first."
        )
    archive = zipfile.ZipFile(io.BytesIO(content))
    # Python unpacks the other methods without regard to the size asked for.
    if {e.compress_type for e in archive.infolist()} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ReadError("The archive is packed by an unusual method. Unpack it first.")
    return archive


def _data_file(content: bytes, member: str | None) -> tuple[bytes, tuple[str, ...], str]:
    with _undamaged(), _archive(content) as archive:
        entries = {
            tidy(entry.filename): entry
            for entry in archive.infolist()
            if entry.filename.lower().endswith(DATA_SUFFIXES)
            and not re.search(r"(?i)(^|/)(\.|__MACOSX|readme|licen[cs]e)", entry.filename)
        }
        names = tuple(entries)
        if not names:
            raise ReadError("The archive holds no CSV, Parquet, JSON or spreadsheet file.")
        taken = names[0] if len(names) == 1 else member
        if taken is None or taken not in entries:
            raise ReadError(
                f"The archive holds {listed(names)}. Choose one with --sheet.", "sheet", (), names
            )
        limits.BYTES.check(entries[taken].file_size)
        with archive.open(entries[taken]) as stream:
            return _bounded(stream), names, taken


def _bounded(stream: Any, used: int = 0) -> bytes:
    unpacked = io.BytesIO()
    while part := stream.read(2**22):
        unpacked.write(part)
        limits.BYTES.check(used + unpacked.tell())
    return unpacked.getvalue()


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except ReadError:
        raise
    except (
        OSError,
        EOFError,
        ValueError,
        RuntimeError,
        zlib.error,
        lzma.LZMAError,
        zipfile.BadZipFile,
    ) as error:
        raise ReadError(
            "The file is damaged, cut off or locked with a password, and cannot be unpacked. "
            "Download or save it again."
        ) from error
