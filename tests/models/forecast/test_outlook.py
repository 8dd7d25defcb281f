import numpy as np
import pytest

from models.artefacts import adjust
from models.errors import ModelError
from models.forecast.outlook import check_forecastable, no_change_outlook


def test_no_change_repeats_the_last_week_with_its_weekday_pattern():
    week = np.array([400.0, 1000, 1400, 1200, 1100, 1100, 800])
    outlook = no_change_outlook(adjust(np.cumsum(np.tile(week, 10))[None]))
    assert outlook.daily[0, :14] == pytest.approx(np.tile(week, 2), abs=70)
    assert outlook.daily[0, :7].sum() == pytest.approx(week.sum())
    assert outlook.offsets == pytest.approx(-outlook.offsets[..., ::-1])


@pytest.mark.parametrize(
    ("new", "last_report", "reason"),
    [
        (np.full(30, np.nan), -1, "no report"),
        (np.append(np.ones(30), np.full(21, np.nan)), 29, "21 days old"),
        (np.full(13, 100.0), 12, "needs 14 days of counts, and this series has 13"),
        (np.append(np.full(30, 100.0), np.full(28, 1 / 7)), 57, "too few cases to forecast: 4"),
    ],
)
def test_old_or_thin_data_is_declined_with_the_reason(new, last_report, reason):
    with pytest.raises(ModelError, match=reason):
        check_forecastable(new, last_report)
