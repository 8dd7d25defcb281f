import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from models.arrays import carry_forward, next_true, shift, take, trailing_max, trailing_sum
from tests.counts import messy_totals


@given(messy_totals, st.integers(1, 30))
def test_windows_agree_with_pandas(values, width):
    series = pd.Series(values)
    assert_array_equal(trailing_sum(values, width), series.rolling(width).sum())
    assert_array_equal(trailing_max(values, width), series.rolling(width, min_periods=1).max())
    assert_array_equal(shift(values, width), series.shift(width))
    assert_array_equal(shift(values, -width), series.shift(-width))
    assert_array_equal(carry_forward(values), series.ffill())


def test_days_outside_a_row_never_reach_into_its_neighbour():
    values = np.array([[1.0, 2], [3, 4]])
    assert take(values, np.array([[2, 0], [-1, 1]]), fill=0).tolist() == [[0, 1], [0, 4]]


def test_next_true_is_the_length_after_the_last():
    assert next_true(np.array([False, True, False])).tolist() == [1, 1, 3]
