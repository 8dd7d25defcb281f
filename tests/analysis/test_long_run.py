import pytest

from analysis.long_run import total_range
from analysis.series import Series, select
from analysis.sources import sample
from analysis.what_ifs import hit_what_if
from models.hit import project
from tests.by_period import dataset_by


@pytest.mark.parametrize("rate", [0.03, 0.1, 0.2])
@pytest.mark.parametrize("starts_in", [-21, 0, 21])
def test_the_projection_stays_within_the_bounds(rate, starts_in):
    belgium = select(sample(), "Belgium")
    what_if = hit_what_if(belgium, 10, True, rate, starts_in)
    day, least, most = total_range(belgium, 10, True, what_if)
    waiting = max(0, starts_in + 9)
    path = project(belgium.totals, [what_if.current_rate] * waiting + [rate] * 28, 10)
    assert (day - belgium.as_of).days == len(path)
    assert belgium.totals[-1] <= least <= path[-1] <= most


def test_the_total_leads_from_the_reported_one_to_the_final_one():
    weeks = [700] * 34 + [300] + [700] * 8  # The low week ends on 30 December.
    series = Series(dataset_by(weeks, "weekly"), 0)
    what_if = hit_what_if(series, 5, False, 0.02, -21)
    _, least, most = total_range(series, 5, False, what_if)
    assert sum(weeks) <= least <= what_if.long_run.final_size < sum(weeks) + 50
    assert most < sum(weeks) + 400
