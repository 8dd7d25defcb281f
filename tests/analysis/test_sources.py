import os
from dataclasses import replace

import pytest

from analysis.errors import DataError, InputError
from analysis.replay import replay_region
from analysis.series import select
from analysis.sources import NotDownloadedError, Sources, sample
from analysis.status import standings
from data_cache.settings import Settings
from data_cache.shelf import Shelf


@pytest.fixture
def settings(tmp_path):
    return replace(Settings.from_environment(), cache_dir=tmp_path / "cache")


def test_without_any_data_the_sample_stands_in_and_says_so(settings):
    served = Sources(settings).open()
    assert served.name == "sample"
    assert "JHU" in served.stand_in


def test_a_named_source_is_never_replaced(settings):
    with pytest.raises(NotDownloadedError):
        Sources(replace(settings, data="owid")).open()


def test_a_visitor_cannot_name_a_path(settings, tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text("date,total_cases\n2021-01-01,1\n2021-01-02,3\n")
    for name in (str(file), "local"):
        with pytest.raises(InputError):
            Sources(settings).open(name)
    with pytest.raises(DataError):
        Sources(settings).open("upload-../../cases.csv")


def test_the_operators_file_is_read_again_and_its_last_good_state_kept(settings, tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text("date,total_cases\n2021-01-01,1\n2021-01-02,3\n")
    sources = Sources(replace(settings, data=str(file)))
    with file.open("a") as appended:
        appended.write("2021-01-03,7\n")
    assert sources.open().dataset.days == 3
    os.truncate(file, 0)
    assert sources.open().dataset.days == 3
    assert sources.open().failure


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("Second Wave", "growing"),
        ("Containment", "declining"),
        ("Backlog", "stable"),
        ("Gone Silent", "no recent data"),
        ("Small Island", "too few cases"),
    ],
)
def test_the_samples_regions_tell_their_stories(name, status):
    assert standings(replay_region(select(sample(), name), 10, 1))[0].status.label == status


def test_a_download_by_another_worker_is_seen(settings):
    sources = Sources(settings)
    with Shelf(settings.cache_dir, "owid").locked(wait=1):
        assert sources.is_downloading("owid")
    assert not sources.is_downloading("owid")
