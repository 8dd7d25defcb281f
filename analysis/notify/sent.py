"""What each address has been told, kept in the cache folder so that nothing is sent twice."""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import orjson

from data_cache.atomic import write_atomically
from data_cache.errors import DataError

FORMAT = 1
WAIT_SECONDS = 600

log = logging.getLogger("hitwatch")


@dataclass(frozen=True)
class Told:
    """What an address believes of one source.

    `alerts` and `unusual` map each region that it was told of to the last day on which that was
    seen to stand. `known_on` is the day of the newest data that it has been told about.
    """

    known_on: date | None = None
    alerts: dict[str, date] = field(default_factory=dict)
    unusual: dict[str, date] = field(default_factory=dict)
    failing: bool = False
    stale: bool = False


class SentRecord:
    """The file of one address and one watched source. Its name does not give the address away."""

    def __init__(self, cache_dir: Path, address: str, watched: str) -> None:
        # A slow hash, since an address can hold a password that could otherwise be guessed from it.
        name = hashlib.pbkdf2_hmac("sha256", address.encode(), watched.encode(), 100_000).hex()
        self._path = cache_dir / "messages" / f"{name}.json"

    def read(self) -> Told:
        try:
            saved = orjson.loads(self._path.read_bytes())
            return Told(
                known_on=saved["known_on"] and date.fromisoformat(saved["known_on"]),
                alerts={name: date.fromisoformat(day) for name, day in saved["alerts"].items()},
                unusual={name: date.fromisoformat(day) for name, day in saved["unusual"].items()},
                failing=saved["failing"],
                stale=saved["stale"],
            )
        except (FileNotFoundError, NotADirectoryError):
            return Told()
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            log.warning("A record of sent messages is damaged. What stands now is sent again.")
            return Told()

    def write(self, told: Told) -> None:
        with _disk_errors():
            write_atomically(self._path, orjson.dumps({"format": FORMAT} | vars(told)))


@contextmanager
def sole_sender(cache_dir: Path) -> Iterator[None]:
    """Wait until no other process on this cache is sending."""
    from filelock import FileLock, Timeout

    lock = FileLock(cache_dir / "messages" / "lock", timeout=WAIT_SECONDS)
    with _disk_errors():
        (cache_dir / "messages").mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise DataError("Another process is still sending messages. Try again later.") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _disk_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DataError(
            f"Cannot record what was sent: {error.strerror}. The cache folder must be writable "
            "and have free space."
        ) from error
