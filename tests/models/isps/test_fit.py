from dataclasses import astuple
from datetime import date

import numpy as np
import pandas as pd
import pytest

from models.errors import ModelError
from models.isps import fit_isps, fit_isps_as_published

# α, Kβ, g, K, M1 and M2. Italy's α is printed as 0.6984, which does not fit its own row.
TABLE_1 = {
    "Brazil": (0.8323, 0.8282, 0.0643, 9.6e6, 42, 170),
    "Israel": (0.9141, 0.4675, 0.0555, 17100, 40, 122),
    "US": (0.7516, 2.2773, 0.0099, 2.24e6, 40, 136),
    "Germany": (0.7680, 2.1045, 0.0841, 218300, 40, 143),
    "Italy": (0.6584, 5.0417, 0.0370, 255000, 40, 170),
    "Switzerland": (0.8058, 1.4178, 0.1242, 35500, 40, 140),
}


@pytest.fixture(scope="module")
def august(shared):
    table = pd.read_csv(shared / "data" / "jhu-2020-08-15" / "countries-aggregated.csv")
    return {
        name: rows[["Confirmed", "Deaths", "Recovered"]].to_numpy(float).T
        for name, rows in table.groupby("Country")
    }


@pytest.mark.parametrize("name", TABLE_1)
def test_table_1_with_its_rates_and_windows(august, name):
    exponent, force, rate, size, *window = TABLE_1[name]
    found = fit_isps_as_published(*august[name], removal_rate=rate, window=window).regression
    assert found.exponent == pytest.approx(exponent, abs=0.003)
    assert found.force == pytest.approx(force, rel=0.03)
    assert found.size == pytest.approx(size, rel=0.01)


@pytest.mark.parametrize("name", [name for name in TABLE_1 if name != "Israel"])
def test_table_1_from_the_counts_alone(august, name):
    exponent, force, rate, size, *_ = TABLE_1[name]
    swiss = name == "Switzerland"
    fit = fit_isps_as_published(*august[name], most_shifts=1 if swiss else 10)
    assert fit.regression.exponent == pytest.approx(exponent, abs=0.01)
    assert fit.regression.force == pytest.approx(force, rel=0.08)
    assert fit.regression.size == pytest.approx(size, rel=0.15 if name == "Brazil" else 0.06)
    assert fit.removal.rate == pytest.approx(rate, rel=0.11 if swiss else 0.04)


def test_printed_delays_errors_and_death_shares(august):
    germany, us = (fit_isps_as_published(*august[name]) for name in ("Germany", "US"))
    assert (germany.removal.calibration.delay, us.removal.calibration.delay) == (5, 10)
    assert (us.regression.start, us.regression.end) == (40, 136)
    assert us.regression.published_error == pytest.approx(0.0775, abs=1e-4)
    assert germany.death_share[-1] < 0.01
    assert us.death_share[-1] == pytest.approx(0.035, abs=0.005)


def simulated(exponent=0.8, force=1.0, size=2e5, days=160):
    total, infected = [10.0], 10 / 1.1
    for _ in range(days):
        new = force * infected**exponent * (1 - total[-1] / size)
        total.append(total[-1] + new)
        infected = (infected + new) / 1.1
    return np.array(total)


def test_a_known_epidemic_is_recovered():
    fit = fit_isps(simulated(), window=(15, 120))
    assert fit.regression.exponent == pytest.approx(0.8, abs=0.01)
    assert fit.regression.force == pytest.approx(1, rel=0.05)
    assert fit.implied_size[20:120] == pytest.approx(2e5, rel=0.02)
    assert (fit.removal.source, fit.training.source, fit.death_share) == ("default", "given", None)


def test_missing_reports_are_bridged():
    total = simulated()
    gappy = np.append(np.where(np.arange(len(total)) % 4 == 1, np.nan, total), [np.nan] * 9)
    fit = fit_isps(gappy, np.full(len(gappy), np.nan), np.full(len(gappy), np.nan))
    assert fit.regression.size == pytest.approx(fit_isps(total).regression.size, rel=0.01)


def test_unchecked_growth_gives_no_size():
    with pytest.raises(ModelError, match="K has no upper limit"):
        fit_isps(np.exp(0.1 * np.arange(120)), window=(60, 110))


def test_short_bursts_fall_back_to_the_wave_before():
    first = simulated(days=120)
    lumps = np.tile([2e4] + [0] * 13, 6) * 1.04 ** np.arange(84)
    fit = fit_isps(np.append(first, first[-1] + np.cumsum(lumps)))
    assert "too short" in fit.training.notes[0]
    assert fit.regression.end < 121


@pytest.mark.parametrize("window", [(50, 40), (-9, -1), (500, 600), (50, 53)])
def test_windows_without_enough_days_are_declined(window):
    with pytest.raises(ModelError, match="fewer than 10 days"):
        fit_isps(simulated(), window=window)


def fits_on(jhu, when):
    data = jhu.until(when)
    for region, *counts in zip(data.regions, data.totals, data.deaths, data.recovered, strict=True):
        try:
            yield region, fit_isps(*counts, population=region.population)
        except ModelError:
            yield region, None


@pytest.mark.parametrize(("when", "share"), [(date(2020, 8, 15), 0.69), (date(2021, 11, 15), 0.91)])
def test_most_countries_fit_and_every_fallback_is_told(jhu, when, share):
    fits = [fit for region, fit in fits_on(jhu, when) if region.kind == "country"]
    assert np.mean([fit is not None for fit in fits]) == pytest.approx(share, abs=0.02)
    assert any(fit.regression.exponent_fixed for fit in filter(None, fits))
    assert any(fit.training.waves_back for fit in filter(None, fits))
    for fit in filter(None, fits):
        found = fit.regression
        assert 0 < found.exponent <= 1 and found.correlation >= 0.8 and found.dropped <= 0.2
        earlier_wave = found.end < len(fit.implied_size) - 1
        assert len(fit.training.notes) == found.exponent_fixed + earlier_wave
        assert not np.isinf(fit.implied_size).any()
        assert fit.scenario is None or np.isfinite(astuple(fit.scenario)[1:6]).all()
