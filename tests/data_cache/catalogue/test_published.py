"""The published sources, on real copies of their files."""

import gzip
from collections import Counter
from datetime import date

import pytest

from analysis.regions import find, groups, whole
from data_cache import cache
from data_cache.catalogue import PUBLISHED, catalogue
from data_cache.errors import DataError
from data_cache.upkeep.rounds import refresh_all
from tests.data_cache.catalogue.feeds import week
from tests.source_server import SourceServer, mirror_files, mirror_path

FEEDS = [name for name in PUBLISHED if name not in ("jhu", "owid")]


@pytest.fixture(scope="module")
def mirror(shared, tmp_path_factory):
    """The server after one round, its settings, and each source's outcome."""
    with SourceServer(mirror_files(shared), mirror=True) as server:
        settings, outcomes = server.settings(tmp_path_factory.mktemp("cache"), timeout=60), {}
        refresh_all([catalogue(settings)[name] for name in FEEDS], settings, outcomes.__setitem__)
        yield Counter(name for name, _ in server.requests), settings, outcomes


@pytest.fixture
def feed(mirror):
    return lambda name: cache.cached(name, mirror[1])


@pytest.mark.parametrize(
    ("source", "region", "last_day", "count"),
    [
        ("world-flu", "France", "2018-01-07", 2415),
        ("europe-flu", "France", "2026-01-11", 3336),
        ("europe-rsv", "France", "2026-01-11", 1096),
        ("us-flu", "California", "2023-12-30", 1810),
        ("us-covid", "California", "2026-01-03", 345),
        ("us-rsv", "California", "2026-01-03", 409),
        ("us-measles", "South Carolina", "2026-01-17", 165),
        ("germany-flu", "Bayern", "2026-02-01", 3710),
        ("germany-rsv", "Bayern", "2026-02-01", 874),
        ("germany-covid", "Germany", "2025-12-07", 9262),
        ("mpox", "Spain", "2022-07-31", 613),
    ],
)
def test_a_weeks_count_is_the_publishers(feed, source, region, last_day, count):
    dataset = feed(source)
    assert week(dataset, region, last_day) == count
    assert dataset.subject == PUBLISHED[source].subject
    assert dataset.credit == PUBLISHED[source].credit != ""
    if dataset.subject.cadence == "weekly":
        assert dataset.subject.week_ends_on == date.fromisoformat(last_day).weekday()


def test_each_file_is_downloaded_once(mirror):
    assert set(mirror[0].values()) == {1}
    assert mirror_path("world-rsv") == "FLUMART/VIW_FNT?$format=csv" in mirror[0]


def test_a_file_without_rsv_is_not_a_world_without_rsv(mirror):
    failed = {name: error for name, error in mirror[2].items() if isinstance(error, DataError)}
    assert list(failed) == ["world-rsv"]
    assert "no counts in its column RSV" in cache.state("world-rsv", mirror[1]).failure


@pytest.mark.parametrize(
    ("source", "total", "parts"),
    [
        ("world-flu", "World", 48),
        ("europe-flu", "EU/EEA", 29),
        ("us-flu", "United States", 52),
        ("us-covid", "United States", 52),
        ("us-measles", "United States", 51),
        ("germany-flu", "Germany", 16),
        ("mpox", "World", 116),
    ],
)
def test_the_total_stands_apart_and_every_part_is_on_the_map(feed, source, total, parts):
    dataset = feed(source)
    ranked = [dataset.regions[row] for row in next(iter(groups(dataset).values()))]
    assert dataset.regions[whole(dataset)].name == total
    assert [whole(dataset)] in groups(dataset).values()
    assert len(ranked) == parts
    assert all(region.latitude is not None and region.parent == total for region in ranked)
    assert all(region.population for region in ranked) == dataset.subject.per_head


@pytest.mark.parametrize(
    ("source", "region", "code", "people"),
    [
        ("us-flu", "Alabama", "01", 5_157_699),
        ("us-rsv", "al", "01", 5_157_699),
        ("us-covid", "US", "US", 340_110_988),
        ("germany-rsv", "Bavaria", "09", pytest.approx(13_369_000, rel=0.005)),
        ("germany-flu", "Deutschland", "00", pytest.approx(84_000_000, rel=0.01)),
        ("mpox", "Spain", "ESP", pytest.approx(47_600_000, rel=0.01)),
    ],
)
def test_regions_have_the_files_code_and_population(feed, source, region, code, people):
    found = feed(source).regions[find(feed(source), region)]
    assert (found.source_code, found.population) == (code, people)


def test_the_hubs_keep_every_release(feed):
    covid = feed("us-covid")
    assert len(covid.releases.published) == 84
    assert covid.end == date(2026, 8, 19)
    assert week(covid.until(date(2026, 1, 7)), "California", "2026-01-03") == 316
    assert week(covid.until(date(2026, 1, 20)), "California", "2026-01-03") == 329


def test_mpox_has_deaths(feed):
    mpox = feed("mpox")
    assert mpox.deaths[find(mpox, "World"), mpox.day_of(date(2023, 11, 15))] == 168


def test_the_faulty_rsv_release_does_not_replace_a_good_one(shared, tmp_path):
    path = mirror_path("germany-rsv")
    good = mirror_files(shared)[path]
    faulty = gzip.decompress((shared / "data/files/rki_rsv_as_of_2026-02-12.tsv.gz").read_bytes())
    with SourceServer({path: good}, mirror=True) as server:
        settings = server.settings(tmp_path)
        cache.fetch("germany-rsv", settings)
        server.files[path] = faulty
        with pytest.raises(DataError, match=r"eight weeks to 2026-02-08.*--accept"):
            cache.fetch("germany-rsv", settings)
        assert week(cache.cached("germany-rsv", settings), "Bayern", "2026-02-01") == 874

        accepted = cache.fetch("germany-rsv", settings, accept_losses=True).dataset
        assert week(accepted, "Bayern", "2026-02-01") == 36
        assert accepted.regions[find(accepted, "Bayern")].code == "09"
        server.files[path] = good
        assert week(cache.fetch("germany-rsv", settings).dataset, "Bayern", "2026-02-01") == 874
