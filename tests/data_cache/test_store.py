from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import pytest

from data_cache.dataset import Dataset, Region
from data_cache.errors import DataError
from data_cache.store import read_dataset, write_dataset

# Written by the first release. Never regenerate it: later releases must still open it.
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


def test_format_1_opens():
    np.testing.assert_equal(vars(read_dataset(FORMAT_1)), vars(EXAMPLE))


def test_a_round_trip_that_other_users_can_read(tmp_path):
    path = tmp_path / "data"
    write_dataset(path, EXAMPLE)
    np.testing.assert_equal(vars(read_dataset(path)), vars(EXAMPLE))
    assert path.stat().st_mode & 0o044 == 0o044
    assert list(tmp_path.iterdir()) == [path]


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
