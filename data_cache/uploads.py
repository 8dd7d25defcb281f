"""Visitors' files, kept on disk so that every worker sees them, until they expire.

An upload is a folder named by the SHA-256 of its token. It holds `record.json`, which is written
last; `dataset`, if the file could be read; and `original`, from which it can be read again. That is
the file as it came or, since format 2, a line list's counts alone. It is missing where the reader
could not tell which the file is.
"""

import hashlib
import hmac
import re
import secrets
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cachetools import LRUCache, cached
from filelock import FileLock, Timeout

from data_cache.atomic import write_atomically
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.reader import ReadError, ReadOptions
from data_cache.reader.labels import without_flags
from data_cache.reader.read import shown_name
from data_cache.settings import Settings
from data_cache.store import read_dataset, write_dataset
from data_cache.upload_errors import (
    BusyError,
    NoRoomError,
    NotAllowedError,
    NotKeptError,
    TooLargeError,
    UnknownUploadError,
)
from data_cache.upload_reading import read_content
from data_cache.upload_record import Description, Record, Topic, decode, encode

MAX_UPLOAD_BYTES = 50_000_000
TOO_LARGE = (
    f"The file is over the limit of {MAX_UPLOAD_BYTES // 10**6} MB for an upload. Compress it with "
    "gzip or zip, or keep only the columns that you need."
)

_TOKEN = re.compile(r"[0-9a-f]{32}")
_FOLDER = re.compile(r"[0-9a-f]{64}")
_RECORD, _ORIGINAL, _DATASET = "record.json", "original", "dataset"
_BLOCK_BYTES = 4096
_MEMORY_BYTES = 128 * 2**20
_LOCK_SECONDS = 20
_MAX_DAYS = 36_500
_GUESS_ALL, _AS_THE_FILE_SAYS = ReadOptions(), Topic()


@dataclass(frozen=True)
class Upload:
    """Whoever has `token` can view the upload. Changing or deleting it also takes `secret`."""

    token: str
    secret: str


def check_enabled(settings: Settings) -> None:
    if not settings.uploads:
        raise NotAllowedError("Uploads are turned off on this server.")


def check_size(size: int) -> None:
    if size > MAX_UPLOAD_BYTES:
        raise TooLargeError(TOO_LARGE)


def save(
    content: bytes,
    file_name: str,
    settings: Settings,
    options: ReadOptions = _GUESS_ALL,
    topic: Topic = _AS_THE_FILE_SAYS,
) -> Upload:
    """Store a file, even if the reader refuses it, so that an option can settle the refusal.

    Nothing is written before the reader has said what may be kept.
    """
    upload = Upload(secrets.token_hex(16), secrets.token_urlsafe(24))
    folder = _folder(upload.token, settings)
    check_size(len(content))
    with _locked(settings):
        _sweep(settings)
        _check_room(len(content), settings)

    now = _now()
    expires_at = now + timedelta(days=min(settings.upload_days, _MAX_DAYS))
    unread = Description(shown_name(file_name), len(content), now, expires_at, options, topic=topic)
    read = read_content(content, unread)
    with _locked(settings):
        try:
            folder.mkdir()
            if read.to_keep is not None:
                write_atomically(folder / _ORIGINAL, read.to_keep)
            _write(folder, Record(_digest(upload.secret), read.description), read.dataset, settings)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
    return upload


def configure(
    token: str,
    secret: str,
    options: ReadOptions,
    settings: Settings,
    topic: Topic = _AS_THE_FILE_SAYS,
) -> Description:
    """Read the original again with these options, which replace the earlier ones."""
    folder = _folder(token, settings)
    with _locked(settings):
        stored = _owned(folder, secret).description
        if stored.kept == "nothing":
            raise NotKeptError
        content = (folder / _ORIGINAL).read_bytes()
    read = read_content(content, replace(stored, options=options, topic=topic))
    with _locked(settings):
        record = _owned(folder, secret)  # It may have been deleted while it was read.
        kept = record.description.kept
        # A file that turns out to be a line list loses all but its counts. Nothing else is lost.
        if kept == "file" and read.description.kept == "counts" and read.to_keep is not None:
            write_atomically(folder / _ORIGINAL, read.to_keep)
            kept = "counts"
        description = replace(read.description, kept=kept)
        _write(folder, replace(record, description=description), read.dataset, settings)
    return description


def describe(token: str, settings: Settings) -> Description:
    return _live(_folder(token, settings)).description


def check_owner(token: str, secret: str, settings: Settings) -> None:
    _owned(_folder(token, settings), secret)


def load(token: str, settings: Settings) -> Dataset:
    """The upload's data, or the reader's refusal. A repeat costs one look at the record's file."""
    folder = _folder(token, settings)
    stamp = _stamp(folder)
    if refusal := _live(folder, stamp).description.refusal:
        message = f"{without_flags(refusal.message)} Its uploader can mend this on the Data page."
        raise ReadError(message, refusal.option, refusal.columns, refusal.sheets, refusal.sheet)
    return _dataset(folder, stamp)


