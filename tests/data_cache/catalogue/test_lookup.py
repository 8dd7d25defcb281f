"""Which addresses and sources an installation's settings give it. Nothing here downloads."""

from urllib.parse import urlsplit

import pytest

from data_cache.catalogue import PUBLISHED, catalogue, fetched_unasked
from data_cache.errors import DataError
from data_cache.settings import Settings

HERE = "http://127.0.0.1:9"


def test_a_mirror_replaces_the_scheme_and_host_of_every_address():
    sources = catalogue(Settings(mirror_url=f"{HERE}/copies/"))
    urls = [url for source in sources.values() for url in source.urls.values()]
    assert {urlsplit(url).netloc for url in urls} == {"127.0.0.1:9"}
    assert sources["world-flu"].main_address == f"{HERE}/copies/FLUMART/VIW_FNT?$format=csv"


def test_a_sources_own_setting_outranks_the_mirror():
    sources = catalogue(Settings(mirror_url=HERE, jhu_url=f"{HERE}/j/", owid_url=f"{HERE}/o.csv"))
    assert sources["jhu"].main_address == f"{HERE}/j/time_series_covid19_confirmed_global.csv"
    assert sources["owid"].main_address == f"{HERE}/o.csv"


@pytest.mark.parametrize(
    ("given", "fetched"),
    [
        ({}, set(PUBLISHED)),
        ({"data": "sample"}, {"jhu", "owid"}),
        ({"jhu_url": HERE}, {"jhu", "owid"}),
        ({"owid_url": HERE}, {"jhu", "owid"}),
        ({"data": "us-flu"}, {"jhu", "owid", "us-flu"}),
        ({"jhu_url": HERE, "mirror_url": HERE}, set(PUBLISHED)),
        ({"refresh_sources": "jhu mpox"}, {"jhu", "mpox"}),
    ],
)
def test_an_installation_with_settings_of_its_own_gets_no_source_unasked(given, fetched):
    settings = Settings(**given)
    assert {n for n, s in catalogue(settings).items() if fetched_unasked(s, settings)} == fetched


def test_a_mirror_must_be_an_address():
    with pytest.raises(DataError, match="HITWATCH_MIRROR_URL must start with http"):
        Settings.from_environment({"HITWATCH_MIRROR_URL": "127.0.0.1:9"})
