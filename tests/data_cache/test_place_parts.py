from dataclasses import replace

import numpy as np
import pandas as pd
import pycountry
import pytest

from analysis.regions import groups
from analysis.sources import sample
from data_cache.place_parts import placed
from data_cache.place_states import FEDERATIONS, GERMANY, UNITED_STATES
from data_cache.places import identify_all


def of(*names, totals=None):
    return placed(identify_all(names), totals)


@pytest.mark.parametrize("federation", FEDERATIONS)
def test_the_states_are_those_of_iso_3166(federation):
    iso = {s.code: s.name for s in pycountry.subdivisions.get(country_code=federation.letters)}
    own = {f"{federation.letters}-{state.letters}": state.name for state in federation.states}
    assert dict(own.items() - iso.items()).keys() <= {"US-VI"}
    assert iso.keys() - own.keys() <= {"US-UM"}


def test_the_populations_add_up_to_the_censuses():
    states = [state.thousands for state in UNITED_STATES.states if state.number < "60"]
    assert sum(states) == pytest.approx(331_449, abs=10)
    assert sum(state.thousands for state in GERMANY.states) == pytest.approx(82_720, abs=15)


def test_the_states_agree_with_jhus_table(shared):
    table = pd.read_csv(shared / "data/jhu/UID_ISO_FIPS_LookUp_Table.csv")
    table = table[table.Admin2.isna() & table.Country_Region.isin(["US", "Germany"])]
    listed = table.dropna(subset="Province_State").set_index("Province_State")
    states = [s for f in FEDERATIONS for s in f.states if s.name in listed.index]
    assert len(states) > 50
    for state in states:
        row = listed.loc[state.name]
        assert np.isnan(row.FIPS) or int(state.number) == row.FIPS
        assert state.thousands * 1000 == pytest.approx(row.Population, rel=0.15), state
        assert (state.latitude, state.longitude) == pytest.approx((row.Lat, row.Long_), abs=3.2), (
            state
        )


@pytest.mark.parametrize(
    ("spellings", "names", "codes"),
    [
        (("06", "48", "US"), ("California", "Texas", "United States"), ("06", "48", "US")),
        (
            ("CA", "TX", "NY", "US"),
            ("California", "Texas", "New York", "United States"),
            ("CA", "TX", "NY", "US"),
        ),
        (("Georgia", "texas", "US"), ("Georgia", "Texas", "United States"), ("13", "48", "US")),
        (("DE-BY", "DE-HB", "DE"), ("Bayern", "Bremen", "Germany"), ("DE-BY", "DE-HB", "DE")),
        (
            ("Bavaria", "Thueringen", "Deutschland"),
            ("Bayern", "Thüringen", "Germany"),
            ("09", "16", "DE"),
        ),
    ],
)
def test_states_get_names_places_and_their_total(spellings, names, codes):
    *parts, total = regions = of(*spellings)
    assert [(r.name, r.source_name, r.code) for r in regions] == list(
        zip(names, spellings, codes, strict=True)
    )
    assert (total.kind, total.parent) == ("aggregate", None)
    assert all(r.kind == "area" and r.parent == total.name and r.latitude for r in parts)
    assert total.population > sum(region.population for region in parts) > 0


def test_delaware_is_not_germany():
    assert [r.name for r in of("DE", "MD", "NJ", "NY")][:2] == ["Delaware", "Maryland"]


@pytest.mark.parametrize(
    "names",
    [
        ("CA", "DE", "IN", "AR"),
        ("Georgia", "Armenia", "US"),
        ("US", "Canada", "Mexico"),
        ("Georgia", "US"),
        ("US", "CA"),
        ("1", "2", "4", "5", "6"),
        tuple(map(str, range(1, 57))),
        ("New York", "Chicago", "Boston"),
        ("Washington",),
        ("Luxembourg", "Namur", "Hainaut", "Limburg"),
    ],
)
def test_other_places_are_left_alone(names):
    assert of(*names) == tuple(identify_all(names))


def test_a_country_among_its_provinces_is_their_total():
    kinds = [region.kind for region in of("Canada", "Ontario", "Alberta", "Manitoba")]
    assert kinds == ["aggregate", "area", "area", "area"]


@pytest.mark.parametrize(("factor", "kind"), [(1, "aggregate"), (1.02, "aggregate"), (0.9, "area")])
def test_a_sum_of_all_the_others_is_their_total(factor, kind):
    parts = np.random.default_rng(1).poisson(50, (6, 30)).cumsum(axis=1)
    regions = of(*"ABCDEF", "Shire", totals=np.vstack([parts, factor * parts.sum(axis=0)]))
    assert [region.kind for region in regions] == [*["area"] * 6, kind]


def test_world_is_not_ranked_among_continents():
    dataset = replace(sample(), regions=of("Europe", "World", "Asia", "France"))
    assert groups(dataset) == {"country": [3], "aggregate": [0, 2], "whole": [1]}
