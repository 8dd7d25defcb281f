from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.errors import ModelError
from models.rt import activity_ratio
from models.viral import KINDS, Change, Scenario, Vaccination, simulate, start_from

# The paper's 120 days are days 0 to 119.
FREE = Scenario(4.1, 0.1, 15, 10276617, 4, 119, "gaussian", duration_deviation=3, death_rate=0.03)
MILD = Scenario(3.9, 0.0347, 10, 1e7, 100, 365)


@pytest.mark.parametrize(
    ("changes", "peak_day", "figures"),
    [
        ((), 49, (9158122.132, 10270507.201, 9962389.118, 308115.127)),
        ((Change(24, 2, 0.02),), 33, (18161.207, 34881.887, 33642.307, 1040.484)),
    ],
)
def test_the_papers_gaussian_runs(changes, peak_day, figures):
    run = simulate(replace(FREE, changes=changes))
    # The paper's "transmissions" for these two runs include the initial cases.
    found = (run.peak, run.new.sum(), run.recoveries, run.deaths[-1])
    assert run.peak_day == peak_day
    assert found == pytest.approx(figures, abs=1e-3)


def test_the_papers_fixed_duration_run():
    assert round(simulate(MILD).transmissions) == 4758850
    assert MILD.reproduction == pytest.approx(1.353, abs=5e-4)
    assert MILD.immunity_threshold == pytest.approx(0.2609, abs=2e-4)


def test_permanent_infection_follows_its_formulas():
    exponential = simulate(replace(FREE, kind="exponential", days=30)).active
    assert exponential == pytest.approx(4 * 1.41 ** np.arange(31))
    logistic = simulate(replace(FREE, kind="logistic")).active
    before = logistic[:-1]
    assert logistic[1:] == pytest.approx(before * (1 + 0.41 * (1 - before / FREE.population)))


def test_the_activity_ratio_recovers_rt():
    run = simulate(replace(MILD, changes=(Change(60, 2, 0.04, over=20),), seasonality=0.2))
    assert activity_ratio(run.new, 10)[1:] == pytest.approx(run.rt[:-1])


def test_a_latent_period_delays_activity():
    run = simulate(replace(MILD, latent=4))
    assert run.active[:4].tolist() == [100] * 4
    assert run.active[4] == pytest.approx(100 + run.new[1])
    assert run.exposed[3] == pytest.approx(run.new[1:4].sum())


def test_gradual_changes_and_seasons_shape_rt():
    steady = Scenario(2, 0.1, 10, 1e6, 0, 400)
    staged = simulate(replace(steady, changes=(Change(30, 3, 0.1), Change(10, 1, 0.1, over=10))))
    assert staged.rt[[10, 15, 20, 29, 30]] == pytest.approx([2, 1.5, 1, 1, 3])
    seasonal = simulate(replace(steady, seasonality=0.25, season_peak=20))
    assert seasonal.rt[[20, 203]] == pytest.approx([2.5, 1.5], abs=1e-3)


def test_immunity_at_the_threshold_prevents_the_epidemic():
    assert simulate(replace(MILD, immune=MILD.immunity_threshold + 0.01)).peak < 500
    campaign = simulate(replace(MILD, vaccination=Vaccination(20, 0.01, coverage=0.3)))
    assert campaign.vaccinated[[19, 20, 49, -1]] == pytest.approx([0, 1e5, 3e6, 3e6])
    assert campaign.transmissions < 100_000


@given(
    st.sampled_from(KINDS),
    st.floats(0, 1000),
    st.floats(0, 1),
    st.integers(1, 9),
    st.floats(0, 0.9),
)
def test_everyone_is_accounted_for(kind, contacts, probability, latent, immune):
    scenario = replace(FREE, kind=kind, contacts=contacts, probability=probability, latent=latent)
    run = simulate(replace(scenario, immune=immune, vaccination=Vaccination(5, 0.02)))
    parts = np.array([run.susceptible, run.exposed, run.active, run.removed, run.vaccinated])
    assert np.isfinite(parts).all() and parts.min() >= 0
    if kind != "exponential":
        assert parts.sum(axis=0) == pytest.approx(FREE.population * (1 - immune))


def test_the_exponential_model_stops_instead_of_overflowing():
    assert simulate(replace(FREE, kind="exponential", days=3650)).capped


@pytest.mark.parametrize("factor", [0.97, 1.04])
@pytest.mark.parametrize("form", [{}, {"kind": "gaussian", "duration_deviation": 2, "latent": 3}])
def test_a_start_from_the_present_continues_its_growth(factor, form):
    new = 1000 * factor ** np.arange(-59.0, 1)
    scenario = start_from(replace(MILD, population=1e9, **form), new, total=2e8)
    run = simulate(scenario)
    assert run.susceptible[0] == pytest.approx(8e8, rel=1e-4)
    assert run.active[:21] == pytest.approx(run.active[0] * factor ** np.arange(21), rel=0.01)
    assert run.new[1] == pytest.approx(1000 * factor**scenario.latent, rel=0.01)


@pytest.mark.parametrize("new", [np.zeros(30), np.ones(5), np.full(30, np.nan)])
def test_a_present_without_cases_is_declined(new):
    with pytest.raises(ModelError, match="last two weeks"):
        start_from(MILD, new, 100)


@pytest.mark.parametrize("wrong", [{"probability": 2}, {"days": 10**9}, {"contacts": np.nan}])
def test_values_out_of_range_are_told_the_range(wrong):
    with pytest.raises(ModelError, match="must be between"):
        replace(MILD, **wrong)
