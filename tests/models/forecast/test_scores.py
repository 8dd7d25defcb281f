import numpy as np
import pytest

from models.forecast.scores import LEVELS, MEDIAN, covers, interval, weighted_interval_score


@pytest.mark.parametrize(
    ("observed", "expected"),
    # (½·|y − median| + ¼·(width + 4·distance outside)) / 1.5, the interval form of the score.
    [(100, 5 / 1.5), (105, (2.5 + 5) / 1.5), (130, (15 + 25) / 1.5), (80, (10 + 15) / 1.5)],
)
def test_score_of_one_interval_equals_the_value_worked_out_on_paper(observed, expected):
    quantiles, levels = np.array([90.0, 100, 110]), np.array([0.25, 0.5, 0.75])
    assert weighted_interval_score(quantiles, np.array(observed), levels) == pytest.approx(expected)


def test_a_point_forecast_scores_its_absolute_error():
    scores = weighted_interval_score(np.full((2, 23), 40.0), np.array([33.0, 52.0]))
    assert scores == pytest.approx([7, 12])


def test_intervals_are_central():
    assert LEVELS[MEDIAN] == 0.5
    assert [interval(LEVELS, band) for band in (50, 80, 95)] == [
        (0.25, 0.75),
        (0.1, 0.9),
        (0.025, 0.975),
    ]
    assert covers(LEVELS, np.array([0.24, 0.25, 0.75, 0.76]), 50).tolist() == [0, 1, 1, 0]
