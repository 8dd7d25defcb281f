import numpy as np
import pytest

from models.errors import ModelError
from models.recurrence import moving_average, select_window

WAVE = 1000 * np.exp(-0.06 * np.abs(np.arange(150) - 100))


def test_the_default_is_the_current_phase_within_limits():
    assert select_window(WAVE).start == 100
    assert select_window(WAVE, end=95).start == 6
    assert select_window(WAVE, end=115).start == 88
    assert select_window(WAVE, phases=2).start == 0


def test_unknown_days_are_trimmed_or_bridged():
    window = select_window(np.array([np.nan, 2, np.nan, 6, 8, np.nan]), 0, 99, opening=100)
    assert (window.start, window.end) == (1, 4)
    assert window.cumulative.tolist() == [102, 106, 112, 120]


def test_errors_are_relative_to_each_series_mean():
    curve = select_window(np.array([10, 10, 30.0]), 1).compare(np.array([14, 26, 99.0]))
    assert (curve.daily_error, curve.cumulative_error) == pytest.approx((8 / 40, 4 / 70))


def test_three_passes_span_a_week():
    spike = np.zeros(15)
    spike[7] = 27
    smooth = moving_average(select_window(spike, 0)).daily
    assert smooth[3:12] == pytest.approx([0, 1, 3, 6, 7, 6, 3, 1, 0])
    assert moving_average(select_window(np.array([2, 4, 9.0]), 0), 1).daily.tolist() == [3, 5, 6.5]


@pytest.mark.parametrize(("new", "start"), [(np.zeros(50), None), (WAVE, 400), (WAVE[:0], None)])
def test_empty_windows_are_declined(new, start):
    with pytest.raises(ModelError, match="window"):
        select_window(new, start)
