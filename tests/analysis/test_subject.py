from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.indicators import indicators
from analysis.series import Series
from analysis.subject import Subject, viewed, with_defaults, words
from tests.counts import START, dataset_of

FLAT = dataset_of(A=[100] * 60)


def newest_holders(dataset):
    return indicators(Series(dataset, 0), 10, True).holders.value.newest()[1]


def test_results_follow_the_content_and_not_the_key():
    assert newest_holders(FLAT) == 1000
    assert newest_holders(replace(FLAT, totals=3 * FLAT.totals)) == 3000
    past = FLAT.until(START + timedelta(40))
    assert newest_holders(past) == 1000
    assert newest_holders(replace(past, totals=2 * past.totals)) == 2000


def test_a_cut_that_is_extended_again_is_not_the_uncut_data():
    early, late = START + timedelta(30), START + timedelta(50)
    assert FLAT.until(early).until(late).identity != FLAT.until(late).identity
    assert FLAT.until(late).until(early).identity == FLAT.until(early).identity


def test_deaths_are_a_view_with_results_of_their_own():
    both = replace(FLAT, deaths=FLAT.totals / 50)
    deaths = viewed(both, {"measure": "deaths"})
    assert (newest_holders(both), newest_holders(deaths)) == (1000, 20)
    assert words(deaths.subject).noun == "deaths"
    np.testing.assert_equal(viewed(deaths, {"measure": "deaths"}).totals, deaths.totals)


def test_a_source_is_never_shown_under_another_noun():
    admissions = replace(FLAT, subject=Subject(disease="influenza", measure="admissions"))
    with pytest.raises(InputError, match=r"has no deaths.*must be admissions"):
        viewed(admissions, {"measure": "deaths"})
    assert words(viewed(FLAT, {"measure": "admissions"}).subject).noun == "admissions"


def test_the_disease_sets_what_the_query_does_not():
    own = replace(FLAT, subject=Subject(disease="cholera", delta=9, serial_mean=5, serial_sd=4))
    assert with_defaults(own, {})["delta"] == "9"
    query = with_defaults(viewed(own, {"disease": "influenza"}), {"serial_sd": "2"})
    assert (query["serial_mean"], query["serial_sd"]) == ("2.6", "2")
    assert with_defaults(FLAT, {})["delta"] == "10"
