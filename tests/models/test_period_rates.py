"""Γ, H and their intervals where counts come by the week or month, or are rates."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose

from models.artefacts import adjust
from models.calendar import calendar_of
from models.hit import reconstruct
from models.periods import adjust_periods
from models.rates import estimate, interval
from tests.periodic import series_of

DAYS = 24 * 7
WEEKS = calendar_of(date(2024, 5, 6), DAYS, 7, 6)


def total_rate_of(daily_factor, delay):
    """Γ under steady growth, from γ·(1/r + … + 1/r^Δ) = 1."""
    return delay / sum(daily_factor**-lag for lag in range(1, delay + 1))


def newest(series, delay):
    rates = estimate(series.counts, delay)
    return rates.total_rate[-1 - delay], rates.total_rate_error[-1 - delay]


def by_week(weekly, **options):
    totals = np.full((*weekly.shape[:-1], DAYS), np.nan)
    totals[..., WEEKS.ends] = weekly.cumsum(axis=-1)
    return adjust_periods(totals, WEEKS, summed=True, **options)


def weekly_sums(daily):
    return daily.reshape(*daily.shape[:-1], -1, 7).sum(axis=-1)


@pytest.mark.parametrize("delay", [1, 4, 10, 22])
def test_weekly_counts_give_the_daily_results_with_no_saw_tooth(delay):
    daily = 1000 * 1.04 ** np.arange(DAYS)
    rates, days = estimate(by_week(weekly_sums(daily)), delay), slice(60, DAYS - delay)
    assert_allclose(rates.total_rate[days], total_rate_of(1.04, delay))
    assert_allclose(rates.holders[days], reconstruct(daily, delay).holders[days], rtol=0.005)
    assert_allclose(rates.infections[days], daily[60 + delay :], rtol=0.005)


@pytest.mark.parametrize(("cadence", "days"), [("monthly", 31), ("yearly", 365)])
@pytest.mark.parametrize("factor", [0.5, 2])
def test_long_periods_reflect_their_growth(cadence, days, factor):
    series = series_of(8000 * factor ** np.arange(5.0), cadence, date(2018, 4, 30))
    assert newest(series, 10)[0] == pytest.approx(total_rate_of(factor ** (1 / days), 10))


def test_a_short_month_is_no_decline():
    series = series_of([3000, 3100, 3100, 2800], "monthly", date(2022, 11, 30))
    assert newest(series, 10)[0] == pytest.approx(1)


@pytest.mark.parametrize("end", [[0, 700], [0, 700, 700], [0, 1400], [None, None, 700]])
@pytest.mark.parametrize("delay", [4, 10])
def test_a_missed_week_leaves_a_steady_series_steady(end, delay):
    assert newest(series_of([700] * 12 + end), delay)[0] == pytest.approx(1)


def test_a_series_that_starts_in_mid_epidemic_does_not_seem_to_grow():
    assert np.nanmax(estimate(series_of([15] * 10).counts, 10).total_rate) == pytest.approx(1)
    assert newest(series_of([1, 3, 8, 20, 45]), 27)[0] > 2


def test_an_outbreak_after_erratic_months_is_clearly_growing():
    rate, error = newest(series_of([4, 2, 5, 3, 6, 2, 3, 40, 38, 1900], "monthly"), 10)
    assert interval(rate, error)[0] > 1.1


@pytest.mark.parametrize("cadence", ["daily", "weekly"])
def test_a_rate_gives_the_same_in_any_unit(cadence):
    values = np.random.default_rng(0).lognormal(np.arange(60) / 30, 0.2)
    small, large = (newest(series_of(values * k, cadence, unit="%"), 4) for k in (1e-3, 1e6))
    assert small == pytest.approx(large) and small[1] > 0


def test_the_holders_of_daily_counts_have_no_weekly_ripple():
    daily = 1000 * 1.02 ** np.arange(DAYS)
    counts = adjust(
        np.cumsum(daily * np.resize([1.5, 1.3, 1.2, 1.1, 1, 0.5, 0.4], DAYS)), summed=True
    )
    truth, days = reconstruct(daily, 10).holders, slice(20, DAYS - 9)
    assert_allclose(estimate(counts, 10).holders[days], truth[days], rtol=0.02)
    assert np.ptp(estimate(counts, 10, raw=True).holders[days] / truth[days]) > 0.15


@pytest.mark.parametrize("cadence", ["daily", "weekly"])
def test_the_nowcasts_error_widens_the_newest_intervals(cadence):
    counts = series_of([1e6] * 70, cadence).counts
    error = np.where(np.arange(len(counts.new)) >= len(counts.new) - 7, 0.2, 0)
    sure, unsure = estimate(counts, 4), estimate(replace(counts, log_error=error), 4)
    # A week that is off by a fifth is a growth of 0.2 / 7 a day, over generations of 2.5 days.
    assert unsure.total_rate_error[-5] == pytest.approx(0.2 / 7 * 2.5, rel=0.1)
    assert unsure.late_error[-5] == pytest.approx(unsure.total_rate_error[-5], rel=0.01)
    assert not sure.late_error.any()
    assert unsure.holders_error[-4] == pytest.approx(0.2, rel=0.25)
    assert unsure.total_rate_error[-20] == sure.total_rate_error[-20] < 0.005
    raw = estimate(replace(counts, log_error=error), 4, raw=True)
    assert_allclose(raw.total_rate_error, estimate(counts, 4, raw=True).total_rate_error)


def coverage(counts, delay, truth):
    rates = estimate(counts, delay)
    low, high = interval(rates.total_rate, rates.total_rate_error)
    return ((low < truth) & (truth < high))[:, WEEKS.ends[-8:] - delay].mean()


@pytest.mark.parametrize("delay", [4, 10])
@pytest.mark.parametrize(("level", "shape"), [(300, 1e9), (3000, 10)])
def test_the_interval_covers_a_known_rate_under_noise_in_transmission(delay, level, shape):
    random, cases = np.random.default_rng(1), np.full((300, DAYS + delay), float(level))
    for day in range(delay, DAYS + delay):
        mean = 1.02 / delay * cases[:, day - delay : day].sum(axis=1)
        cases[:, day] = random.poisson(random.gamma(shape, mean / shape))
    assert 0.93 < coverage(by_week(weekly_sums(cases[:, delay:])), delay, 1.02) < 0.995


@pytest.mark.parametrize("is_rate", [False, True])
def test_the_interval_covers_under_noise_in_reporting(is_rate):
    weekly = np.random.default_rng(2).lognormal(np.log(1 if is_rate else 5000), 0.2, (300, 24))
    assert 0.96 < coverage(by_week(weekly, is_rate=is_rate), 4, 1) < 0.998


def test_a_rates_erratic_summer_does_not_blur_its_winter():
    winter = list(1.2 ** np.arange(8))
    after_erratic = newest(
        series_of([0.01, 0.002, 0.03, 0.004, 0.05, 0.2, 0.6, *winter], unit="%"), 4
    )
    assert interval(*after_erratic)[0] > 0.9
