"""Memoisation within a fixed budget of memory, so that a worker cannot grow without bound."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import fields, is_dataclass
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from cachetools import LRUCache, cached

P = ParamSpec("P")
R = TypeVar("R")

_OVERHEAD_BYTES = 4096


def memoised(megabytes: int) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Keep the latest results up to this size. Threads that want the same one wait for the first.

    A result that is larger than the budget is kept alone, since it is the costliest to repeat.
    Arguments must be hashable, and callers must not change a result.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        budget = megabytes * 2**20
        cache: LRUCache[Any, Any] = LRUCache(
            budget, getsizeof=lambda result: min(budget, _OVERHEAD_BYTES + _size(result))
        )
        remembering = cached(cache, key=_key, condition=threading.Condition())
        return cast(Callable[P, R], remembering(function))

    return decorate


def _key(*args: Hashable, **kwargs: Hashable) -> Hashable:
    # A dataset is known by its `identity`, so that a key does not keep its counts alive.
    values = (getattr(value, "identity", value) for value in (*args, *kwargs.values()))
    return (*values, *kwargs)


def _size(value: object) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, str | bytes):
        return 50 + len(value)
    if is_dataclass(value):
        return sum(_size(getattr(value, part.name)) for part in fields(value))
    if isinstance(value, dict):
        return sum(map(_size, value.values()))
    if isinstance(value, tuple | list) and value:
        return len(value) * _size(value[0]) if len(value) > 50 else sum(map(_size, value))
    return 32
