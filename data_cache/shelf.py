"""One source's files in the cache folder: its copy, a spare of that, a journal and a lock."""

import logging
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from pathlib import Path

import orjson

from data_cache.atomic import TEMPORARY, write_atomically
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.store import read_dataset, write_dataset

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Journal:
    """What the last refresh did. `conditions` are request headers by file name.

    `recipe` and `declared` say how the copy was made. `failures` counts those since the last
    success, and `tried` is the `Remote.attempt` that failed.
    """

    checked_at: datetime | None = None
    failed_at: datetime | None = None
    failure: str | None = None
    conditions_for: str | None = None
    conditions: dict[str, dict[str, str]] = field(default_factory=dict)
    recipe: str | None = None
    declared: str | None = None
    failures: int = 0
    tried: str | None = None


@dataclass(frozen=True)
class Shelf:
    """Reading needs neither the lock nor the right to write; writing needs both."""

    folder: Path
    source: str

    @property
    def copy(self) -> Path:
        return _file_in(self.folder, f"{self.source}.dataset")

    @property
    def spare(self) -> Path:
        return self.folder / f"{self.source}.spare.dataset"

    @property
    def earlier(self) -> Path:
        """The last copy that was read another way, with the releases that it had gathered."""
        return self.folder / f"{self.source}.earlier.dataset"

    @property
    def journal(self) -> Path:
        return _file_in(self.folder, f"{self.source}.json")

    @property
    def lock(self) -> Path:
        return self.folder / f"{self.source}.lock"

    def version(self) -> tuple[int, ...]:
        """A value that changes whenever the copy does."""
        try:
            status = self.copy.stat()
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns

    def read_copy(self) -> Dataset | None:
        return _read(self.copy)

    def read_spare(self) -> Dataset | None:
        return _read(self.spare)

    def write_copy(self, dataset: Dataset) -> None:
        write_dataset(self.copy, dataset)

    def mend_spare(self, dataset: Dataset) -> None:
        if self.read_spare() != dataset:
            try:
                write_dataset(self.spare, dataset)
            except DataError as error:
                log.warning("%s is not up to date. %s", self.spare.name, error)

    def read_journal(self) -> Journal:
        """An empty journal if the file is missing or damaged, which costs one full download."""
        try:
            saved = orjson.loads(self.journal.read_bytes())
            return Journal(
                checked_at=saved["checked_at"] and datetime.fromisoformat(saved["checked_at"]),
                failed_at=saved["failed_at"] and datetime.fromisoformat(saved["failed_at"]),
                failure=saved["failure"],
                conditions_for=saved["conditions_for"],
                conditions={name: dict(headers) for name, headers in saved["conditions"].items()},
                recipe=saved.get("recipe"),
                declared=saved.get("declared"),
                failures=int(saved.get("failures", 0)),
                tried=saved.get("tried"),
            )
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return Journal()

    def write_journal(self, journal: Journal) -> None:
        try:
            write_atomically(self.journal, orjson.dumps(journal, option=orjson.OPT_INDENT_2))
        except OSError as error:
            log.warning("Cannot write %s: %s.", self.journal.name, error.strerror)

    def is_locked(self) -> bool:
        from filelock import FileLock, Timeout

        try:
            with FileLock(self.lock, timeout=0) if self.lock.exists() else nullcontext():
                return False
        except OSError as error:
            return isinstance(error, Timeout)

    @contextmanager
    def locked(self, wait: float) -> Iterator[None]:
        """Be the only writer, and so free to remove what a killed one left behind."""
        from filelock import FileLock, Timeout

        lock = FileLock(self.lock, timeout=wait)
        with _disk_errors():
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire()
            except Timeout as error:
                raise DataError(
                    f"Another refresh of {self.source} is still running. Try again later."
                ) from error
        try:
            for leftover in self.folder.glob(f".{self.source}.*{TEMPORARY}"):
                shutil.rmtree(leftover, ignore_errors=True)
                with suppress(OSError):
                    leftover.unlink()
            yield
        finally:
            lock.release()

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder for downloads, here because a container's /tmp may be small or read-only."""
        prefix = f".{self.source}."
        with _disk_errors(), tempfile.TemporaryDirectory(TEMPORARY, prefix, self.folder) as name:
            yield Path(name)


# Every request asks for these paths, and building one takes longer than its `stat`.
@lru_cache(maxsize=1024)
def _file_in(folder: Path, name: str) -> Path:
    return folder / name


def _read(path: Path) -> Dataset | None:
    try:
        return read_dataset(path)
    except DataError as error:
        if not isinstance(error.__cause__, FileNotFoundError):
            log.warning("%s", error)
        return None


@contextmanager
def _disk_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DataError(
            f"Cannot write to the cache folder: {error.strerror}. Free some space, or set "
            "HITWATCH_CACHE_DIR to a writable folder."
        ) from error
