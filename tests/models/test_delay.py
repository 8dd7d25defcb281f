import numpy as np
import pytest

from data_cache.belgium import TOTALS
from models.delay import fit_delay
from models.errors import ModelError
from models.hit import project


def test_the_belgian_lockdown_gives_ten_days():
    fit = fit_delay(np.diff(TOTALS, prepend=0.0), 18)
    last_old_days = {step.delay: step.last_old_day for step in fit.candidates}
    assert fit.delay == 10
    assert [last_old_days[delay] for delay in (9, 10, 11)] == [19, 18, 17]


@pytest.mark.parametrize("delay", [4, 7, 14])
def test_a_known_delay_is_recovered(delay):
    past = np.cumsum(np.full(delay, 100.0))
    totals = np.append(past, project(past, [2 / delay] * 41 + [0.7 / delay] * 40, delay))
    assert fit_delay(np.diff(totals, prepend=0), 40).delay == delay


def test_steady_counts_rarely_show_a_step():
    counts = np.random.default_rng(1).poisson(500, (100, 80)).astype(float)
    fits = [fit_delay(new, 40) for new in counts]
    assert sum(fit.delay is None and "No clear step" in fit.reason for fit in fits) >= 93


def test_no_cases_no_step():
    assert fit_delay(np.zeros(80), 40).delay is None


@pytest.mark.parametrize("day", [-1, 3, 75, 500])
def test_a_switch_day_near_an_end_is_declined(day):
    with pytest.raises(ModelError, match="switch day"):
        fit_delay(np.ones(80), day)
