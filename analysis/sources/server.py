"""The sources that a server offers."""

import logging
import threading
from contextlib import suppress
from pathlib import Path

from analysis.errors import InputError
from analysis.sources.names import (
    DOWNLOADS,
    LOCAL,
    SAMPLE,
    SAMPLES,
    UPLOAD_PREFIX,
    names_a_path,
    refuse_a_near_miss,
    sample,
)
from analysis.sources.served import NotDownloadedError, Served, SourceState
from data_cache import cache, uploads
from data_cache.catalogue import Declaration, catalogue, is_permitted
from data_cache.catalogue.simulated import SEASONAL_SAMPLE
from data_cache.errors import DataError
from data_cache.local import read_local
from data_cache.reader import ReadOptions
from data_cache.remotes import Source
from data_cache.settings import Settings
from data_cache.shelf import Shelf
from data_cache.upkeep.files import version_of
from data_cache.upkeep.keeper import Keeper, is_writable
from data_cache.upkeep.schedule import is_outdated

RETRY_SECONDS = 300

log = logging.getLogger("hitwatch")

_ABOUT = {
    LOCAL: "The files that this server was started with.",
    SAMPLE: "For trying hitwatch offline. Belgium is real; the rest is simulated.",
    SEASONAL_SAMPLE: "For trying weekly counts, seasons and late reports offline.",
}


class Sources:
    """What a server offers. A visitor picks by name, never by path or URL, and never waits.

    Downloads start when a source is first opened, so that a server can be built before it forks.
    """

    def __init__(self, settings: Settings, options: ReadOptions | None = None) -> None:
        self.settings = settings
        self._options = options or ReadOptions()
        self._lock = threading.Lock()
        self._declared = catalogue(settings)
        self._mistake = ""
        self._keeper = Keeper(settings, lambda: self._declarations().values())
        self._path = Path(settings.data or "").expanduser() if names_a_path(settings) else None
        self._local: tuple[object, Served] | None = None
        self._files_seen: dict[Source, object] = {}
        if self._path:
            refuse_a_near_miss(settings.data or "", settings)
            self._open_local(self._path)

    def choices(self) -> dict[str, str]:
        """The titles of the sources on offer, by name. Uploads are never listed."""
        own = {LOCAL: self._local[1].dataset.title + " (local)"} if self._local else {}
        offered = {name: s.title for name, s in self._declarations().items() if self._is_offered(s)}
        return own | offered | {name: build().title for name, build in SAMPLES.items()}

    def listing(self, with_withheld: bool = False) -> list[SourceState]:
        """Each source on offer, the operator's first and the samples last. Downloads nothing.

        `with_withheld` adds the published sources that the installation's settings keep out.
        """
        local = [self._open_local(self._path)] if self._path else []
        declared = [
            s for s in self._declarations().values() if with_withheld or self._is_offered(s)
        ]
        samples = [Served(name, build()) for name, build in SAMPLES.items()]
        return [*map(_state_of, local), *map(self._state, declared), *map(_state_of, samples)]

    def open(self, name: str = "") -> Served:
        self.start_downloads()
        name = name or (LOCAL if self._path else self.settings.data or "")
        if not name:
            return self._first_available()
        if name in SAMPLES:
            return Served(name, SAMPLES[name]())
        if name == LOCAL and self._path:
            return self._open_local(self._path)
        if name.startswith(UPLOAD_PREFIX):
            return Served(name, uploads.load(name.removeprefix(UPLOAD_PREFIX), self.settings))
        if (source := self._declarations().get(name)) is None:
            raise InputError(
                f"Source (data) must be one of {', '.join(self.choices())}, not “{name[:40]}”."
            )
        if served := self._cached(source):
            return served
        if name == self.settings.data:
            self.download(name)
        raise NotDownloadedError(self._absence(source), name)

    def start_downloads(self) -> None:
        """From now on, get what is missing and keep it current, in the background."""
        self._keeper.start()

    def download(self, source: Source, pause: float = RETRY_SECONDS) -> None:
        """Start a download in the background, unless one began in the last `pause` seconds.

        A name that is unknown, or not permitted, is ignored.
        """
        declared = self._declarations().get(source)
        if declared and is_permitted(declared, self.settings):
            self._keeper.request(declared, pause)

    def is_downloading(self, source: Source) -> bool:
        if source not in self._declared:
            return False
        here = self._keeper.is_under_way(source)
        return here or cache.is_first_fetch_running(source, self.settings)

    def _declarations(self) -> dict[str, Declaration]:
        """As the operator's file has them now, or else as they last were without a mistake."""
        try:
            self._declared, self._mistake = catalogue(self.settings), ""
        except DataError as error:
            if str(error) != self._mistake:
                log.warning("%s The sources stay as they were.", error)
            self._mistake = str(error)
        return self._declared

    def _is_offered(self, source: Declaration) -> bool:
        shelf = Shelf(self.settings.cache_dir, source.name)
        return is_permitted(source, self.settings) or bool(shelf.version())

    def _state(self, source: Declaration) -> SourceState:
        served, state = self._cached(source), cache.state(source, self.settings)
        return SourceState(
            source.name,
            source.title,
            served.dataset if served else None,
            state.failure,
            self.is_downloading(source.name),
            state.fetched_at,
            state.checked_at,
            state.failed_at,
            served.dataset.subject if served else source.subject,
            source.area,
            source.about,
            source.credit,
            source.licence,
            source.is_own,
            self._keeper.keeps(source),
            is_permitted(source, self.settings),
            source.renewed_days,
        )

    def _first_available(self) -> Served:
        for name in DOWNLOADS:
            if served := self._cached(self._declared[name]):
                return served
        self.download("jhu")
        return Served(SAMPLE, sample(), stand_in=self._absence(self._declared["jhu"]))

    def _cached(self, source: Declaration) -> Served | None:
        if source.path and is_writable(self.settings.cache_dir):
            self._follow_file(source, source.path)
        if (dataset := cache.cached(source, self.settings)) is None:
            return None
        state = cache.state(source, self.settings)
        return Served(
            source.name,
            dataset,
            None,
            state.failure,
            state.checked_at,
            source.renewed_days,
            source.licence,
        )

    def _follow_file(self, source: Declaration, path: Path) -> None:
        """Take in each version of one of the operator's files, once."""
        version = source, version_of(path)
        with self._lock:
            if self._files_seen.get(source.name) != version:
                self._files_seen[source.name] = version
                if is_outdated(source, self.settings) or not cache.cached(source, self.settings):
                    with suppress(DataError):  # It is in the source's state.
                        cache.fetch(source, self.settings)

    def _absence(self, source: Declaration) -> str:
        if self.is_downloading(source.name):
            return f"{source.title} is being downloaded."
        failure = cache.state(source, self.settings).failure
        why = f"could not be downloaded. {failure}" if failure else "has not been downloaded yet."
        return f"{source.title} {why} To get it, run “hitwatch fetch {source.name}”."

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


def _state_of(served: Served) -> SourceState:
    """For the sources that need no download."""
    dataset, is_own = served.dataset, served.name == LOCAL
    return SourceState(
        served.name,
        dataset.title + " (local)" * is_own,
        dataset,
        served.failure,
        subject=dataset.subject,
        about=_ABOUT[served.name],
        credit=dataset.credit,
        is_own=is_own,
    )


def _stamp(path: Path) -> object:
    try:
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        return [(status.st_mtime_ns, status.st_size) for status in map(Path.stat, files)]
    except OSError:
        return None
