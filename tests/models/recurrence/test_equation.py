import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.errors import ModelError
from models.recurrence import Recurrence

models = st.builds(
    Recurrence, st.floats(0.01, 2), st.floats(0.01, 0.99), st.integers(1, 21), st.integers(0, 6)
)


def test_the_papers_roots():
    assert Recurrence(0.218, 0.355).root == pytest.approx(0.95219, abs=5e-6)
    assert Recurrence(0.79, 0.077).root == pytest.approx(1.1764, abs=5e-5)


@given(models)
def test_the_leading_root_leads_and_obeys_theorem_7(model):
    assert model.roots[0] == pytest.approx(model.root)
    assert len(model.roots) == len(model.coefficients)
    limit = model.reproduction ** (1 / (np.flatnonzero(model.shares)[0] + 1))
    assert min(1, limit) - 1e-12 <= model.root <= max(1, limit) + 1e-12


@given(models)
def test_latent_shares_are_centred_on_q(model):
    days = np.arange(1, len(model.shares) + 1)
    assert (model.shares.sum(), model.shares @ days) == pytest.approx((1, model.latent))


def test_the_green_function_by_hand():
    assert Recurrence(0.3, 0.5, 2).green(8) == pytest.approx([0, 0, 0, 1, 0.5, 0.25, 0.425, 0.3625])


def test_solutions_settle_to_the_root():
    model = Recurrence(0.4, 0.3, 7, 2)
    path = model.green(400)
    assert path[-1] / path[-2] == pytest.approx(model.root)


@pytest.mark.parametrize("values", [(-0.1, 0.3), (0.2, 1), (0.2, 0.3, 22), (np.nan, 0.3)])
def test_values_out_of_range_are_told_the_range(values):
    with pytest.raises(ModelError, match="must be between"):
        Recurrence(*values)
