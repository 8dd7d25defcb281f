import numpy as np
import pytest
from scipy import stats

from models.isps import fit_isps
from models.isps.scenario import fit_trend
from tests.models.isps.test_fit import simulated

DAYS = np.arange(30)
NOISE = np.random.default_rng(0).normal(size=30)
NOISE -= np.polyval(np.polyfit(DAYS, NOISE, 1), DAYS)


@pytest.mark.parametrize(
    ("line", "kind", "level"),
    [(1 + 0.1 * DAYS, "line", 3.9), (2 + 0.01 * DAYS, "constant", 2.145), (0.1, "zero", 0)],
)
def test_the_trend_is_the_richest_significant_form(line, kind, level):
    scaled = line + NOISE
    trend = fit_trend(scaled / 1000, np.full(32, 1000.0))
    assert (trend.kind, trend.level) == (kind, pytest.approx(level / 1000))
    assert trend.slope_p == pytest.approx(stats.linregress(DAYS, scaled).pvalue)
    assert trend.mean_p == pytest.approx(stats.ttest_1samp(scaled, 0).pvalue)


def test_the_scenario_continues_a_known_epidemic_to_its_peak():
    whole = simulated()
    scenario = fit_isps(whole[:56], window=(15, 50)).scenario
    assert scenario.total[-1] == pytest.approx(whole[scenario.start + 89], rel=0.1)
    assert scenario.peak == pytest.approx(np.argmax(fit_isps(whole).infected), abs=3)


def test_a_growing_size_fades_and_stops_at_the_population():
    first = simulated(days=120)
    total = np.append(first, first[-1] + np.cumsum(100 * 1.08 ** np.arange(40)))
    fit = fit_isps(total, window=(15, 110))
    ahead = np.arange(1, 91)
    expected = (fit.trend.level + fit.trend.slope * ahead) * 0.975**ahead
    assert fit.scenario.size_growth == pytest.approx(np.maximum(expected, 0))
    population = fit.scenario.size[3]
    capped = fit_isps(total, window=(15, 110), population=population).scenario
    assert capped.size.max() == pytest.approx(population) and capped.total.max() <= population
