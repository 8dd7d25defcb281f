from datetime import date

import numpy as np
import pytest

from models.errors import ModelError
from models.recurrence import fit_basic, fit_periodic, fit_two_phase, moving_average, select_window
from tests.models.reports import daily_cases

DAYS = np.arange(90)


def by_equation_35(a, b):
    x = [100.0 + 10 * day for day in range(8)]
    for n in range(7, len(a) - 1):
        x.append(b[n + 1] * ((1 - b[n]) / b[n] * x[n] + a[n - 7] / b[n - 7] * x[n - 7]))
    return select_window(np.array(x), 0)


def cycle(amplitude, period, offset):
    return 1 + amplitude * np.sin(2 * np.pi * (DAYS - offset) / period)


def test_known_cycles_are_recovered():
    fit = fit_periodic(by_equation_35(0.2 * cycle(0.3, 7, 1), 0.25 * cycle(0.4, 6.8, 3)), horizon=9)
    found = fit.isolation_cycle
    assert (fit.model.infection_rate, fit.model.isolation_rate) == pytest.approx((0.2, 0.25), 1e-3)
    assert (found.amplitude, found.period, found.offset) == pytest.approx((0.4, 6.8, 3), 1e-3)
    assert fit.infection_cycle.amplitude == pytest.approx(0.3, 1e-2)
    assert len(fit.curve.daily) == len(fit.isolation_rates) == 99


def test_a_known_switch_is_recovered():
    window = by_equation_35(np.interp(DAYS, [32, 38], [0.7, 0.15]), 0.3 * cycle(0.3, 7, 2))
    fit = fit_two_phase(window)
    assert fit.switch.day == pytest.approx(35, abs=1)
    assert fit.switch.before.infection_rate == pytest.approx(0.7, rel=0.05)
    assert (fit.model.infection_rate, fit.model.isolation_rate) == pytest.approx((0.15, 0.3), 0.05)


def test_germanys_weekly_rhythm_beats_the_moving_average(jhu):
    days = jhu.day_of(date(2020, 3, 30)), jhu.day_of(date(2020, 6, 1))
    window = select_window(daily_cases(jhu, "Germany"), *days)
    fit = fit_periodic(window)
    assert fit.curve.daily_error < 0.6 * moving_average(window).daily_error
    assert fit.curve.daily.tolist() == fit_periodic(window).curve.daily.tolist()


@pytest.mark.parametrize(("name", "end"), [("Italy", 131), ("Sweden", 900), ("Fiji", 450)])
def test_richer_models_are_never_worse(jhu, name, end):
    window = select_window(daily_cases(jhu, name), end=end, phases=2)
    basic, periodic, two_phase = (
        fit(window).curve.objective for fit in (fit_basic, fit_periodic, fit_two_phase)
    )
    assert two_phase <= periodic + 1e-9 <= basic + 2e-9


@pytest.mark.parametrize(("days", "reason"), [(20, "at least 28 days"), (400, "at most 366")])
def test_windows_of_the_wrong_length_are_declined(days, reason):
    with pytest.raises(ModelError, match=reason):
        fit_two_phase(select_window(np.ones(days), 0))
