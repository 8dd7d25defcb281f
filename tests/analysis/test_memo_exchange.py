import os
from datetime import date

import numpy as np
import pytest

from analysis import memo
from analysis.memo_exchange import Exchange
from tests.counts import dataset_of


@memo.memoised(1)
def computed_by(dataset):
    return os.getpid(), dataset.totals.sum()


@memo.memoised(1)
def also_computed_by(dataset):
    return os.getpid()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_worker_takes_the_result_of_another_for_the_same_function_and_data(monkeypatch):
    monkeypatch.setattr(memo, "_exchange", None)
    monkeypatch.setattr(memo, "_WORTH_SHARING_SECONDS", 0)
    memo.share_with_forks()
    if (other := os.fork()) == 0:
        try:
            computed_by(dataset_of(one=[1, 2, 3]))
        finally:
            os._exit(0)
    os.waitpid(other, 0)
    same, changed = dataset_of(one=[1, 2, 3]), dataset_of(one=[1, 2, 4])
    assert computed_by(same) == (other, same.totals.sum())
    assert computed_by(changed) == (os.getpid(), changed.totals.sum())
    assert also_computed_by(same) == os.getpid()


def test_an_overwritten_result_is_missing_and_never_wrong():
    exchange, kept = Exchange(1), []
    for number in range(100):
        exchange.offer(number, np.full(5000, number))
    for number in range(100):
        try:
            assert exchange[number].tolist() == [number] * 5000
            kept.append(number)
        except KeyError:
            pass
    assert kept == list(range(74, 100))


def test_keys_with_one_hash_are_told_apart():
    exchange = Exchange(1)
    exchange.offer(-1, "minus one")
    assert hash(-1) == hash(-2)
    with pytest.raises(KeyError):
        exchange[-2]


@pytest.mark.parametrize("result", [lambda: 1, bytes(100_000)], ids=["no copy", "too large"])
def test_what_cannot_be_passed_on_is_left_out(result):
    exchange, key = Exchange(1), ("fit", date(2024, 1, 1))
    exchange.offer(key, result)
    with pytest.raises(KeyError):
        exchange[key]
