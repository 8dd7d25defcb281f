"""Known artefacts of the JHU archive, and what each must come to."""

from datetime import date, timedelta

import numpy as np
import pytest

from analysis.cases import cases
from analysis.forecast import forecast_region, median
from analysis.indicators import indicators
from analysis.replay import replay_region
from analysis.series import cut, select
from analysis.status import Status


@pytest.fixture
def at(jhu):
    return lambda name, when: select(cut(jhu, date.fromisoformat(when)), name)


def last_statuses(series, days=1):
    return set(replay_region(series, 10, 1).status[0, -days:].tolist())


def change_on(series, when):
    return next(c for c in cases(series).changes if str(c.day) == when and c.kind != "spread")


@pytest.mark.parametrize(("name", "when"), [("Spain", "2020-04-24"), ("France", "2021-05-20")])
def test_a_downward_revision_makes_no_recession_and_no_rebound(at, name, when):
    series = at(name, str(date.fromisoformat(when) + timedelta(days=25)))
    assert change_on(series, when).kind == "revision"
    assert np.nanmin(indicators(series, 10, True).daily_rate.values[-40:]) < 0
    rates = indicators(series, 10, False)
    assert np.nanmin(rates.daily_rate.values) >= 0
    assert np.nanmax(np.abs(np.diff(rates.total_rate.value.values[-38:]))) < 0.08
    assert not last_statuses(series, 26) & {Status.GROWING, Status.LIKELY_GROWING}


def test_a_backlog_raises_no_alert_and_no_forecast(at):
    series = at("Turkey", "2020-12-22")
    assert change_on(series, "2020-12-10").cases == pytest.approx(823_225 - 32_000, rel=0.01)
    assert Status.GROWING not in last_statuses(series)
    soon = at("Turkey", "2020-12-11")
    assert 20_000 < median(forecast_region(soon.dataset, soon.row).daily)[:14].mean() < 45_000


def test_a_backlog_at_the_start_of_a_wave_does_not_hide_it(at):
    series = at("South Africa", "2021-12-03")
    assert change_on(series, "2021-11-23").kind == "backlog"
    assert last_statuses(series) == {Status.GROWING}


def test_empty_weekends_leave_no_ripple(at):
    series = at("Switzerland", "2022-01-31")

    def ripple(raw):
        total_rate = indicators(series, 10, raw).total_rate.value.values[-38:-10]
        return np.abs(np.diff(total_rate, 2)).max()

    assert ripple(raw=False) < 0.02 < 0.2 < ripple(raw=True)
    assert last_statuses(series, 28) == {Status.GROWING}


def test_days_since_a_weekly_report_are_unknown_despite_territories(at):
    result = cases(at("United Kingdom", "2023-01-18"))
    assert result.reported.values[-1] > 0
    assert result.adjusted.newest()[0] == date(2023, 1, 12)
    assert result.changes[-1].kind == "pending"


@pytest.mark.parametrize(
    ("name", "when", "days", "expected"),
    [
        ("Nigeria", "2022-12-10", 5, Status.NO_RECENT_DATA),
        ("Tanzania", "2021-07-21", 420, Status.NO_RECENT_DATA),
        ("Grenada", "2020-12-01", 200, Status.TOO_FEW_CASES),
        ("Samoa", "2021-12-01", 600, Status.TOO_FEW_CASES),
    ],
)
def test_gaps_silence_and_few_cases(at, name, when, days, expected):
    assert last_statuses(at(name, when), days) == {expected}
