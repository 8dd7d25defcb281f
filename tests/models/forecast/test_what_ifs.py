import numpy as np
import pytest

from models.errors import ModelError
from models.forecast.what_ifs import hit_path, path_outlook, recurrence_path
from models.limits import MOST_CASES


@pytest.mark.parametrize("project", [hit_path, recurrence_path])
@pytest.mark.parametrize("factor", [0.97, 1.0, 1.04])
def test_exponential_cases_are_continued(project, factor):
    new = 1000 * factor ** np.arange(88)
    assert project(new[:60])[:28] == pytest.approx(new[60:], rel=0.02)


@pytest.mark.parametrize("project", [hit_path, recurrence_path])
def test_an_explosion_stops_short_of_overflow(project):
    assert path_outlook(project(1e6 * 1.5 ** np.arange(20))).daily.max() == MOST_CASES


@pytest.mark.parametrize(
    ("new", "reason"), [(np.ones(16), "17 days"), (np.append(np.zeros(20), 9), "holders")]
)
def test_hit_says_what_it_lacks(new, reason):
    with pytest.raises(ModelError, match=reason):
        hit_path(new)
