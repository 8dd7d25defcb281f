from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from analysis.board import board
from analysis.overview import cards
from analysis.overview.cards import Currency, source_cards
from analysis.overview.curve import year_curve
from analysis.overview.glance import glance
from analysis.series import Series
from analysis.sources import SourceState, sample, seasonal_sample
from analysis.subject import Subject, with_defaults
from layouts.overview.page import overview
from tests.counts import START, dataset_of
from tests.reading import text_of

RISING = np.round(100 * 1.05 ** np.arange(70))
DATA = dataset_of(North=RISING, South=np.full(70, 500))


def state(name, dataset=DATA, failure=None, **more):
    return SourceState(name, name.title(), dataset, failure, **more)


def shown(listing, days_later=0):
    found = source_cards(listing, DATA.end + timedelta(days=days_later))
    return [(card.source.name, card.currency) for card in found]


def test_old_and_closed_sources_go_last_and_say_so():
    listing = [
        state("broken", None, "It answered HTTP 500."),
        state("closed", subject=Subject(archived=True)),
        state("old", DATA.until(DATA.end - timedelta(days=20))),
        state("fresh"),
        state("coming", None, downloading=True),
        state("sample", sample()),
    ]
    assert shown(listing, 3) == [
        ("fresh", Currency.CURRENT),
        ("coming", Currency.CURRENT),
        ("old", Currency.STALE),
        ("closed", Currency.ARCHIVED),
        ("broken", Currency.ABSENT),
    ]
    said = text_of(overview(source_cards(listing, DATA.end + timedelta(days=3)), None))
    for words in ("14 Mar 2021, 3 days ago", "Out of date: 23 days old", "Archived", "HTTP 500"):
        assert words in said


def test_age_is_judged_by_cadence_and_on_the_date_shown():
    weekly = state("weekly", subject=Subject(cadence="weekly"))
    assert shown([state("daily"), weekly], 18) == [
        ("weekly", Currency.CURRENT),
        ("daily", Currency.STALE),
    ]
    closed = state("closed", subject=Subject(archived=True))
    assert shown([closed], -5) == [("closed", Currency.CURRENT)]
    assert shown([closed], -500) == [("closed", Currency.ABSENT)]


def test_samples_stand_in_only_while_there_is_nothing_else():
    listing = [state("broken", None, "No network."), state("sample", sample())]
    assert shown(listing) == [("sample", Currency.SAMPLE), ("broken", Currency.ABSENT)]


def test_a_fault_in_one_source_leaves_the_others(monkeypatch):
    odd = replace(DATA, title="Odd")
    monkeypatch.setattr(
        cards, "glance", lambda data, *more: 1 / 0 if data is odd else glance(data, *more)
    )
    assert shown([state("odd", odd), state("fine")]) == [
        ("fine", Currency.CURRENT),
        ("odd", Currency.ABSENT),
    ]


def test_a_source_without_a_total_is_summed_up_by_its_regions():
    said = text_of(overview(source_cards([state("own")], DATA.end), None))
    assert "On 14 Mar 2021, cases were growing in 1 of the 2 regions with recent data." in said
    assert f"North ▲ growing {RISING[-7:].sum():,.0f} cases in the last week" in said.replace(
        "unusual ", ""
    )


@pytest.mark.parametrize("weeks_back", [0, 20])
def test_a_card_says_what_the_watchboard_does(weeks_back):
    whole = seasonal_sample()
    as_of = whole.end - timedelta(weeks=weeks_back)
    query = with_defaults(whole, {"as_of": str(as_of)})
    found, full = glance(whole, as_of), board(whole, query)

    def gist(standing):
        return standing.region, standing.status, standing.period_count, standing.surge_chance

    assert gist(found.total) == gist(board(whole, query | {"group": "aggregate"}).standings[0])
    assert list(map(gist, found.leading)) == list(map(gist, full.leading[:3]))
    assert found.alerts == sum(each.status.label == "growing" for each in full.standings)


def test_the_curve_sets_each_week_beside_the_same_week_of_earlier_years():
    days = np.arange(2 * 364 + 140)
    curve = year_curve(Series(dataset_of(Town=100 + days // 7), 0))
    assert curve.first == START + timedelta(days=len(days) - 1 - 273)
    # The last week is number 123, so it has 7 × (100 + 123) cases.
    assert curve.newest[-1] == (273, 7 * 223)
    assert [dict(year)[273] for year in curve.earlier] == [7 * 171, 7 * 119]
    assert curve.earlier[0][-1] == (364, 7 * 184)
