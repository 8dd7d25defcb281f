"""Every figure of a verdict and a brief, against values worked out here from the counts."""

import math
import re
from dataclasses import replace
from datetime import date, timedelta
from statistics import NormalDist

import numpy as np
import pytest

from analysis.cases import cases
from analysis.forecast import LEVELS, Forecast, forecast_regions, median
from analysis.nowcast.result import LatePeriod, Nowcast
from analysis.regions import groups
from analysis.replay import replay_all, replay_region
from analysis.seasons import seasons_of
from analysis.series import Series
from analysis.status import Status, standings
from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject
from layouts.brief import outlook_and_caveats
from layouts.region.verdict import verdict
from tests.reading import key_figures_of, rows_of, text_of

START = date(2021, 1, 3)  # A Sunday, so that whole weeks end on Saturdays.
TOWN = Region("Town", "Town", population=2_500_000)


def series_of(counts, step=1, **subject):
    totals = np.full((1, len(counts) * step), np.nan)
    totals[0, step - 1 :: step] = np.cumsum(counts)
    if step == 7:
        subject |= {"cadence": "weekly", "week_ends_on": 5}
    dataset = Dataset("t", START, "T", (TOWN,), totals, summed=True, subject=Subject(**subject))
    return Series(dataset, 0)


def standing_of(series, delay=10):
    return standings(replay_region(series, delay, 1))[0]


def forecast_of(series, *medians):
    """Each quantile is the median times (½ + its level): the 80% band is 0.6 to 1.4 times it."""
    weekly = np.outer(medians, 0.5 + np.array(LEVELS))
    return Forecast("default", series.as_of, series.as_of, np.zeros((28, len(LEVELS))), weekly)


@pytest.fixture(scope="module")
def doubling():
    """Ten weeks, to 13 March, of cases that double in 14 days."""
    new = np.round(100 * 2 ** (np.arange(70) / 14))
    return new, series_of(new)


def test_the_figures_of_steady_growth(doubling):
    new, series = doubling
    standing, week = standing_of(series), new[-7:].sum()
    shown = verdict(standing, forecast_of(series, 25_000, 35_000, 50_000, 70_000))
    figures = key_figures_of(shown)
    # Γ = Δ·γ, where γ·(1/r + … + 1/r^Δ) = 1 at a daily factor r.
    total_rate = 10 / sum(2 ** (-day / 14) for day in range(1, 11))
    assert figures["Total infection rate Γ"][0] == f"{total_rate:.2f}" == "1.30"
    assert "pass it on to about 130." in text_of(shown)
    assert figures["Cases, week to 13 Mar"] == (
        f"{week:,.0f}",
        f"+41% in a week · {week / 25:.0f} per 100,000",
    )
    assert standing.weekly_per_100k == pytest.approx(week / 25)
    assert figures["Doubling time"][0] == "14 days"
    assert figures["Forecast, week to 27 Mar"] == ("35,000", "80%: 21,000 to 49,000")
    assert figures["Chance of a surge"][0] == f"{standing.surge_chance:.0%}"
    assert "lags" not in text_of(shown)
    assert "forecast, which" not in text_of(shown)


def test_the_time_in_a_status_counts_both_ends(doubling):
    standing = replace(standing_of(doubling[1]), since=date(2021, 3, 1))
    assert "since 1 Mar 2021 (13 days)" in text_of(verdict(standing, None))


def test_the_chance_of_growth_is_read_off_the_interval_that_is_shown():
    new = np.random.default_rng(1).poisson(30 * 1.004 ** np.arange(70))
    shown = verdict(standing_of(series_of(new)), None)
    value, interval = key_figures_of(shown)["Total infection rate Γ"]
    low, high = map(float, re.fullmatch(r"95%: (.+) to (.+)", interval).groups())
    assert math.sqrt(low * high) == pytest.approx(float(value), abs=0.01)
    # Chance alone, on the 13 days or so that Γ rests on.
    assert math.log(high / low) / 3.92 == pytest.approx(1 / math.sqrt(13 * 38), rel=0.35)
    chance = NormalDist(math.log(float(value)), math.log(high / low) / 3.92).cdf(0)
    said = int(re.search(r"more than 100 is (\d+)%", text_of(shown))[1])
    assert said == pytest.approx(100 * (1 - chance), abs=5)


