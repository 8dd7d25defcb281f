import numpy as np
import pytest

from models.search import zoom


def test_each_row_finds_its_minimum_and_ends_are_exact():
    targets = np.array([[0.3141], [-1], [2]])
    found = zoom(lambda points: np.abs(points - targets), np.tile([0, 0.5, 1], (3, 1)), rounds=8)
    assert found[0] == pytest.approx(0.3141, abs=1e-6)
    assert found[1:].tolist() == [0, 1]
