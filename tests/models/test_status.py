from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.artefacts import adjust
from models.signs import read_signs
from models.status import Evidence, Status, classify, crossings, gather, newest_rate, weigh
from tests.by_period import counts_by, on_reports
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


def by_period(values, cadence, delay=10, **subject):
    counts = counts_by(values, cadence, **subject)
    return on_reports(classify(gather(counts, delay)), counts)


@pytest.mark.parametrize(
    ("cadence", "days", "periods"), [("daily", 1, 300), ("weekly", 7, 60), ("monthly", 30, 30)]
)
@pytest.mark.parametrize("delay", [4, 22])
def test_flat_noise_of_any_size_is_seldom_under_alert(cadence, days, periods, delay):
    levels = np.repeat([2, 10, 20, 100, 5000], 8)[:, None]
    status = by_period(
        np.random.default_rng(0).poisson(levels * days, (40, periods)), cadence, delay
    )
    assert (status == Status.GROWING).reshape(5, -1).mean(axis=1).max() <= 0.03


def test_a_rise_within_chance_is_not_confirmed_whatever_the_network_says(monkeypatch):
    monkeypatch.setattr("models.signs.START_LEVEL", 0)
    monkeypatch.setattr("models.signs.END_LEVEL", 0)
    # The standard deviation of a week's difference from the mean of seven is 10.7.
    assert by_period([100] * 10 + [125], "weekly")[-1] == Status.LIKELY_GROWING
    assert by_period([100] * 10 + [135], "weekly")[-1] == Status.GROWING


def test_a_small_outbreak_does_not_stay_too_few_cases():
    status = by_period([1, 0, 2, 1, 1, 0, 1, 2, 1, 1, 2, 3, 5, 8, 13, 19, 29, 43], "weekly")
    assert status[-1] == Status.GROWING
    assert set(status[:14]) == {Status.TOO_FEW_CASES}


@pytest.mark.parametrize(
    ("cadence", "values", "expected"),
    [
        ("monthly", [58, 179, 484, 936], {Status.GROWING}),
        ("monthly", [4, 2, 5, 3, 6, 2, 3, 40, 38, 1900], {Status.GROWING}),
        ("monthly", [600, 400, 550, 450, 1000, 2000, 4000], {Status.GROWING}),
        ("monthly", [33e3, 32e3, 35e3, 16e3, 8e3], {Status.DECLINING, Status.LIKELY_DECLINING}),
        ("monthly", [60, 62, 58, 61, 60, 62], {Status.STABLE}),
        ("monthly", [40, 42, 38, 41, 40, 42], {Status.TOO_FEW_CASES}),
        ("yearly", [100, 110, 100, 200, 400, 900], {Status.GROWING}),
        ("yearly", [900, 1000, 950, 1000, 500], {Status.DECLINING, Status.LIKELY_DECLINING}),
    ],
)
def test_long_periods_are_judged_by_their_own_counts(cadence, values, expected):
    assert by_period(values, cadence)[-1] in expected


@pytest.mark.parametrize(
    ("cadence", "days"), [("daily", 14), ("weekly", 21), ("monthly", 92), ("yearly", 732)]
)
def test_a_report_goes_stale_by_its_cadence(cadence, days):
    status = classify(gather(counts_by([700] * 40, cadence, silence=days + 1), 10))[0]
    assert status[-2:].tolist() == [Status.STABLE, Status.NO_RECENT_DATA]


def test_days_left_out_as_incomplete_are_not_silence():
    counts = counts_by([100] * 60, "daily", incomplete_days=21)
    assert classify(gather(counts, 10))[0, -1] == Status.STABLE


@pytest.mark.parametrize("size", [1e-6, 0.3, 1e7])
def test_a_rate_is_judged_whatever_its_size(size):
    values = size * np.cumprod([1] * 10 + [1.2] * 6 + [0.8] * 6)
    status = by_period(values, "weekly", unit="%")
    assert status[[9, 15, 21]].tolist() == [Status.STABLE, Status.GROWING, Status.DECLINING]


def known(rates, **fields):
    rates = np.array(rates, float)
    given = {"risen": False, "error": 0.01, "weekly_cases": 500.0, "age": 0} | fields
    return Evidence(rates, **{name: np.broadcast_to(v, rates.shape) for name, v in given.items()})