def test_weekly_admissions_that_halve_in_three_weeks():
    series = series_of(np.round(32_000 * 0.5 ** (np.arange(10) / 3)), 7, measure="admissions")
    shown = verdict(standing_of(series, delay=4), None)
    figures = key_figures_of(shown)
    assert figures["Admissions, week to 13 Mar"] == ("4,000", "−21% in a week · 160 per 100,000")
    assert figures["Halving time"][0] == "21 days"
    total_rate = 4 / sum(2 ** (day / 21) for day in range(1, 5))
    assert figures["Total infection rate Γ"][0] == f"{total_rate:.2f}"
    assert "case" not in text_of(shown).lower()


@pytest.mark.parametrize(
    ("subject", "label", "remark"),
    [
        ({"measure": "detections", "per_head": False}, "Detections", "0% in a week"),
        ({"measure": "deaths"}, "Deaths", "0% in a week · 28.0 per 100,000"),
        ({"unit": "% positive"}, "Rate", "% positive · 0% in a week"),
    ],
)
def test_figures_per_head_are_given_only_where_they_mean_something(subject, label, remark):
    shown = verdict(standing_of(series_of([700] * 10, 7, **subject)), None)
    assert key_figures_of(shown)[f"{label}, week to 13 Mar"] == ("700", remark)


def test_the_level_is_set_against_earlier_peaks():
    season = 20 + 980 * np.exp(-(((np.arange(52) - 26) / 4) ** 2))
    series = series_of(np.concatenate([season, season, season, 0.7 * season[:27]]), 7)
    shown = verdict(standing_of(series), None, None, seasons_of(series))
    assert key_figures_of(shown)["Level"] == ("Medium", "70% of the usual peak (3 seasons)")
    assert "at a medium level" in text_of(shown)


def test_a_level_far_below_the_peaks_is_not_called_zero():
    season = 20 + 9980 * np.exp(-(((np.arange(52) - 26) / 4) ** 2))
    series = series_of(np.concatenate([season, season, season, season[:45]]), 7)
    shown = verdict(standing_of(series), None, None, seasons_of(series))
    assert key_figures_of(shown)["Level"][1].startswith("under 1% of the usual peak")


def test_late_reports_and_the_peak_are_put_in_words(doubling):
    series = doubling[1]
    late = (LatePeriod(series.as_of, 800, 1000, 912, 1234),)
    forecast = replace(
        forecast_of(series, 1, 1, 1, 1), peak_passed=0.853, peak_end=date(2021, 3, 6)
    )
    said = text_of(verdict(standing_of(series), forecast, Nowcast("releases", late, late)))
    assert "13 Mar is about 80% complete: 800 reported so far, and probably 912 to 1,230" in said
    assert "peak has passed is 85%; the highest so far was the week to 6 Mar" in said


def test_the_briefs_outlook_and_lag(doubling):
    series = doubling[1]
    forecast = forecast_of(series, 25_000, 35_000, 50_000, 5)
    shown = outlook_and_caveats(standing_of(series), cases(series), forecast, "")
    assert rows_of(shown) == [
        ["Week to", "Expected cases", "Four times in five"],
        ["20 Mar", "25,000", "15,000 to 35,000"],
        ["27 Mar", "35,000", "21,000 to 49,000"],
        ["3 Apr", "50,000", "30,000 to 70,000"],
        ["10 Apr", "5", "3 to 7"],
    ]
    assert "infections up to 3 Mar 2021" in text_of(shown)


