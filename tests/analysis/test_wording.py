from dataclasses import replace
from datetime import date

import pytest

from analysis import wording
from analysis.replay import replay_region
from analysis.seasons import SeasonLevel
from analysis.series import select
from analysis.sources import sample
from analysis.status import Excess, Status, standings
from analysis.subject import Subject


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.26, "0.3"), (12_345, "12,300"), (999_700, "1 million"), (float("inf"), "–"), (None, "–")],
)
def test_estimates_do_not_look_exact(value, text):
    assert wording.rough(value) == text


def test_a_weak_alert_neither_sounds_sure_nor_shows_its_threshold():
    sure = standings(replay_region(select(sample(), "Second Wave"), 10, 1))[0]
    weak = replace(sure, total_rate=1.0021, chance_growing=0.52)
    assert wording.headline(sure) == "The epidemic is growing"
    assert wording.headline(weak) == "The epidemic appears to be growing"
    assert wording.total_rate(weak) == "1.002"


@pytest.fixture(scope="module")
def rising():
    """Under alert on 31 May 2020, with 1,500 in its newest period after 1,000."""
    standing = standings(replay_region(select(sample(), "Second Wave"), 10, 1))[0]
    figures = {"period_count": 1500.0, "period_change": 0.5, "surge_chance": 0.62, "excess": None}
    return replace(standing, **figures)


@pytest.mark.parametrize(
    ("subject", "sentence"),
    [
        (
            Subject(disease="rsv", measure="admissions", cadence="weekly"),
            "RSV admissions are growing: 1,500 in the week to 31 May 2020, up 50%.",
        ),
        (
            Subject(disease="measles", cadence="monthly"),
            "Measles cases are growing: 1,500 in May 2020, up 50%.",
        ),
        (Subject(measure="deaths", cadence="yearly"), "Deaths are growing: 1,500 in 2020, up 50%."),
        (
            Subject(unit="copies per litre"),
            "Rates are growing: 1,500 (copies per litre) in the week to 31 May 2020, up 50%.",
        ),
    ],
)
def test_a_summary_has_its_subjects_nouns_and_period(rising, subject, sentence):
    assert wording.summary(replace(rising, subject=subject)) == sentence


def test_an_old_summary_is_in_the_past_tense_with_its_level(rising):
    said = wording.summary(replace(rising, level=SeasonLevel.VERY_HIGH), past=True)
    assert said.startswith("COVID-19 cases were growing, at a very high level: 1,500 ")


def test_a_change_against_the_status_and_an_estimate_are_marked(rising):
    fallen = replace(rising, period_count=940.4, period_change=-0.06)
    assert wording.newest_count(fallen) == "about 940 cases in the last week, though down 6%"
    assert "no more than reports here often jump about" in wording.lag_clause(fallen)
    steep = replace(fallen, period_change=-0.4)
    assert wording.lag_clause(steep) == (
        "Γ lags, as it describes infections up to 21 May: "
        "it does not show yet that the newest week fell."
    )
    assert wording.newest_count(replace(fallen, holiday_dip=True)).endswith("in a holiday dip")


def test_counts_that_double_in_a_month_double_in_30_days(rising):
    monthly = replace(rising, subject=Subject(cadence="monthly"), period_change=1.0)
    assert wording.pace(monthly) == ("Doubling time", "30 days")


def test_a_rebound_from_a_holiday_gives_no_doubling_time(rising):
    rebound = replace(rising, after_holiday=True)
    assert wording.pace(rebound) == ("Doubling time", "Holiday effect")
    assert "rebound" in wording.lag_clause(rebound)
    assert wording.newest_count(rebound).endswith("up 50% from a holiday dip")


def test_a_handful_of_cases_gets_no_percentage(rising):
    few = replace(rising, status=Status.TOO_FEW_CASES, total_rate=None, period_change=1.0)
    assert wording.newest_count(replace(few, period_count=2)) == "2 cases in the last week"
    assert wording.change(replace(few, period_count=40)) == "+100%"


def test_each_concern_has_its_reason(rising):
    counted = "1,500 cases in the last week, up 50%; "
    assert wording.reason(rising) == counted + "62% chance of a surge."
    calm = replace(rising, surge_chance=0.1, since=date(2020, 5, 2))
    assert wording.reason(calm) == counted + "under alert since 2 May 2020."
    excess = Excess(rising.region, rising.known_on, rising.known_on, 12, 0.2, 28)
    assert wording.reason(replace(calm, excess=excess, small=True)) == (
        "12 cases in the last 4 weeks, where hardly any would be usual here."
    )
    assert wording.unusual_detail(replace(excess, expected=3.4, days=7)) == (
        "12 cases in the last week, where about 3 would be usual here."
    )


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0.0"), (0.004, "<0.01"), (0.123, "0.12"), (5.26, "5.3"), (255, "255")]
)
def test_a_rare_disease_is_told_from_none(value, text):
    assert wording.incidence(value) == text