def test_an_alert_lasts_from_its_confirmation_until_the_rise_is_over():
    rates = [1.1, 1.1, 1.1, 1.1, 1.1, 1.1, 0.99, 1.1]
    day = np.arange(8)
    evidence = known(rates, risen=np.isin(day, [1, 5, 6]), faded=day == 3)
    assert np.flatnonzero(classify(evidence) == Status.GROWING).tolist() == [1, 2, 5]
    assert np.flatnonzero(classify(evidence, latched=True) == Status.GROWING).tolist() == [
        0,
        1,
        2,
        5,
    ]


def test_a_holiday_dip_or_an_unsure_nowcast_is_no_decline():
    assert classify(known([0.85])) == Status.DECLINING
    assert classify(known([0.85], holiday_dip=True)) == Status.STABLE
    assert classify(known([0.85], late_error=0.15)) == Status.STABLE
    assert classify(known([0.85], late_error=0.08)) == Status.DECLINING


def test_a_rise_that_rests_on_an_unsure_nowcast_is_not_confirmed():
    counts = counts_by([300] * 12 + [420], "weekly")
    unsure = replace(counts, log_error=np.where(counts.new > 50, 0.3, 0))
    assert gather(counts, 10).risen[0, -1]
    assert not gather(unsure, 10).risen[0, -1]


@pytest.mark.parametrize(("cadence", "periods"), [("daily", 900), ("weekly", 200), ("monthly", 70)])
@settings(max_examples=6, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.floats(0.3, 0.99))
def test_evidence_is_the_same_from_a_cut_and_for_the_last_days_alone(cadence, periods, seed, share):
    random = np.random.default_rng(seed)
    mean = np.exp(np.cumsum(random.normal(0, 0.25, (3, periods)), axis=1).clip(-3, 8))
    values = np.where(random.random(mean.shape) < 0.03, np.nan, random.poisson(mean))
    counts = counts_by(values, cadence)
    day = int(share * counts.new.shape[1])
    whole = gather(counts, 10)
    before, after = gather(counts_by(values, cadence, days=day), 10), gather(counts, 10, day)
    for name, part in vars(whole).items():
        np.testing.assert_array_equal(getattr(before, name), part[:, :day], err_msg=name)
        np.testing.assert_allclose(getattr(after, name), part[:, day:], rtol=1e-6, err_msg=name)


@pytest.fixture
def no_learned_start(monkeypatch):
    monkeypatch.setattr("models.signs.START_LEVEL", 2)


@pytest.mark.usefixtures("no_learned_start")
def test_a_sustained_rise_and_a_large_certain_one_need_no_learning():
    assert by_period([5] * 20 + [10, 20, 40], "weekly")[-1] == Status.GROWING
    assert by_period([5] * 20 + [20, 22, 40], "weekly")[-1] != Status.GROWING
    assert by_period([5000] * 20 + [5800], "weekly", 4)[-1] == Status.GROWING
    assert by_period([5000] * 20 + [5700], "weekly", 4)[-1] != Status.GROWING


@pytest.mark.usefixtures("no_learned_start")
def test_a_start_must_survive_the_nowcasts_error_in_the_rate():
    counts = counts_by([500] * 20 + [700, 1000, 1400], "weekly")
    signs = read_signs(counts)
    unsure = replace(counts, log_error=np.where(counts.new > 150, 0.6, 0))
    assert weigh(signs, newest_rate(counts, 4)).risen[0, -1]
    assert not weigh(signs, newest_rate(unsure, 4)).risen[0, -1]


def test_an_alert_ends_before_the_lagging_rate_once_counts_collapse():
    evidence = gather(counts_by(500 * np.cumprod([1] * 60 + [1.1] * 30 + [0.85] * 20), "daily"), 20)
    ended = crossings(classify(evidence))[1]
    assert ended.sum() == 1 and evidence.total_rate[ended] > 1.2


def test_a_noisy_flat_rate_is_seldom_under_alert():
    values = np.random.default_rng(0).gamma(6, 0.1, (30, 60))
    assert (by_period(values, "weekly", unit="%") == Status.GROWING).mean() < 0.1


@pytest.mark.parametrize(("cadence", "added", "reported"), [("daily", 30, 670), ("weekly", 30, 70)])
def test_the_week_as_reported_leaves_out_the_nowcast(cadence, added, reported):
    counts = counts_by([100] * 30, cadence)
    late = np.zeros(counts.new.shape)
    late[0, -1] = added
    assert gather(replace(counts, late=late), 10).weekly_reported[0, -1] == pytest.approx(reported)
