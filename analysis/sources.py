"""Which data a name stands for: a download, the operator's files, an upload or the sample."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache as once
from pathlib import Path
from typing import cast

from analysis.errors import InputError
from data_cache import cache, uploads
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.local import read_local
from data_cache.reader import ReadOptions
from data_cache.remotes import Source
from data_cache.sample import build_sample
from data_cache.settings import Settings
from models.hit import project
from models.status import STALE_AFTER_DAYS

DOWNLOADS: dict[Source, str] = {"jhu": "JHU CSSE", "owid": "Our World in Data"}
SAMPLE, LOCAL, UPLOAD_PREFIX = "sample", "local", "upload-"
RETRY_SECONDS = 300

log = logging.getLogger("hitwatch")


@once
def sample() -> Dataset:
    return build_sample(project)


def open_data(
    settings: Settings,
    options: ReadOptions,
    download: Callable[[Source], Dataset],
    tell: Callable[[str], object],
) -> Dataset:
    """The data of `settings` for a command, which may wait for a download."""
    name = settings.data
    if name and name not in (*DOWNLOADS, SAMPLE):
        dataset, reading = read_local(Path(name).expanduser(), options)
        for sentence in reading.sentences() if reading else ():
            tell(sentence)
        return dataset
    if options != ReadOptions():
        raise InputError("Options on how to read a file need a file: give one with --data.")
    if name == SAMPLE:
        return sample()
    if name:
        return cache.cached(cast(Source, name), settings) or download(cast(Source, name))
    for source in DOWNLOADS:
        if dataset_in_cache := cache.cached(source, settings):
            return dataset_in_cache
    try:
        return download("jhu")
    except DataError as error:
        tell(
            f"{error}\nUsing the built-in sample. For real data, run `hitwatch fetch` when online."
        )
        return sample()


class NotDownloadedError(DataError):
    def __init__(self, message: str, source: Source) -> None:
        super().__init__(message)
        self.source = source


@dataclass(frozen=True)
class Served:
    """A dataset under its name in URLs. `stand_in` says why the sample replaces real data."""

    name: str
    dataset: Dataset
    stand_in: str | None = None
    failure: str | None = None
    checked_at: datetime | None = None

    @property
    def age_days(self) -> int:
        return (datetime.now(UTC).date() - self.dataset.end).days

    @property
    def is_stale(self) -> bool:
        return self.age_days > STALE_AFTER_DAYS


class Sources:
    """What a server offers. A visitor picks by name, never by path or URL, and never waits."""

    def __init__(self, settings: Settings, options: ReadOptions | None = None) -> None:
        self.settings = settings
        self._options = options or ReadOptions()
        self._lock = threading.Lock()
        self._downloads: dict[Source, tuple[threading.Thread, float]] = {}
        own = settings.data not in (None, *DOWNLOADS, SAMPLE)
        self._path = Path(settings.data or "").expanduser() if own else None
        self._local: tuple[object, Served] | None = None
        if self._path:
            self._open_local(self._path)

    def choices(self) -> dict[str, str]:
        """The public sources' titles, by name. Uploads are never listed."""
        own = {LOCAL: self._local[1].dataset.title + " (local)"} if self._local else {}
        return own | dict(DOWNLOADS.items()) | {SAMPLE: "Built-in sample"}

    def open(self, name: str = "") -> Served:
        name = name or (LOCAL if self._path else self.settings.data or "")
        if not name:
            return self._first_available()
        if name == SAMPLE:
            return Served(name, sample())
        if name == LOCAL and self._path:
            return self._open_local(self._path)
        if name.startswith(UPLOAD_PREFIX):
            return Served(name, uploads.load(name.removeprefix(UPLOAD_PREFIX), self.settings))
        if name not in DOWNLOADS:
            raise InputError(
                f"Source (data) must be one of {', '.join(self.choices())}, not “{name[:40]}”."
            )
        if served := self._cached(name):
            return served
        if name == self.settings.data:
            self.download(name)
        raise NotDownloadedError(self._absence(name), name)

    def download(self, source: Source, pause: float = RETRY_SECONDS) -> None:
        """Start a download in the background, unless one began in the last `pause` seconds."""
        with self._lock:
            thread, started = self._downloads.get(source, (None, 0.0))
            if thread and (thread.is_alive() or time.monotonic() - started < pause):
                return
            thread = threading.Thread(target=self._fetch, args=(source,), daemon=True)
            self._downloads[source] = thread, time.monotonic()
            thread.start()

    def is_downloading(self, source: Source) -> bool:
        here = source in self._downloads and self._downloads[source][0].is_alive()
        return here or cache.is_first_fetch_running(source, self.settings)

    def _fetch(self, source: Source) -> None:
        try:
            cache.fetch(source, self.settings)
        except DataError as error:
            log.warning("%s", error)

    def _first_available(self) -> Served:
        for source in DOWNLOADS:
            if served := self._cached(source):
                return served
        self.download("jhu")
        return Served(SAMPLE, sample(), stand_in=self._absence("jhu"))

    def _cached(self, source: Source) -> Served | None:
        if (dataset := cache.cached(source, self.settings)) is None:
            return None
        state = cache.state(source, self.settings)
        return Served(source, dataset, failure=state.failure, checked_at=state.checked_at)

    def _absence(self, source: Source) -> str:
        if self.is_downloading(source):
            return f"{DOWNLOADS[source]} is being downloaded."
        failure = cache.state(source, self.settings).failure
        why = f"could not be downloaded. {failure}" if failure else "has not been downloaded yet."
        return f"{DOWNLOADS[source]} {why} To get it, run “hitwatch fetch {source}”."

    def _open_local(self, path: Path) -> Served:
        """Read again when the files change; if they then cannot be, keep the last good reading."""
        stamp = _stamp(path)
        with self._lock:
            if self._local is None or self._local[0] != stamp:
                try:
                    served = Served(LOCAL, read_local(path, self._options)[0])
                except DataError as error:
                    if self._local is None:
                        raise
                    log.warning("%s", error)
                    failure = "The server's files have changed and can no longer be read."
                    served = Served(LOCAL, self._local[1].dataset, failure=failure)
                self._local = stamp, served
            return self._local[1]


def _stamp(path: Path) -> object:
    try:
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        return [(status.st_mtime_ns, status.st_size) for status in map(Path.stat, files)]
    except OSError:
        return None
