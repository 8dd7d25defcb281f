"""Sharing array work between two cores, which numpy allows by releasing Python's lock."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

# Each thread adds the working memory of one item to a worker's peak.
THREADS = 2


def map_in_threads(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """`map`, on THREADS items at once. Unlike an executor's own, it reads only a few ahead."""
    with ThreadPoolExecutor(THREADS) as pool:
        started: deque[Future[R]] = deque()
        for item in items:
            started.append(pool.submit(work, item))
            if len(started) > THREADS:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
