"""Memoisation within a fixed budget of memory, so that a worker cannot grow without bound."""

import threading
import time
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator, MutableMapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import wraps
from itertools import chain
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from cachetools import LRUCache, cached

from analysis.memo_exchange import Exchange

P = ParamSpec("P")
R = TypeVar("R")

_OVERHEAD_BYTES = 4096
_EXCHANGE_MEGABYTES = 32
_WORTH_SHARING_SECONDS = 0.001

_exchange: Exchange | None = None


def memoised(megabytes: int) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Keep the latest results, within a budget. Threads that want the same one wait for the first.

    Small results have the budget to themselves, and so have large ones. Arguments must be
    hashable, and callers must not change a result.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        cache = _ResultsBySize(megabytes * 2**20)
        remembering = cached(cache, key=_key, condition=threading.Condition())
        return cast(Callable[P, R], remembering(_exchanged(function)))

    return decorate


def share_with_forks() -> None:
    """From now on, exchange costly results with the processes that this one forks."""
    global _exchange
    _exchange = Exchange(_EXCHANGE_MEGABYTES)


def _exchanged(function: Callable[P, R]) -> Callable[P, R]:
    """`function`, but taking a result from another worker if one has offered it."""
    name = function.__module__, function.__qualname__
    if "<" in function.__qualname__:
        return function  # Lambdas and inner functions share their names with others.

    @wraps(function)
    def compute(*args: P.args, **kwargs: P.kwargs) -> R:
        if _exchange is None:
            return function(*args, **kwargs)
        key = name, _key(*args, **kwargs)
        with suppress(KeyError):
            return cast(R, _exchange[key])
        started = time.thread_time()
        result = function(*args, **kwargs)
        costly = time.thread_time() - started >= _WORTH_SHARING_SECONDS
        if costly and _size((key, result)) <= _exchange.largest_bytes:
            _exchange.offer(key, result)
        return result

    return compute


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


def _key(*args: Any, **kwargs: Any) -> Hashable:
    # A dataset is known by its `identity`, so that a key does not keep its counts alive.
    values = (getattr(value, "identity", value) for value in (*args, *kwargs.values()))
    return (*values, *kwargs)


def _size(value: object) -> int:
    if isinstance(value, np.ndarray):
        # One value that is repeated through `broadcast_to` takes no room.
        return value.nbytes if any(value.strides) else value.itemsize
    if isinstance(value, str | bytes):
        return 50 + len(value)
    if is_dataclass(value):
        return sum(_size(getattr(value, part.name)) for part in fields(value))
    if isinstance(value, dict):
        return sum(map(_size, value.values()))
    if isinstance(value, tuple | list) and value:
        return len(value) * _size(value[0]) if len(value) > 50 else sum(map(_size, value))
    return 32