def delete(token: str, secret: str, settings: Settings) -> None:
    folder = _folder(token, settings)
    with _locked(settings):
        _owned(folder, secret)
        _remove(folder)


def sweep(settings: Settings) -> int:
    """Remove expired and half-written uploads, also when uploads are off. Returns how many."""
    if not _root(settings).is_dir():
        return 0
    with _locked(settings):
        return _sweep(settings)


def _now() -> datetime:
    return datetime.now(UTC)


def _root(settings: Settings) -> Path:
    return settings.cache_dir / "uploads"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _folder(token: str, settings: Settings) -> Path:
    check_enabled(settings)
    if not isinstance(token, str) or not _TOKEN.fullmatch(token):
        raise UnknownUploadError
    return _root(settings) / _digest(token)


def _folders(settings: Settings) -> list[Path]:
    return [path for path in _root(settings).iterdir() if _FOLDER.fullmatch(path.name)]


@contextmanager
def _locked(settings: Settings) -> Iterator[None]:
    """Every change happens under one lock, so that workers cannot overrun the quota together."""
    try:
        _root(settings).mkdir(parents=True, exist_ok=True)
        with FileLock(_root(settings) / "lock", timeout=_LOCK_SECONDS):
            yield
    except Timeout as error:
        raise BusyError from error
    except OSError as error:
        raise NoRoomError.of_disk(error) from error


def _write(folder: Path, record: Record, dataset: Dataset | None, settings: Settings) -> None:
    text, draft, final = encode(record), folder / "draft", folder / _DATASET
    try:
        if dataset:
            write_dataset(draft, dataset)
        freed = sum(_size(path) for path in (final, folder / _RECORD) if path.exists())
        _check_room(len(text) - freed, settings)
        if dataset:
            draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)
    write_atomically(folder / _RECORD, text)
    if not dataset:
        final.unlink(missing_ok=True)


def _size(path: Path) -> int:
    """Whole blocks, so that a flood of tiny files also meets the quota."""
    return -(-path.stat().st_size // _BLOCK_BYTES) * _BLOCK_BYTES


def _check_room(more: int, settings: Settings) -> None:
    used = sum(_size(path) for folder in _folders(settings) for path in folder.iterdir())
    if used + more > settings.upload_quota_mb * 10**6:
        raise NoRoomError(
            f"The server's {settings.upload_quota_mb:g} MB for uploads has no room for this file. "
            "Compress it, delete an upload of yours, or try again when others have expired."
        )


def _sweep(settings: Settings) -> int:
    removed = 0
    for folder in _folders(settings):
        # Any other error is a record of a later release, which is not ours to remove.
        with suppress(DataError):
            try:
                _live(folder)
            except UnknownUploadError:
                _remove(folder)
                removed += 1
    return removed


def _remove(folder: Path) -> None:
    (folder / _RECORD).unlink(missing_ok=True)
    shutil.rmtree(folder)


def _owned(folder: Path, secret: str) -> Record:
    record = _live(folder)
    if not _matches(record, secret):
        raise NotAllowedError("Only whoever uploaded this file can change or delete it.")
    return record


def _matches(record: Record, secret: str) -> bool:
    return isinstance(secret, str) and hmac.compare_digest(record.secret_hash, _digest(secret))


def _stamp(folder: Path) -> tuple[int, ...]:
    try:
        status = (folder / _RECORD).stat()
    except (FileNotFoundError, NotADirectoryError) as error:
        raise UnknownUploadError from error
    except OSError as error:
        raise DataError(f"The server cannot read this upload: {error.strerror}.") from error
    return status.st_ino, status.st_mtime_ns, status.st_size


def _live(folder: Path, stamp: tuple[int, ...] | None = None) -> Record:
    record = _record(folder, stamp or _stamp(folder))
    if record is None or record.description.expires_at <= _now():
        raise UnknownUploadError
    return record


@cached(LRUCache(64), lock=threading.Lock())
def _record(folder: Path, stamp: tuple[int, ...]) -> Record | None:
    try:
        return decode((folder / _RECORD).read_bytes())
    except FileNotFoundError as error:
        raise UnknownUploadError from error
    except OSError as error:
        raise DataError(f"The server cannot read this upload: {error.strerror}.") from error


def _weight(dataset: Dataset) -> int:
    tables = [t for t in (dataset.totals, dataset.deaths, dataset.recovered) if t is not None]
    for releases in (dataset.releases, dataset.death_releases):
        tables += [getattr(releases, part.name) for part in fields(releases)] if releases else []
    # A dataset beyond the budget is kept alone, rather than read anew for every request.
    return min(_MEMORY_BYTES, sum(table.nbytes for table in tables) + 2000 * len(dataset.regions))


@cached(LRUCache(_MEMORY_BYTES, getsizeof=_weight), condition=threading.Condition())
def _dataset(folder: Path, stamp: tuple[int, ...]) -> Dataset:
    return read_dataset(folder / _DATASET)
