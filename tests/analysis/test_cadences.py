"""Notes, fits and spans of series that are not daily counts."""

from datetime import date, timedelta

import numpy as np
import pytest

from analysis import isps, recurrence
from analysis.cases import cases
from analysis.delay import delay_from_switch
from analysis.indicators import indicators
from analysis.period import shown_period
from analysis.regimes import regimes
from analysis.rt import reproduction
from analysis.seasons import seasons_of
from analysis.series import Series
from models.errors import ModelError
from tests.periodic import series_of, waves

JULY = date(2012, 7, 1)
SEASONS = waves([3000, 4000, 3500, 5000])


def kinds(series):
    return [(c.kind, (c.day - c.first_day).days + 1) for c in cases(series).changes]


def test_plain_weeks_need_no_note_and_an_unfinished_one_is_not_overdue():
    dataset = series_of([700] * 6).dataset
    assert kinds(Series(dataset.until(dataset.end + timedelta(days=6)), 0)) == []
    assert kinds(Series(dataset.until(dataset.end + timedelta(days=7)), 0)) == [("pending", 7)]


def test_each_change_to_weekly_counts_is_noted_in_its_own_words():
    counts = [700, 700, 0, 700, 700, 0, 1400, 700, -50, 700, 700, 400]
    series = series_of(counts, first_end=date(2024, 10, 13), measure="admissions")
    expected = [("missed", 7), ("spread", 14), ("revision", 1), ("missed", 7), ("holiday", 7)]
    assert kinds(series) == expected
    assert cases(series).changes[1].reason.startswith("1,400 admissions spread over the 2 weeks")


def test_isps_fits_this_season_and_counts_from_its_start():
    series = series_of(SEASONS[:-18], first_end=JULY, disease="influenza")
    found = isps.implied_size(series, False)
    assert found.start == seasons_of(series).current.start <= found.window[0]
    assert found.fit.removal.rate == 0.25
    assert found.total.newest()[1] == pytest.approx(SEASONS[-52:-18].sum(), rel=0.02)
    alone = isps.implied_size(series_of(SEASONS[-52:-18], disease="influenza"), False)
    assert found.fit.regression.size == pytest.approx(alone.fit.regression.size, rel=0.05)


def test_isps_does_not_fall_back_on_last_season_but_fits_it_if_asked():
    series = series_of(SEASONS[:-44], first_end=JULY, disease="influenza")
    with pytest.raises(ModelError, match=r"season that began on .* 2015"):
        isps.implied_size(series, False)
    found = isps.implied_size(
        series, False, isps.Settings(start=date(2014, 10, 1), end=date(2015, 3, 1))
    )
    assert found.total.on(date(2015, 6, 1)) == pytest.approx(SEASONS[-104:-52].sum(), rel=0.02)


def test_the_recurrence_keeps_to_this_season():
    series = series_of(SEASONS[:-44], first_end=JULY)
    start = series.dataset.day_of(seasons_of(series).current.start)
    assert recurrence.current_window(series, False).start == start
    early = Series(series.dataset.until(series.dataset.date_of(start + 14)), 0)
    with pytest.raises(ModelError, match="days of this season"):
        recurrence.current_window(early, False)


def test_the_recurrence_finds_the_growth_of_weekly_counts():
    series = series_of(np.round(100 * 1.3 ** np.arange(12)))
    found = recurrence.fit(series, False, recurrence.Days(), "basic", 2)
    assert found.model.root**7 == pytest.approx(1.3, abs=0.01)


@pytest.mark.parametrize(
    "compute",
    [
        lambda series: isps.implied_size(series, False),
        lambda series: recurrence.current_window(series, False),
        lambda series: regimes(series, 4, False),
        lambda series: delay_from_switch(series, False, JULY),
    ],
)
def test_what_needs_counts_declines_a_rate(compute):
    with pytest.raises(ModelError, match="needs counts of people"):
        compute(series_of(SEASONS, first_end=JULY, unit="%"))


def test_a_rate_has_a_trend_but_no_holders_and_no_coris_rt():
    series = series_of(500 * 1.3 ** np.arange(12), unit="copies/ml")
    rates, others = indicators(series, 4, False), reproduction(series, False, {})
    assert rates.total_rate.value.newest()[1] > 1.05
    assert others.growth_rate.newest()[1] == pytest.approx(np.log(1.3) / 7)
    assert rates.holders.value.newest() is others.cori.value.newest() is None


@pytest.mark.parametrize(("cadence", "days"), [("daily", 91), ("weekly", 183), ("monthly", 365)])
def test_the_default_span_fits_the_cadence(cadence, days):
    dataset = series_of([10] * 400, cadence).dataset
    assert (dataset.end - shown_period(dataset, {}).first).days == days
    assert (dataset.end - shown_period(dataset, {"span": "3m"}).first).days == 91
