"""Having a worker give memory back once it has read a large file."""

import ctypes
import platform

# The numbers of glibc's parameters, from malloc.h.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8


def keep_memory_lean() -> None:
    """Keep one pool of memory for all threads, and return large blocks as they are freed.

    Left alone, glibc keeps a pool for each thread, and freed blocks of up to 32 MB in each.
    """
    if platform.libc_ver()[0] != "glibc":
        return
    for parameter, value in {_TRIM_THRESHOLD: 2**24, _MMAP_THRESHOLD: 2**20, _ARENA_MAX: 1}.items():
        ctypes.CDLL(None).mallopt(parameter, value)
