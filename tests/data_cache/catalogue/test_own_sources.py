import logging
from dataclasses import replace
from datetime import date, timedelta

import pytest

from analysis.errors import InputError
from analysis.parameters import DELTA
from analysis.rt import SERIAL_MEAN, SERIAL_SD
from analysis.source_states import sources_table
from analysis.sources import Sources
from data_cache import cache
from data_cache.catalogue import catalogue, own_sources
from data_cache.errors import DataError
from data_cache.settings import Settings
from data_cache.store import read_dataset
from data_cache.subject.diseases import disease_of
from tests.command import table_of
from tests.data_cache.catalogue.feeds import counts
from tests.source_server import SourceServer, as_csv

CHOLERA = """
[cholera]
title = "Cholera, northern districts"
path = "cholera.csv"
disease = "cholera"
serial_mean = 5
region_column = "district"
cases_column = "confirmed"
counts = "cumulative"
"""
ALIAS = 'aliases = { "Old Town" = "New Town" }\n'


def cholera(days=6):
    """Old Town has ten cases a day, and is renamed on the fourth."""
    rows = [
        (date(2024, 3, 1) + timedelta(day), name, daily * (day + 1), 3 * daily * (day + 1))
        for day in range(days)
        for name, daily in (("Old Town" if day < 3 else "New Town", 10), ("Hills", 2))
    ]
    return as_csv([("date", "district", "confirmed", "suspected"), *rows])


@pytest.fixture
def file(tmp_path):
    (tmp_path / "cholera.csv").write_bytes(cholera())
    (tmp_path / "sources.toml").write_text(CHOLERA)
    return tmp_path / "sources.toml"


