import hashlib
import json
import zlib
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import pytest

from data_cache.dataset import Dataset, Region
from data_cache.errors import DataError
from data_cache.releases.archive import Releases
from data_cache.store import read_dataset, write_dataset
from data_cache.subject import Subject

# Each was written by its format's release. Never regenerate one: later releases must open it.
FORMAT_1 = Path(__file__).with_name("format-1.dataset")
EXAMPLE = Dataset(
    key="example",
    start=date(2020, 3, 1),
    title="Synthetic",
    regions=(Region("Île", "ILE", "IL", "province", 1000.0, 1.5, -2.5, ("Isle",), True),),
    totals=np.array([[1, np.nan, 3]]),
    recovered=np.array([[0.0, 1, 2]]),
    summed=True,
    fetched_at=datetime(2020, 3, 4, 5, tzinfo=UTC),
    credit="Made up",
)
FORMAT_2 = Path(__file__).with_name("format-2.dataset")
REVISED = replace(
    EXAMPLE,
    regions=(replace(EXAMPLE.regions[0], source_code="07", parent="Archipel"),),
    totals=np.array([[4, np.nan, 6]]),
    deaths=np.array([[1, np.nan, np.nan]]),
    subject=Subject(disease="measles", measure="admissions", completeness_of_total=(0.7, 0.8, 1.0)),
    releases=Releases.of([0, 0, 0], [0, 0, 2], [0, 2, 2], [1, 4, 2]),
    death_releases=Releases.of([0, 0], [0, 0], [0, 2], [0, 1]),
)


def test_format_1_opens():
    np.testing.assert_equal(vars(read_dataset(FORMAT_1)), vars(EXAMPLE))


def test_a_round_trip_that_other_users_can_read(tmp_path):
    path = tmp_path / "data"
    write_dataset(path, EXAMPLE)
    np.testing.assert_equal(vars(read_dataset(path)), vars(EXAMPLE))
    assert path.stat().st_mode & 0o044 == 0o044
    assert list(tmp_path.iterdir()) == [path]


def test_format_1_gets_the_cadence_that_its_reports_show(tmp_path):
    totals = np.full((1, 29), np.nan)
    totals[0, ::7] = [5, 9, 14, 20, 27]
    description = {"key": "k", "start": "2024-01-06", "days": 29, "title": "", "credit": ""}
    description |= {"summed": True, "fetched_at": None, "tables": ["totals"]}
    description["regions"] = [{"name": "A", "source_name": "A", "aliases": []}]
    body = zlib.compress(json.dumps(description).encode() + b"\n" + totals.astype("<f8").tobytes())
    path = tmp_path / "data"
    path.write_bytes(f"hitwatch-dataset 1 {hashlib.sha256(body).hexdigest()}\n".encode() + body)
    assert read_dataset(path).subject == Subject(cadence="weekly", week_ends_on=5)


@pytest.mark.parametrize("written_now", [False, True])
def test_format_2_keeps_the_subject_and_every_release(written_now, tmp_path):
    if written_now:
        write_dataset(tmp_path / "data", REVISED)
    opened = read_dataset(tmp_path / "data" if written_now else FORMAT_2)
    assert (opened.subject, opened.regions) == (REVISED.subject, REVISED.regions)
    np.testing.assert_equal(opened.totals, [[4, np.nan, 6]])
    first = opened.until(date(2020, 3, 1))
    assert (first.totals.tolist(), first.deaths.tolist()) == ([[1]], [[0]])


def test_any_cut_or_changed_byte_is_noticed(tmp_path):
    good, path = FORMAT_1.read_bytes(), tmp_path / "data"
    for at in range(len(good)):
        for bad in (good[:at], good[:at] + bytes([good[at] ^ 0x40]) + good[at + 1 :]):
            path.write_bytes(bad)
            with pytest.raises(DataError, match="damaged"):
                read_dataset(path)


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    path = tmp_path / "data"
    path.write_bytes(FORMAT_1.read_bytes().replace(b"dataset 1", b"dataset 3"))
    with pytest.raises(DataError, match="Upgrade"):
        read_dataset(path)
