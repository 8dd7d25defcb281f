"""How often one visitor may have a file read. The tally is on disk, so all workers share it."""

import hashlib
import math
import time
from ipaddress import IPv6Address, ip_address
from pathlib import Path

import orjson
from filelock import FileLock, Timeout

from data_cache.settings import Settings
from data_cache.upload_errors import BusyError, NoRoomError, TooOftenError

READINGS_A_MINUTE = 20

_MINUTE = 60
_LOCK_SECONDS = 2


def count_reading(address: str, settings: Settings) -> None:
    """Note an upload or a re-reading, or refuse it. A refusal does not count."""
    tally, visitor = settings.cache_dir / "uploads" / "readings.json", _visitor(address)
    try:
        tally.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(tally.with_suffix(".lock"), timeout=_LOCK_SECONDS):
            now = time.time()
            recent = _recent(tally, now)
            own = [when for who, when in recent if who == visitor]
            if len(own) >= READINGS_A_MINUTE:
                wait = math.ceil(min(own) + _MINUTE - now)
                raise TooOftenError(
                    f"One address may have {READINGS_A_MINUTE} files read in a minute. "
                    f"Try again in {wait} s.",
                    wait,
                )
            tally.write_bytes(orjson.dumps([*recent, (visitor, now)]))
    except Timeout as error:
        raise BusyError from error
    except OSError as error:
        raise NoRoomError.of_disk(error) from error


def _visitor(address: str) -> str:
    try:
        parsed = ip_address(address)
    except ValueError:
        network = address.encode(errors="replace")
    else:
        if isinstance(parsed, IPv6Address) and parsed.ipv4_mapped:
            parsed = parsed.ipv4_mapped
        # One IPv6 subscriber has a whole /64 of addresses.
        network = parsed.packed[:8]
    return hashlib.sha256(network).hexdigest()[:16]


def _recent(tally: Path, now: float) -> list[tuple[str, float]]:
    try:
        saved = orjson.loads(tally.read_bytes())
        return [(who, when) for who, when in saved if 0 <= now - when < _MINUTE]
    except (FileNotFoundError, ValueError, TypeError):
        return []
