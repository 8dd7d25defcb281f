from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data_cache.belgium import TOTALS
from models.errors import ModelError
from models.hit import project, reconstruct
from tests import belgium_table as printed
from tests.models.reports import daily_cases

BELGIUM = np.array(TOTALS, float)
MARCH_19 = 18


@pytest.fixture(scope="module")
def belgium():
    return reconstruct(np.diff(BELGIUM, prepend=0), 10)


def test_daily_rate_is_the_printed_column(belgium):
    expected = printed.DAILY_RATE[MARCH_19:82]
    assert belgium.daily_rate[MARCH_19:82] == pytest.approx(expected, abs=5.001e-4)
    assert belgium.daily_rate[:MARCH_19].mean() == pytest.approx(0.2425, abs=5e-5)


def test_total_rate_and_holders_in_belgium(belgium):
    days = [MARCH_19, 31, 56, 81]
    assert belgium.total_rate[days] == pytest.approx([2.3292, 1.1095, 0.5473, 0.8421], abs=5e-5)
    assert belgium.holders[days].tolist() == [7648, 13892, 5184, 2203]


def test_the_last_days_are_unknown(belgium):
    assert np.flatnonzero(np.isnan(belgium.total_rate)).tolist() == list(range(82, 92))
    assert np.flatnonzero(np.isnan(belgium.holders)).tolist() == list(range(83, 92))


def test_rate_is_zero_without_cases_and_unknown_without_holders():
    rates = reconstruct(np.array([0, 0, 0, 5, 5, 0.0]), 2).daily_rate
    np.testing.assert_array_equal(rates[:3], [0, np.nan, 1])


def test_a_start_in_mid_epidemic_leaves_the_first_total_rates_unknown():
    total_rate = reconstruct(np.full(40, 100.0), 10, from_zero=False).total_rate
    assert np.isnan(total_rate[:9]).all()
    assert total_rate[9:30] == pytest.approx(1)


def as_of_july(jhu, name):
    return reconstruct(daily_cases(jhu.until(date(2020, 7, 18)), name), 10)


def test_the_second_papers_countries(jhu):
    day = jhu.day_of(date(2020, 7, 8))
    holders = {
        "Germany": 3899, "Italy": 2011, "Israel": 15412, "Japan": 4048, "Spain": 8125,
        "Brazil": 375386, "US": 638396, "World": 2206138,
    }  # fmt: skip
    assert {name: as_of_july(jhu, name).holders[day] for name in holders} == holders
    for name, expected in {"Belgium": 1.611, "Japan": 1.575, "Sweden": 0.741}.items():
        assert as_of_july(jhu, name).total_rate[day] == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "expected"), [("Israel", date(2020, 5, 16)), ("Luxembourg", date(2020, 6, 1))]
)
def test_the_second_waves_begin(jhu, name, expected):
    above = as_of_july(jhu, name).total_rate > 1
    assert jhu.date_of(np.flatnonzero(above[1:] & ~above[:-1])[-1] + 1) == expected


def test_projection_meets_the_printed_totals_and_holders():
    totals = np.append(BELGIUM[:29], project(BELGIUM[:29], printed.PROJECTED_RATE[19:], 10))
    holders = reconstruct(np.diff(totals, prepend=0), 10).holders
    assert totals[:92] == pytest.approx(printed.PROJECTED_TOTAL, abs=0.5)
    assert holders[:92] == pytest.approx(printed.PROJECTED_HOLDERS, abs=0.5)


@given(st.integers(1, 21), st.lists(st.floats(0.01, 0.5), min_size=1, max_size=40))
def test_reconstruction_recovers_the_projected_rates(delay, rates):
    totals = np.append(BELGIUM[:29], project(BELGIUM[:29], rates, delay))
    new = np.diff(totals, prepend=0)
    found = reconstruct(new, delay).daily_rate[29 - delay : -delay]
    measurable = new[29:] > 1e-3
    assert found[measurable] == pytest.approx(np.array(rates)[measurable], rel=1e-5)


def test_projection_declines_unknown_totals():
    with pytest.raises(ModelError, match="last 10 days"):
        project(np.append(BELGIUM, np.nan), [0.1], 10)
