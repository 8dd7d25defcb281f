from datetime import timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose

from analysis.errors import ModelError
from analysis.series import Series, cut, select
from analysis.sources import sample
from analysis.what_ifs import hit_what_if, recurrence_what_if
from tests.counts import dataset_of

FLAT = dataset_of(flat=np.full(80, 500))


def test_a_flat_epidemic_goes_on_flat():
    what_if = hit_what_if(Series(FLAT, 0), 10, raw=False)
    assert what_if.current_rate == pytest.approx(0.1)
    for path, level in ((what_if.cases, 500), (what_if.holders, 5000), (what_if.total_rate, 1)):
        assert_allclose(path.values, level)
        assert path.end == FLAT.end + timedelta(days=28)


@pytest.mark.parametrize("starts_in", [-5, 0, 7])
def test_a_new_rate_shows_in_cases_a_delay_after_it_starts(starts_in):
    cases = hit_what_if(Series(FLAT, 0), 10, False, 0.05, starts_in).cases
    shows = FLAT.end + timedelta(days=starts_in + 10)
    assert cases.on(shows - timedelta(days=1)) == pytest.approx(500)
    assert cases.on(shows) == pytest.approx(250)


def test_belgiums_final_size_is_the_papers():
    what_if = hit_what_if(select(sample(), "Belgium"), 10, True, 0.079, starts_in=-21)
    assert what_if.long_run.final_size == pytest.approx(62397.586, abs=1e-3)


def test_the_recurrence_starts_at_its_fit_and_each_rate_can_be_set_alone():
    series = select(sample(), "Belgium")
    fitted, changed = (
        recurrence_what_if(series, False, 7),
        recurrence_what_if(series, False, 7, a=1),
    )
    assert fitted.model == fitted.fitted
    assert changed.model.isolation_rate == fitted.model.isolation_rate
    assert changed.daily_error > fitted.daily_error


def test_old_data_is_not_projected():
    with pytest.raises(ModelError, match="too old"):
        hit_what_if(Series(cut(FLAT, FLAT.end + timedelta(days=40)), 0), 10, False)
