import numpy as np
import pytest
from numpy.testing import assert_allclose

from models.artefacts import adjust
from models.hit import reconstruct
from models.rates import estimate, interval
from tests.counts import reported_on

DAYS, SETTLED = 100, np.s_[..., 50:82]


@pytest.mark.parametrize(("weekdays", "low", "high"), [([6], 1, 2), (range(5), 0.85, 1.32)])
def test_a_flat_epidemic_misleads_raw_and_reads_as_flat_adjusted(weekdays, low, high):
    counts = adjust(reported_on(list(weekdays), np.full(DAYS, 500)), summed=True)
    raw = estimate(counts, 10, raw=True).total_rate[SETTLED]
    assert (raw.min(), raw.max()) == pytest.approx((low, high), abs=0.01)
    assert_allclose(estimate(counts, 10).total_rate[SETTLED], 1, atol=1e-9)


def test_pooling_leaves_a_steady_growth_rate_as_it_is():
    counts = adjust(np.cumsum(1000 * 1.017715 ** np.arange(DAYS)), summed=True)
    assert_allclose(estimate(counts, 10).total_rate[SETTLED], 1.1, atol=1e-5)


def test_first_cases_count_as_imported_rather_than_hiding_the_rate():
    counts = adjust(np.cumsum([0] * 20 + [3, 5, 9, 14, 22]).astype(float))
    assert np.isnan(estimate(counts, 10, raw=True).total_rate[14])
    assert estimate(counts, 10).total_rate[14] > 1


def noisy(random, mean, shape):
    return random.poisson(random.gamma(shape, mean / shape))


def epidemics(total_rate, level, draw):
    cases = np.full((300, DAYS + 10), float(level))
    for day in range(10, DAYS + 10):
        cases[:, day] = draw(total_rate / 10 * cases[:, day - 10 : day].sum(axis=1))
    return cases[:, 10:]


def coverage(value, error, truth):
    low, high = interval(value, error)
    return ((low < truth) & (truth < high))[SETTLED].mean()


SETTINGS = [(1.0, 200, 10), (1.2, 20, 5), (0.85, 5000, 30), (1.0, 1000, 3)]


@pytest.mark.parametrize("raw", [False, True])
@pytest.mark.parametrize(("total_rate", "level", "shape"), SETTINGS)
def test_the_interval_covers_a_known_rate_as_stated(total_rate, level, shape, raw):
    random = np.random.default_rng(1)
    cases = epidemics(total_rate, level, lambda mean: noisy(random, mean, shape))
    rates = estimate(adjust(cases.cumsum(axis=1), summed=True), 10, raw=raw)
    assert 0.93 < coverage(rates.total_rate, rates.total_rate_error, total_rate) < 0.97


@pytest.mark.parametrize("weekly", [False, True])
@pytest.mark.parametrize(("total_rate", "level", "shape"), SETTINGS)
def test_the_intervals_cover_where_only_the_reports_are_noisy(total_rate, level, shape, weekly):
    truth = epidemics(total_rate, level, lambda mean: mean)
    totals = noisy(np.random.default_rng(2), truth, shape).cumsum(axis=1).astype(float)
    if weekly:
        totals[:, np.arange(DAYS) % 7 != 1] = np.nan
    rates = estimate(adjust(totals, summed=True), 10)
    assert (
        0.91 < coverage(rates.holders, rates.holders_error, reconstruct(truth, 10).holders) < 0.98
    )
    assert coverage(rates.total_rate, rates.total_rate_error, total_rate) > 0.95