@pytest.fixture
def settings(file, tmp_path, monkeypatch):
    monkeypatch.setenv("HITWATCH_SOURCES", str(file))
    monkeypatch.setenv("HITWATCH_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("HITWATCH_REFRESH_SOURCES", "jhu")
    return Settings.from_environment()


def test_a_file_is_a_source_for_commands_and_is_followed(settings, tmp_path):
    assert table_of("cases", "--data", "cholera", "--region", "hills").reported_total.max() == 12
    (tmp_path / "cholera.csv").write_bytes(cholera(7))
    assert table_of("cases", "--data", "cholera", "--region", "hills").reported_total.max() == 14
    (tmp_path / "cholera.csv").unlink()
    assert table_of("cases", "--data", "cholera", "--region", "hills").reported_total.max() == 14
    assert "Cannot read cholera.csv" in cache.state("cholera", settings).failure
    assert str(tmp_path) not in cache.state("cholera", settings).failure


def test_an_address_is_fetched_and_its_query_stays_secret(settings, file):
    with SourceServer({"export?key=secret": cholera()}) as server:
        file.write_text(
            CHOLERA.replace('path = "cholera.csv"', f'url = "{server.url}/export?key=secret"')
        )
        assert counts(cache.fetch("cholera", settings).dataset, "Hills") == [2] * 6
        server.files["export?key=secret"] = cholera().replace(b"district", b"area")
        with pytest.raises(DataError, match=r"region_column.*\[cholera\] of sources.toml") as error:
            cache.fetch("cholera", settings)
    assert "secret" not in str(error.value) + sources_table(Sources(settings)).to_csv()
    assert "--" not in str(error.value)


def test_a_server_offers_it_by_name_alone(settings, file):
    sources = Sources(settings)
    assert next(iter(sources.choices().items())) == ("cholera", "Cholera, northern districts")
    disease = disease_of(sources.open("cholera").dataset.subject)
    assert (disease.name, disease.delta, disease.serial_mean) == ("cholera", 9, 5)
    for name in ("cholera.csv", str(file.with_name("cholera.csv")), settings.mirror_url):
        with pytest.raises(InputError):
            sources.open(name)
        sources.download(name)
        assert not sources.is_downloading(name)


def test_an_edit_reaches_a_running_server_and_a_mistake_does_not(settings, file, caplog):
    sources = Sources(settings)
    assert len(sources.open("cholera").dataset.regions) == 3
    file.write_text(CHOLERA.replace('"cholera"', '"Measles"') + ALIAS)
    dataset = sources.open("cholera").dataset
    assert dataset.subject.disease == "measles"
    assert counts(dataset, "New Town") == counts(dataset, "Old Town") == [10] * 6

    file.write_text("[cholera")
    with caplog.at_level(logging.WARNING):
        assert sources.open("cholera").dataset.identity == dataset.identity
    assert "not valid TOML" in caplog.text
    with pytest.raises(DataError, match="not valid TOML"):
        Sources(settings)

    file.write_text(CHOLERA)
    assert len(sources.open("cholera").dataset.regions) == 3


def test_an_edit_takes_effect_though_the_address_has_nothing_new(settings, file):
    with SourceServer({"c.csv": cholera()}) as server:
        declared = CHOLERA.replace('path = "cholera.csv"', f'url = "{server.url}/c.csv"')
        file.write_text(declared)
        cache.fetch("cholera", settings)
        file.write_text(declared.replace('"confirmed"', '"suspected"'))
        assert (
            table_of("cases", "--data", "cholera", "--region", "Hills").reported_total.max() == 36
        )
    file.write_text(declared.replace("serial_mean = 5", "delta = 7") + ALIAS)
    offline = cache.cached("cholera", settings)
    assert (offline.subject.delta, offline.subject.serial_mean, len(offline.regions)) == (
        7,
        None,
        2,
    )


def test_history_survives_an_alias_and_is_set_aside_for_another_column(settings, file, tmp_path):
    cache.fetch("cholera", settings)
    (tmp_path / "cholera.csv").write_bytes(cholera(7).replace(b"New Town,60,", b"New Town,65,"))
    cache.fetch("cholera", settings)
    file.write_text(CHOLERA + ALIAS)
    joined = cache.fetch("cholera", settings).dataset
    assert counts(joined, "New Town") == [10, 10, 10, 10, 10, 15, 5]
    assert counts(joined.until(date(2024, 3, 6)), "New Town") == [10] * 6

    file.write_text(CHOLERA.replace('"confirmed"', '"suspected"'))
    assert cache.fetch("cholera", settings).dataset.releases is None
    assert read_dataset(settings.cache_dir / "cholera.earlier.dataset").identity == joined.identity


@pytest.mark.parametrize(("second_day", "people"), [("2024-03-01", 3000), ("2024-03-03", 2000)])
def test_merged_regions_add_their_people_and_renamed_ones_do_not(
    settings, file, second_day, people
):
    rows = [("2024-03-01", "A", 5, 1000), ("2024-03-02", "A", 9, 1000), (second_day, "B", 12, 2000)]
    header = ("date", "district", "confirmed", "population")
    file.with_name("cholera.csv").write_bytes(as_csv([header, *rows]))
    file.write_text(CHOLERA + 'aliases = { A = "B" }')
    assert [r.population for r in cache.fetch("cholera", settings).dataset.regions] == [people]


def test_new_counts_of_merged_regions_add_up(settings, file, tmp_path):
    rows = [("2024-03-01", "A", 1), ("2024-03-01", "B", 20), ("2024-03-02", "C", 300)]
    (tmp_path / "cholera.csv").write_bytes(as_csv([("date", "district", "confirmed"), *rows]))
    file.write_text(CHOLERA.replace("cumulative", "daily") + 'aliases = { A = "B", B = "C" }')
    dataset = cache.fetch("cholera", settings).dataset
    assert ([r.name for r in dataset.regions], counts(dataset, "A")) == (["C"], [21, 300])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "region_column",
            "region-column",
            r"\[cholera\]: .*no key region-column. Did you mean region_c",
        ),
        ("counts =", "zzz =", "no key zzz. The keys are title, url"),
        ('"cumulative"', '"total"', r"\[cholera\]: counts must be daily or cumulative"),
        ('"district"', "3", "region_column must be text"),
        ('"cholera.csv"', '"c.csv"\nurl = "http://127.0.0.1:9/c"', "either url .* or path"),
        ('path = "cholera.csv"', "", "either url .* or path"),
        ('path = "cholera.csv"', 'url = "file:///c.csv"', "url must start with http.*use path"),
        ('path = "cholera.csv"', "path = 7", "path must be text in quotes"),
        ('"cholera"\nserial_mean = 5', '"measels"', "no preset. Did you mean measles"),
        ("serial_mean = 5", "delta = 2.5", "delta must be a whole number of days from 1 to 60"),
        ("serial_mean = 5", "serial_mean = true", "serial_mean must be a number"),
        ("counts =", 'measure = "beds"\ncounts =', "measure must be one of cases, "),
        ("counts =", 'aliases = ["A"]\ncounts =', "aliases must be like"),
        ("counts =", 'aliases = { A = "B", B = "A" }\ncounts =', "aliases lead from “A” back"),
        ("[cholera]", "[us-flu]", r"\[us-flu\]: a built-in source has this name"),
        ("[cholera]", '["../cholera"]', "a name has up to 40 small letters"),
        ("[cholera]", "[upload-1]", "does not start with upload-"),
        ("[cholera]", "[[cholera]]", "single brackets"),
        ("[cholera]", "", "title is not a source"),
        ('"cumulative"', "cumulative", "not valid TOML.*line 9"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_remedy(settings, file, old, new, message):
    file.write_text(CHOLERA.replace(old, new))
    with pytest.raises(DataError, match=message) as error:
        catalogue(settings)
    assert str(error.value).startswith(str(file))


def test_a_disease_without_preset_or_figures_is_served_with_a_caution(settings, file, caplog):
    file.write_text(CHOLERA.replace("serial_mean = 5", "").replace('"cholera"', '"glanders"'))
    assert "COVID-19's stand in" in Sources(settings).listing()[0].about
    assert "[cholera]" in caplog.text
    assert "Add delta" in caplog.text


def test_a_missing_file_names_its_setting(settings, tmp_path):
    with pytest.raises(DataError, match=r"absent.toml.*HITWATCH_SOURCES"):
        catalogue(replace(settings, sources=tmp_path / "absent.toml"))


def test_the_ranges_are_those_of_the_parameters():
    assert {p.name: (p.low, p.high) for p in (DELTA, SERIAL_MEAN, SERIAL_SD)} == own_sources._DAYS
