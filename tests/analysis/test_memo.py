import weakref

import numpy as np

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
