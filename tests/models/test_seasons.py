from datetime import date, timedelta
from statistics import fmean, stdev

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from analysis.seasons import SeasonLevel, seasons_of
from analysis.series import Series
from models.seasons import levels, standing_level
from models.seasons.thresholds import moving_epidemic
from tests.periodic import series_of, waves

JULY, JANUARY = date(2012, 7, 1), date(2012, 1, 1)


def at_last_peak(peaks, first_end=JULY, **subject):
    return series_of(waves(peaks)[:-25], first_end=first_end, **subject)


def test_mem_agrees_with_a_calculation_by_hand():
    before, epidemic = [2, 9, 4, 12, 7, 15, 20, 1], [90, 200, 400, 310, 260, 150, 80]
    sizes = (1, 2, 0.5, 1.5, 3)
    seasons = np.outer(sizes, [*before, *epidemic, 35, *[3] * 36])
    # Five seasons give six weeks each.
    logs = [np.log(size * week) for size in sizes for week in sorted(epidemic)[-6:]]
    early = [size * week for size in sizes for week in sorted(before)[-6:]]
    intensity = [np.exp(fmean(logs) + z * stdev(logs)) for z in (-0.253, 1.282, 1.96)]
    expected = [fmean(early) + 1.645 * stdev(early), *intensity]
    assert_allclose(moving_epidemic(seasons[None])[0], expected)
    with_gap = np.insert(seasons, 2, np.nan, axis=0)
    assert_allclose(moving_epidemic(with_gap[None])[0], expected)


@pytest.mark.parametrize(
    ("peak", "level"),
    [(20, "baseline"), (400, "low"), (950, "medium"), (1250, "high"), (2500, "very high")],
)
def test_mem_gives_each_level(peak, level):
    found = seasons_of(at_last_peak([800, 1000, 1200, 900, 1100, peak]))
    assert (found.method, found.seasons_counted, found.level.label) == ("MEM", 5, level)


@pytest.mark.parametrize(
    ("peak", "level"),
    [(80, "baseline"), (450, "low"), (950, "medium"), (1300, "high"), (1500, "very high")],
)
def test_few_seasons_give_a_plain_comparison(peak, level):
    found = seasons_of(at_last_peak([800, 1400, 1000, peak]))
    assert (found.method, found.level.label) == ("plain", level)
    assert found.bounds == pytest.approx((100, 500, 1000, 1400), rel=0.02)
    assert found.usual_now == pytest.approx(1000, rel=0.03)


@pytest.mark.parametrize(("first_end", "label"), [(JULY, "2015/16"), (JANUARY, "2015")])
def test_a_season_starts_half_a_year_from_its_peak_in_either_hemisphere(first_end, label):
    current = seasons_of(at_last_peak([1000] * 4, first_end)).current
    assert current.label == label
    assert abs(current.start - first_end.replace(year=2015)) < timedelta(days=15)


def test_a_season_that_never_came_sets_no_level():
    found = seasons_of(at_last_peak([1000, 900, 10, 1100, 600]))
    assert [season.counted for season in found.earlier[-4:]] == [True, True, False, True]
    assert found.typical_peak == pytest.approx(1000, rel=0.02)


@pytest.mark.parametrize(
    "counts",
    [
        np.random.default_rng(0).poisson(500, 400),
        np.round(10 * 1.02 ** np.arange(400)),
        np.round(500 + 480 * np.sin(np.arange(400) * 2 * np.pi / 26.09)),
        waves([1000, 1000])[:-25],
        waves([4] * 6, background=0),
        waves([200, 300, 5000, 400])[:-25],
    ],
    ids=["flat", "growing", "two waves a year", "one season", "a few cases", "one dwarfs"],
)
def test_other_series_have_no_level(counts):
    found = seasons_of(series_of(counts, first_end=JULY))
    assert (found.level, found.method) == (SeasonLevel.UNKNOWN, None) and found.reason


def test_days_months_and_rates_agree_with_weeks():
    weekly = waves([800, 1000, 1200, 2500], width=6)[:-25]
    daily = series_of(np.repeat(weekly / 7, 7), "daily", JULY)
    months = np.diff(
        daily.totals[series_of([1] * 42, "monthly", JULY).calendar.ends + 30], prepend=0
    )
    others = (
        daily,
        series_of(months, "monthly", JULY),
        series_of(weekly / 1e4, "weekly", JULY, unit="%"),
    )
    for series, typical in zip(others, (1005, 1005 * 30.44 / 7, 0.1005), strict=True):
        found = seasons_of(series)
        assert found.level is SeasonLevel.VERY_HIGH
        assert found.typical_peak == pytest.approx(typical, rel=0.08)


def test_an_old_report_has_no_level():
    dataset = at_last_peak([1000] * 4).dataset
    assert not levels(Series(dataset.until(dataset.end + timedelta(weeks=5)), 0).counts)[-1]


@pytest.mark.parametrize(("cadence", "repeats"), [("weekly", 1), ("daily", 7)])
def test_each_days_level_is_the_one_known_on_that_day(cadence, repeats):
    random = np.random.default_rng(3)
    means = np.repeat(waves(random.uniform(500, 2000, 7)), repeats)
    series = series_of(random.poisson(means) * (random.random(len(means)) > 0.05), cadence, JULY)
    whole = levels(series.counts)
    assert len(set(whole)) >= 5
    assert_array_equal(levels(series.counts, 1500), whole[1500:])
    for day in range(600, series.dataset.days, 23):
        then = Series(series.dataset.until(series.dataset.date_of(day)), 0)
        assert seasons_of(then).level == whole[day], day


@pytest.mark.parametrize("peak_week", [12, 38])
def test_the_start_follows_the_peak_wherever_the_series_begins(peak_week):
    series = series_of(waves([1000] * 5, peak_week)[: 209 + peak_week], first_end=JULY)
    assert abs((series.as_of - seasons_of(series).current.start).days - 182) < 15


def test_a_holiday_dip_does_not_lower_the_level():
    counts = waves([1000, 1000, 1000, 2000])[:183]
    counts[-1] = 700
    series = series_of(counts, first_end=JULY)
    assert series.as_of == date(2015, 12, 27)
    assert seasons_of(series).level is SeasonLevel.VERY_HIGH
    assert standing_level(series.counts, np.array([-1])) * 7 == pytest.approx(counts[-2])
