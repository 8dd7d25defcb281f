import numpy as np
import pytest

from models.artefacts import adjust
from models.forecast.outlook import OUTLOOK_DAYS, no_change_outlook
from models.forecast.scores import MEDIAN, interval
from models.forecast.totals import daily_quantiles, weekly_quantiles
from models.forecast.what_ifs import path_outlook
from tests.forecast_series import reported_on

SATURDAY = 97
DAILY, WORKDAYS, THURSDAYS = range(7), range(1, 6), [4]


@pytest.mark.parametrize("days_on", range(7))
@pytest.mark.parametrize(
    ("weekdays", "between"), [(DAILY, 0), (WORKDAYS, 0), (THURSDAYS, 0), (THURSDAYS, np.nan)]
)
def test_a_true_daily_path_adds_up_to_the_weeks_as_reported(weekdays, between, days_on):
    new = 1000 * 1.02 ** np.arange(200)
    known = adjust(reported_on(new, weekdays, between)[None, : SATURDAY + days_on + 1])
    future = new[known.last_report[0, -1] + 1 :][:OUTLOOK_DAYS]
    expected = np.diff(reported_on(new, weekdays)[SATURDAY::7])[:4]
    weeks = weekly_quantiles(path_outlook(future), known, SATURDAY)
    assert weeks[0, :, MEDIAN] == pytest.approx(expected)


def weeks_after(totals):
    known = adjust(totals[None])
    return weekly_quantiles(no_change_outlook(known), known, SATURDAY)[0]


def test_a_missed_report_may_double_the_first_week():
    totals = reported_on(np.full(SATURDAY + 1, 100.0), THURSDAYS)
    totals[-7:] = totals[-8]
    weeks = weeks_after(totals)
    lower, upper = interval(weeks[0], 80)
    assert lower < 700 and upper > 1400
    assert weeks[1:, MEDIAN] == pytest.approx(700)


def test_days_that_the_source_has_not_reached_are_not_added_to_the_first_week():
    totals = np.cumsum(np.full(SATURDAY + 1, 100.0))
    totals[-10:] = np.nan
    assert weeks_after(totals)[:, MEDIAN] == pytest.approx(700)


def test_the_first_week_narrows_as_its_days_are_reported():
    totals = np.cumsum(np.full(SATURDAY + 7, 100.0))
    first = np.array([weeks_after(totals[: SATURDAY + 1 + days])[0] for days in range(7)])
    assert (np.diff(first[:, -1] - first[:, 0]) < 0).all()
    assert (first[:, 0] >= 100 * np.arange(7)).all()


def test_a_noisy_day_is_less_certain_than_its_week():
    known = adjust(np.cumsum(np.random.default_rng(0).uniform(500, 1500, SATURDAY + 1))[None])
    outlook = no_change_outlook(known)
    day, week = daily_quantiles(outlook)[0, 10], weekly_quantiles(outlook, known, SATURDAY)[0, 1]
    assert day[-1] / day[0] > 1.2 * week[-1] / week[0]


def test_a_large_revision_does_not_collapse_the_first_week():
    totals = np.cumsum(np.full(SATURDAY + 2, 100.0))
    totals[-1] -= 5000
    assert weeks_after(totals)[0, MEDIAN] == pytest.approx(600)


@pytest.mark.parametrize(("skipped", "reaches_zero"), [([3], False), ([3, 6], True)])
def test_the_band_reaches_zero_where_weeks_are_often_skipped(skipped, reaches_zero):
    totals = reported_on(np.full(SATURDAY + 1, 100.0), THURSDAYS)
    for week in skipped:
        totals[7 * week : 7 * week + 11] = totals[7 * week]
    weeks = weeks_after(totals)
    assert ((interval(weeks, 95)[0] == 0) == reaches_zero).all()
    assert (interval(weeks, 80)[0] > 0).all()
