import weakref

import numpy as np
import pytest

from analysis.memo import memoised
from tests.counts import dataset_of


def test_results_are_kept_only_within_the_budget():
    calls = []

    @memoised(1)
    def block(number):
        calls.append(number)
        return np.zeros(50_000)

    for number in (1, 2, 2, 1, 3, 2):
        block(number)
    assert calls == [1, 2, 3, 2]


def test_a_key_does_not_keep_its_dataset_alive():
    days = memoised(1)(lambda dataset: dataset.days)
    dataset = dataset_of(one=[1, 2, 3])
    watched = weakref.ref(dataset)
    assert days(dataset) == 3
    del dataset
    assert watched() is None


@pytest.mark.parametrize("large", [100_000, 1_000_000], ids=["within the budget", "beyond it"])
def test_small_results_and_a_large_one_do_not_push_each_other_out(large):
    calls = []

    @memoised(1)
    def block(size, number=0):
        calls.append((size, number))
        return np.zeros(size)

    for _ in range(2):
        block(large)
        for number in range(13):
            block(9000, number)
    assert len(calls) == 14


def test_only_one_result_beyond_the_budget_is_kept():
    block = memoised(1)(lambda number: np.zeros(200_000))
    first = weakref.ref(block(1))
    assert first() is not None
    block(2)
    assert first() is None
