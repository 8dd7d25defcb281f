import pytest

from data_cache.places import identify, identify_all


@pytest.mark.parametrize(
    ("spelling", "name", "code"),
    [
        ("US", "United States", "USA"),
        ("Korea, South", "South Korea", "KOR"),
        ("Taiwan*", "Taiwan", "TWN"),
        ("Burma", "Myanmar", "MMR"),
        ("United_Kingdom", "United Kingdom", "GBR"),
        ("Iran (Islamic Republic of)", "Iran", "IRN"),
        ("Kosovo[1]", "Kosovo", "XKX"),
        ("NA", "Namibia", "NAM"),
    ],
)
def test_countries_get_their_ordinary_name(spelling, name, code):
    region = identify(spelling)
    assert (region.name, region.source_name, region.code) == (name, spelling, code)
    assert region.kind == "country"
    assert region.latitude is not None


def test_the_sources_code_is_kept():
    greece = identify("Greece", "GR")
    assert greece.code == "GR"
    assert {"GRC", "Hellenic Republic"} <= set(greece.aliases)
    assert (greece.latitude, greece.longitude) == pytest.approx((39, 22), abs=1)


@pytest.mark.parametrize(
    ("name", "code", "kind"),
    [
        ("World excl. China", None, "aggregate"),
        ("Lower-middle-income countries", None, "aggregate"),
        ("Summer Olympics 2020", None, "other"),
        ("Kosovo", "OWID_KOS", "country"),
        ("Deutschland", "DEU", "country"),
        ("California", "CA", "area"),
        ("Georgia", "GA", "area"),
        ("Belgum", None, "area"),
    ],
)
def test_kinds(name, code, kind):
    assert identify(name, code).kind == kind


def test_georgia_is_judged_by_its_company():
    assert identify_all(["Georgia", "Texas", "Ohio"])[0].kind == "area"
    assert identify_all(["Georgia", "Armenia", "Turkey"])[0].kind == "country"


def test_distinct_names_stay_distinct():
    assert [region.name for region in identify_all(["Burma", "Myanmar"])] == ["Burma", "Myanmar"]
