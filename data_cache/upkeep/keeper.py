"""A server's own downloads, in the background: on a first start, on request, and when due."""

import logging
import os
import threading
import time
import weakref
from collections.abc import Callable, Iterable
from pathlib import Path

from data_cache import cache
from data_cache.catalogue import Declaration, fetched_unasked
from data_cache.catalogue.lookup import PANDEMIC_SOURCES
from data_cache.errors import DataError
from data_cache.settings import Settings
from data_cache.shelf import Shelf
from data_cache.upkeep.rounds import refresh_all
from data_cache.upkeep.schedule import is_due

LOOK_EVERY_SECONDS = 60
# A first download of more than this waits until somebody asks for it.
MOST_MEGABYTES_UNASKED = 100

log = logging.getLogger("hitwatch")


class Keeper:
    """Each worker has one. The cache's locks and journals keep them from repeating each other."""

    def __init__(self, settings: Settings, sources: Callable[[], Iterable[Declaration]]) -> None:
        self._settings = settings
        self._sources = sources
        self._lock = threading.Lock()
        self._watching_in: int | None = None
        self._under_way: set[str] = set()
        self._began: dict[str, float] = {}

    def start(self) -> None:
        """Begin what is due, and look again every minute. Later calls do nothing."""
        with self._lock:
            # A thread does not survive a fork.
            if self._watching_in == os.getpid():
                return
            self._watching_in, self._under_way = os.getpid(), set()
        self.look()
        threading.Thread(target=_watch, args=[weakref.ref(self)], daemon=True).start()

    def look(self) -> None:
        if is_writable(self._settings.cache_dir):
            kept = [source for source in self._sources() if self.keeps(source)]
            self._begin([source for source in kept if self._is_due(source)], self._is_due, 0)

    def request(self, source: Declaration, pause: float) -> None:
        """Download it, unless that began in the last `pause` seconds."""
        self._begin([source], lambda _: True, pause)

    def keeps(self, source: Declaration) -> bool:
        """Whether it is downloaded, and kept current, without anybody asking."""
        if source.name == self._settings.data:
            return True
        if not fetched_unasked(source, self._settings):
            return False
        if source.is_own or self._has_copy(source.name):
            return True
        # A first copy of JHU would take the default's place from OWID, or serve no purpose.
        has_default = self._settings.data or any(map(self._has_copy, PANDEMIC_SOURCES))
        if source.name in PANDEMIC_SOURCES and has_default:
            return False
        return source.megabytes <= MOST_MEGABYTES_UNASKED

    def is_under_way(self, name: str) -> bool:
        """Being downloaded by this process, or waiting its turn."""
        return name in self._under_way

    def _has_copy(self, name: str) -> bool:
        return bool(Shelf(self._settings.cache_dir, name).version())

    def _is_due(self, source: Declaration) -> bool:
        return is_due(source, self._settings)

    def _begin(
        self, sources: list[Declaration], is_wanted: Callable[[Declaration], bool], pause: float
    ) -> None:
        with self._lock:
            now = time.monotonic()
            sources = [
                source
                for source in sources
                if source.name not in self._under_way
                and now - self._began.get(source.name, -float("inf")) >= pause
            ]
            self._under_way.update(source.name for source in sources)
            self._began.update((source.name, now) for source in sources)
        if sources:
            threading.Thread(target=self._refresh, args=[sources, is_wanted], daemon=True).start()

    def _refresh(
        self, sources: list[Declaration], is_wanted: Callable[[Declaration], bool]
    ) -> None:
        def is_still_wanted(source: Declaration) -> bool:
            if not (wanted := is_wanted(source)):
                self._under_way.discard(source.name)
            return wanted

        def report(name: str, outcome: cache.FetchResult | DataError) -> None:
            if isinstance(outcome, DataError):
                log.warning("%s: %s", name, outcome)
            self._under_way.discard(name)

        refresh_all(sources, self._settings, report, is_still_wanted)


def _watch(reference: "weakref.ref[Keeper]") -> None:
    while True:
        time.sleep(LOOK_EVERY_SECONDS)
        if (keeper := reference()) is None:
            return
        try:
            keeper.look()
        except Exception:
            log.exception("Could not look for sources to refresh.")
        del keeper


def is_writable(folder: Path) -> bool:
    """Workers with a read-only cache leave its upkeep to the refresher."""
    return os.access(next(path for path in (folder, *folder.parents) if path.exists()), os.W_OK)
