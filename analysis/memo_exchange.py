"""Costly results, handed from one worker to the others through shared memory.

An analyst's requests go to any worker, so without this each worker would fit the same models.
"""

import mmap
import pickle
import struct
import zlib
from collections.abc import Hashable
from typing import Any

_HEAD = struct.Struct("Q")  # Where the next result goes.
_ENTRY = struct.Struct("qQII")  # A key's hash, and its result's place, length and checksum.
_ENTRIES = 16_384
_RING_START = _HEAD.size + _ENTRIES * _ENTRY.size


class Exchange:
    """A ring of the latest results, for this process and those forked from it afterwards.

    It has no lock, which a killed worker could take with it. A result that was overwritten, or
    that two writers garbled, fails its checksum and is simply computed again.
    """

    def __init__(self, megabytes: int) -> None:
        self._memory = mmap.mmap(-1, _RING_START + megabytes * 2**20)
        self.largest_bytes = megabytes * 2**20 // 16

    def offer(self, key: Hashable, result: object) -> None:
        """Pass a result on, unless it is too large or cannot be copied."""
        try:
            packed = pickle.dumps((key, result), pickle.HIGHEST_PROTOCOL)
        except (pickle.PicklingError, TypeError, AttributeError):
            return
        if len(packed) > self.largest_bytes:
            return
        (place,) = _HEAD.unpack_from(self._memory)
        if not _RING_START <= place <= len(self._memory) - len(packed):
            place = _RING_START
        _HEAD.pack_into(self._memory, 0, place + len(packed))
        self._memory[place : place + len(packed)] = packed
        entry = hash(key), place, len(packed), zlib.crc32(packed)
        _ENTRY.pack_into(self._memory, _entry_of(key), *entry)

    def __getitem__(self, key: Hashable) -> Any:
        hashed, place, length, checksum = _ENTRY.unpack_from(self._memory, _entry_of(key))
        if length and hashed == hash(key):
            packed = self._memory[place : place + length]
            if zlib.crc32(packed) == checksum:
                offered, result = pickle.loads(packed)
                if offered == key:
                    return result
        raise KeyError(key)


def _entry_of(key: Hashable) -> int:
    return _HEAD.size + hash(key) % _ENTRIES * _ENTRY.size
