from itertools import count
from threading import Event

import pytest

from analysis.threads import THREADS, map_in_threads


@pytest.mark.parametrize("length", [0, 1, 2, 3, 20])
def test_every_item_gives_its_result(length):
    assert list(map_in_threads(str, range(length))) == [str(item) for item in range(length)]


def test_results_keep_their_order_when_a_later_item_ends_first():
    second_began = Event()

    def work(item):
        if item == "first":
            return second_began.wait(10) and item
        second_began.set()
        return item

    assert list(map_in_threads(work, ["first", "second"])) == ["first", "second"]


def test_only_a_few_items_are_read_ahead():
    items = count()
    assert next(map_in_threads(str, items)) == "0"
    assert next(items) == THREADS + 1


def test_an_error_reaches_the_caller():
    with pytest.raises(ValueError, match="'x'"):
        list(map_in_threads(int, ["1", "x", "3"]))
