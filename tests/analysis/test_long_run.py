import pytest

from analysis.long_run import total_range
from analysis.series import select
from analysis.sources import sample
from analysis.what_ifs import hit_what_if
from models.hit import project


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
