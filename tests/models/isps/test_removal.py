import numpy as np
import pytest

from models.isps.removal import choose_removal, infected_from, shift_back

TOTAL = np.cumsum(1000 * np.exp(-(((np.arange(200) - 70) / 25) ** 2)))
NO_DEATHS = np.zeros(200)


def recovered_at(rate, lag=0):
    return np.pad(TOTAL - infected_from(TOTAL, rate), (lag, 0))[:200]


def test_the_infected_solve_equation_7():
    infected = infected_from(TOTAL, 0.07)
    assert infected + 0.07 * np.cumsum(infected) == pytest.approx(TOTAL)


def test_an_opening_total_is_no_days_cases():
    assert infected_from(1e6 + 50.0 * np.arange(30), 0.1, from_zero=False) == pytest.approx(500)


def test_a_sharp_update_moves_earlier_counts_back():
    recovered = 10.0 * np.arange(80) + 30 * (np.arange(80) >= 60)
    shifted, shifts = shift_back(recovered)
    assert shifts == 1
    assert shifted[57:62].tolist() == [580, 590, 610, 630, 640]


def test_a_known_rate_and_delay_are_recovered():
    removal = choose_removal(TOTAL, NO_DEATHS, recovered_at(0.06, lag=6))
    assert (removal.source, removal.calibration.delay) == ("recovered", 6)
    assert removal.rate == pytest.approx(0.06, rel=0.01)


@pytest.mark.parametrize(
    ("recovered", "reason"),
    [
        (None, "no recovered counts"),
        (np.minimum(recovered_at(0.06), 1000), "less than 60 days"),
        (recovered_at(0.06) / 2, "under 70%"),
        (recovered_at(0.06)[np.arange(200) // 7 * 7], "half as often"),
        (recovered_at(0.4), "implausible"),
    ],
)
def test_doubtful_recovered_counts_are_set_aside_with_a_reason(recovered, reason):
    removal = choose_removal(TOTAL, NO_DEATHS, recovered)
    assert (removal.rate, removal.source) == (0.1, "default")
    assert reason in removal.reason
