import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.artefacts import adjust
from models.status import Status, classify, crossings, gather
from tests.counts import messy_totals, reported_on


def statuses(totals, threshold=1.0):
    return classify(gather(adjust(totals, summed=True), 10), threshold)


def growing_by(factor, days=70, level=1000):
    return np.cumsum(level * factor ** np.arange(days, dtype=float))


@pytest.mark.parametrize(
    ("factor", "level", "expected"),
    [
        (1.03, 1000, Status.GROWING),
        (1, 1000, Status.STABLE),
        (0.97, 9000, Status.DECLINING),
        (1, 3, Status.TOO_FEW_CASES),
    ],
)
def test_steady_epidemics(factor, level, expected):
    assert statuses(growing_by(factor, level=level))[-1] == expected


@pytest.mark.parametrize("weekdays", [[6], [0, 1, 2, 3, 4]])
def test_the_reporting_week_does_not_show_in_the_status(weekdays):
    assert set(statuses(reported_on(weekdays, np.full(120, 500)))[40:]) == {Status.STABLE}


def test_a_higher_threshold_moves_the_alert_alone():
    assert statuses(growing_by(1.03), threshold=1.3)[-1] == Status.LIKELY_GROWING


def test_silence_is_not_decline_and_not_a_crossing():
    status = statuses(np.pad(growing_by(1.03), (0, 20), mode="edge"))
    assert status[-7] == Status.GROWING
    assert set(status[-6:]) == {Status.NO_RECENT_DATA}
    assert not crossings(status)[1].any()


def test_a_wave_crosses_once_each_way():
    daily = 500 * np.cumprod([1] * 40 + [1.05] * 40 + [0.95] * 40)
    up, down = map(np.flatnonzero, crossings(statuses(np.cumsum(daily))))
    assert len(up) == len(down) == 1
    assert 40 < up[0] < 48 and 80 < down[0] < 95


@given(messy_totals, st.sampled_from([1.0, 1.2]))
def test_the_status_never_contradicts_the_rate(totals, threshold):
    evidence = gather(adjust(totals), 10)
    status, rate = classify(evidence, threshold), evidence.total_rate
    assert (rate[status == Status.GROWING] > threshold).all()
    assert (rate[status == Status.LIKELY_GROWING] > 1).all()
    assert (np.abs(rate[status == Status.STABLE] - 1) <= 0.0501).all()
    assert (rate[np.isin(status, [Status.DECLINING, Status.LIKELY_DECLINING])] < 1).all()


@given(messy_totals, st.data())
def test_a_days_status_needs_no_later_report(totals, data):
    days = data.draw(st.integers(1, len(totals)))
    assert statuses(totals[:days]).tolist() == statuses(totals)[:days].tolist()
