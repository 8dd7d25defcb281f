import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.envelope import envelope
from models.errors import ModelError
from models.hit import project, reconstruct


def epidemic(total_rates, delay):
    past = np.cumsum(np.full(30, 1000.0))
    totals = np.append(past, project(past, np.asarray(total_rates) / delay, delay))
    return reconstruct(np.diff(totals, prepend=0), delay)


@given(st.integers(3, 21), st.integers(0, 999), st.booleans())
def test_holders_obey_the_theorems(delay, seed, rising):
    span = (1.02, 1.4) if rising else (0.6, 0.98)
    hit = epidemic(np.random.default_rng(seed).uniform(*span, 70), delay)
    found = envelope(hit.holders, hit.total_rate, delay, horizon=1, start=35)
    ratio = hit.holders[35 : 35 + len(found.bound)] / found.bound
    assert found.kind == ("floor" if rising else "ceiling")
    assert ratio.min() >= 1 - 1e-9 if rising else ratio.max() <= 1 + 1e-9


@pytest.mark.parametrize(("total_rate", "factor"), [(0.8, 0.8**0.1), (1.25, 1.02)])
def test_the_default_covers_the_last_days_of_the_run(total_rate, factor):
    hit = epidemic([total_rate] * 60, 10)
    found = envelope(hit.holders, hit.total_rate, 10)
    assert (found.start, len(found.bound)) == (70, 38)
    assert (found.limit, found.factor) == pytest.approx((total_rate, factor))


def test_a_start_before_the_current_run_is_declined():
    hit = epidemic([1.3] * 30 + [0.7] * 30, 10)
    with pytest.raises(ModelError, match="one side of 1"):
        envelope(hit.holders, hit.total_rate, 10, start=40)


def test_no_holders_no_envelope():
    hit = reconstruct(np.zeros(50), 10)
    with pytest.raises(ModelError, match="holders"):
        envelope(hit.holders, hit.total_rate, 10)