@pytest.mark.parametrize(
    ("factors", "expected"),
    [
        ((1.2, 1.3, 1.35, 1.4), "the rise to slow"),
        ((2, 4, 8, 16), "the rise to quicken"),
        ((1.2, 1.3, 1.2, 1.0), "the rise to peak within four weeks"),
        ((1.1, 1.0, 1.0, 1.0), "the rise to end within two weeks"),
        ((0.9, 0.7, 0.6, 0.5), "the rise to turn into a fall"),
    ],
)
def test_a_forecast_that_leaves_the_present_pace_says_how(doubling, factors, expected):
    new, series = doubling
    forecast = forecast_of(series, *(new[-7:].sum() * np.array(factors)))
    assert f"expects {expected}." in text_of(verdict(standing_of(series), forecast))


@pytest.mark.parametrize(
    ("chance", "said"), [(0.1, "more"), (0.4, None), (0.52, "less"), (0.7, "less")]
)
def test_a_chance_of_a_surge_that_the_band_does_not_share_is_explained(doubling, chance, said):
    new, series = doubling
    # One and a half times the last week is then the forecast's 60th percentile.
    forecast = forecast_of(series, *[1.5 * new[-7:].sum() / 1.1] * 4)
    shown = text_of(verdict(replace(standing_of(series), surge_chance=chance), forecast))
    assert re.findall(r"makes one (\w+) likely", shown) == ([said] if said else [])


def verdicts_on(jhu, as_of, rows):
    forecasts = forecast_regions(jhu.until(as_of), rows)
    for row, standing in zip(rows, standings(replay_all(jhu, 10, 1, as_of), rows), strict=True):
        forecast = forecasts[row] if isinstance(forecasts[row], Forecast) else None
        yield standing, forecast, verdict(standing, forecast)


@pytest.mark.parametrize(
    ("name", "as_of", "pace", "clause"),
    [
        ("Belgium", date(2020, 10, 10), ("Doubling time", "7 days"), "rose faster than it implies"),
        ("Germany", date(2023, 3, 9), ("Halving time", "5 days"), "fell faster than it implies"),
        ("Israel", date(2020, 7, 18), ("Doubling time", "18 days"), "expects the rise to"),
    ],
)
def test_known_hard_days_have_one_pace_and_a_clause(jhu, name, as_of, pace, clause):
    row = [region.name for region in jhu.regions].index(name)
    ((_, _, shown),) = verdicts_on(jhu, as_of, [row])
    assert key_figures_of(shown)[pace[0]][0] == pace[1]
    assert clause in text_of(shown)


def test_no_country_on_any_date_tells_two_stories(jhu):
    paces = clauses = 0
    for weeks in range(0, 150, 19):
        as_of = date(2020, 4, 15) + timedelta(weeks=weeks, days=weeks % 7)
        for standing, forecast, shown in verdicts_on(jhu, as_of, groups(jhu)["country"]):
            said, figures = text_of(shown), key_figures_of(shown)
            assert not re.search(r"\b(nan|inf|None)\b", said)
            if standing.total_rate is None or not (standing.period_change or 0) > -1:
                continue
            factor, where = 1 + (standing.period_change or 0), (standing.region.name, as_of, said)
            pace = (figures.get("Doubling time") or figures["Halving time"])[0]
            explained = re.search("Γ lags|jump about|holiday", said)
            clauses += bool(explained)
            if pace.endswith(("day", "days")):
                paces += 1
                days = 7 * math.log(2) / math.log(factor)
                assert ("Doubling time" in figures) == (days > 0), where
                assert int(pace.split()[0]) == pytest.approx(max(1, abs(days)), abs=0.51), where
                if forecast:
                    ahead = (forecast.period_ends[-1] - standing.last_report).days
                    carried_on = standing.period_count * 2 ** (ahead / days)
                    if not 0.6 < median(forecast.periods)[-1] / carried_on < 1.6:
                        assert "The forecast" in said, where
            elif not 0.8 < factor < 1.25:
                assert explained, where
            grows = standing.status <= Status.LIKELY_GROWING
            declines = standing.status >= Status.LIKELY_DECLINING
            if (grows and factor < 0.95) or (declines and factor > 1.06):
                assert explained, where
    assert paces > 400
    assert clauses > 100
