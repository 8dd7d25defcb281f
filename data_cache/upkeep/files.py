"""Getting a source's files, from an address or a path, and once only where sources share them."""

import shutil
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from data_cache.errors import DataError

Progress = Callable[[str, int, int | None], None]
# What to ask with next time, to be told if a file is unchanged.
Conditions = dict[str, str]


class SharedDownloads:
    """The answers, good or bad, from the addresses that occur more than once in `urls`."""

    def __init__(self, urls: Iterable[str] = ()) -> None:
        self._turns = {url: threading.Lock() for url, uses in Counter(urls).items() if uses > 1}
        self._files: dict[str, tuple[bytes, Conditions]] = {}
        self._unchanged: dict[str, Conditions] = {}
        self._failures: dict[str, DataError] = {}

    def holds(self, url: str) -> bool:
        return url in self._files

    def get(
        self,
        url: str,
        target: Path,
        conditions: Conditions | None,
        download: Callable[[], Conditions | None],
    ) -> Conditions | None:
        """What `download` would give and save as `target`. It is called only if it must be."""
        if url not in self._turns:
            return download()
        with self._turns[url]:
            if url in self._failures:
                raise self._failures[url]
            if conditions and self._unchanged.get(url) == conditions:
                return None
            if url in self._files:
                content, answer = self._files[url]
                target.write_bytes(content)
                return answer
            try:
                given = download()
            except DataError as error:
                self._failures[url] = error
                raise
            self._unchanged[url] = (conditions or {}) if given is None else given
            if given is not None:
                self._files[url] = target.read_bytes(), given
            return given


def version_of(path: Path) -> Conditions:
    """Changes whenever the file does. Empty if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return {}
    return {"version": f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"}


def copy_if_changed(
    path: Path, target: Path, max_bytes: int, conditions: Mapping[str, str] | None
) -> Conditions | None:
    """As a download would. Visitors see these messages, so they name no folder."""
    version = version_of(path)
    if conditions and conditions == version:
        return None
    try:
        file = path.open("rb")
    except OSError as error:
        raise DataError(
            f"Cannot read {path.name}: {error.strerror}. Check path in the file of sources: it "
            "names a file, from that file's folder."
        ) from error
    with file:
        if path.stat().st_size > max_bytes:
            raise DataError(f"{path.name} is over the limit of {max_bytes / 1e6:g} MB.")
        with target.open("wb") as copy:
            shutil.copyfileobj(file, copy)
    return version
