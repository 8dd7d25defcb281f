"""Keeping the memory of a refresh out of a long-running process."""

import ctypes
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from data_cache.errors import DataError

T = TypeVar("T")

# multiprocessing would run the caller's main script again, and a fork is unsafe beside threads.
_PROGRAM = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from data_cache.errors import DataError
try:
    outcome = pickle.load(sys.stdin.buffer)()
except DataError as error:
    outcome = DataError(str(error))
pickle.dump(outcome, sys.stdout.buffer)
"""


def apart(work: Callable[[], T]) -> T:
    """The result of `work`, or its DataError, from a process of its own. It must pickle."""
    request = pickle.dumps(sys.path) + pickle.dumps(work)
    command = [sys.executable, "-P", "-c", _PROGRAM]
    done = subprocess.run(command, input=request, stdout=subprocess.PIPE)
    if done.returncode:
        raise DataError(
            f"The process that read the download failed with status {done.returncode}. See the "
            "log, and check that there is memory to spare."
        )
    outcome: T | DataError = pickle.loads(done.stdout)
    if isinstance(outcome, DataError):
        raise outcome
    return outcome


def release_memory() -> None:
    """Hand back what the allocators would keep for each thread that has read a file."""
    import pyarrow

    pyarrow.default_memory_pool().release_unused()
    with suppress(AttributeError, OSError, TypeError):  # Only glibc has it, or needs it.
        ctypes.CDLL(None).malloc_trim(0)
