"""Memoisation within a fixed budget of memory, so that a worker cannot grow without bound."""

import threading
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator, MutableMapping
from dataclasses import fields, is_dataclass
from itertools import chain
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from cachetools import LRUCache, cached

P = ParamSpec("P")
R = TypeVar("R")

_OVERHEAD_BYTES = 4096


def memoised(megabytes: int) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Keep the latest results, within a budget. Threads that want the same one wait for the first.

    Small results have the budget to themselves, and so have large ones. Arguments must be
    hashable, and callers must not change a result.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        cache = _ResultsBySize(megabytes * 2**20)
        remembering = cached(cache, key=_key, condition=threading.Condition())
        return cast(Callable[P, R], remembering(function))

    return decorate


class _ResultsBySize(MutableMapping[Hashable, Any]):
    """A cache in which a result pushes out only others of its own class of size.

    Small ones take up to a quarter of the budget, and large ones up to all of it. Of those that
    are larger still, the latest is kept, since it is the costliest to repeat.
    """

    def __init__(self, budget: int) -> None:
        self._largest_in_class = (budget // 4, budget)
        self._classes: list[LRUCache[Hashable, tuple[Any, int]]] = [
            LRUCache(budget, getsizeof=lambda kept: min(budget, kept[1])) for _ in range(3)
        ]

    def __getitem__(self, key: Hashable) -> Any:
        return self._holder(key)[key][0]

    def __setitem__(self, key: Hashable, result: Any) -> None:
        size = _OVERHEAD_BYTES + _size(result)
        self._classes[bisect_left(self._largest_in_class, size)][key] = result, size

    def __delitem__(self, key: Hashable) -> None:
        del self._holder(key)[key]

    def __iter__(self) -> Iterator[Hashable]:
        return chain(*self._classes)

    def __len__(self) -> int:
        return sum(map(len, self._classes))

    def _holder(self, key: Hashable) -> LRUCache[Hashable, tuple[Any, int]]:
        for results in self._classes:
            if key in results:
                return results
        raise KeyError(key)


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
