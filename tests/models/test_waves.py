import numpy as np

from models.waves import Turns, turning_points


def test_small_wobbles_are_no_turns():
    level = np.array([0, 50, 100, 80, 110, 80, 40, 55, 30, 46, 200, 160.0])
    assert turning_points(level) == Turns(peaks=(4,), troughs=(8,))
