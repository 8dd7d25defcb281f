from dataclasses import replace

import pytest

from analysis import wording
from analysis.replay import replay_region
from analysis.series import select
from analysis.sources import sample
from analysis.status import standings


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
