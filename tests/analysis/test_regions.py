import pytest

from analysis.errors import UnknownRegionError
from analysis.regions import find, groups
from analysis.sources import sample


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("us", "United States"),
        ("KOREA, SOUTH", "South Korea"),
        ("Taiwan*", "Taiwan"),
        ("burma", "Myanmar"),
        ("bel", "Belgium"),
        ("ontario", "Ontario, Canada"),
    ],
)
def test_any_spelling_finds_its_region(jhu, spelling, name):
    assert jhu.regions[find(jhu, spelling)].name == name


def test_a_near_miss_gets_suggestions(jhu):
    with pytest.raises(UnknownRegionError, match="Did you mean Belgium"):
        find(jhu, "Belgum")


def test_simulated_regions_are_never_grouped_with_real_ones():
    named = {
        kind: [sample().regions[row].name for row in rows]
        for kind, rows in groups(sample()).items()
    }
    assert named.pop("country") == ["Belgium"]
    assert list(named) == ["simulated"]
    assert all(name.endswith("(simulated)") for name in named["simulated"])
