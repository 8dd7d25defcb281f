"""A start from a region, for what is not daily COVID-19 cases."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import USER_ERRORS
from analysis.scenarios.board import Board
from analysis.scenarios.comparison import compare
from analysis.series import Series
from analysis.subject import Subject, with_defaults
from layouts.scenarios.results import notes
from tests.counts import dataset_of
from tests.reading import text_of


def comparison_of(**subject):
    dataset = replace(dataset_of(Town=100 * 1.03 ** np.arange(70)), subject=Subject(**subject))
    return compare(
        Board({"region": "Town", "delta": with_defaults(dataset, {})["delta"]}), Series(dataset, 0)
    )


def test_the_infectious_period_follows_the_disease_and_admissions_get_a_warning():
    comparison = comparison_of(disease="influenza", measure="admissions")
    assert {entry.run.scenario.duration for entry in comparison.entries} == {4}
    assert "This source counts admissions" in text_of(notes(comparison))
    assert "This source counts" not in text_of(notes(comparison_of()))


def test_a_rate_is_declined():
    with pytest.raises(USER_ERRORS, match="needs counts of people"):
        comparison_of(unit="per 100,000")
