from datetime import date

import numpy as np
import pytest

from data_cache.errors import DataError
from data_cache.owid import is_owid, read_owid
from tests.source_server import owid_files, write_files

OLDER = "iso_code,continent,location,date,total_cases,new_cases,total_deaths,population\n"


def older(tmp_path, days):
    path = tmp_path / "owid.csv"
    path.write_text(OLDER + "".join(f"TCD,Africa,Chad,{day},0,100\n" for day in days))
    return path


def test_the_present_layout(tmp_path):
    path = write_files(tmp_path, owid_files(days=14, weekly=True)) / "compact.csv"
    data = read_owid(path)
    assert is_owid(path)
    kinds = [region.kind for region in data.regions]
    assert kinds == ["country", "aggregate", "country", "country", "aggregate"]
    assert data.regions[0].population == 11_000_000
    assert data.totals[0].tolist() == [0] * 6 + [700] * 7 + [1400]


def test_blanks_are_no_reports_unless_the_total_moves(tmp_path):
    cells = [",", "10,10", "7,", "7,0", "7,", "9,2", "9,", ","]
    data = read_owid(older(tmp_path, [f"2021-01-0{d},{c}" for d, c in enumerate(cells, 1)]))
    assert data.start == date(2021, 1, 2)
    np.testing.assert_equal(data.totals, [[10, 7, 7, np.nan, 9]])


@pytest.mark.parametrize(
    ("days", "cause"),
    [
        (["2021-01-01,1,1", "2021-01-01,2,1"], "two different counts"),
        (["2021-01-01,1,1", "2201-01-02,2,1"], "mistyped year"),
        (["2021-01-01,1,1", "2021-01-02"], "cut off"),
        (["2021-01-01,,"], "no counts"),
    ],
)
def test_faults_are_named(tmp_path, days, cause):
    with pytest.raises(DataError, match=cause):
        read_owid(older(tmp_path, days))


@pytest.mark.parametrize("days", [["1/2/2021,1,1"], ["2021-01-01,1,1", "2021-01-02"], []])
def test_altered_copies_are_left_to_the_forgiving_reader(tmp_path, days):
    assert not is_owid(older(tmp_path, days))


def test_real_rows(shared, tmp_path):
    content = (shared / "data/files/owid_legacy_2024-08_truncated.csv").read_bytes()
    path = tmp_path / "whole.csv"
    path.write_bytes(content.rstrip().rpartition(b"\n")[0])
    data = read_owid(path)
    albania = [region.name for region in data.regions].index("Albania")
    assert data.totals[albania, data.day_of(date(2022, 1, 30))] == 255_741
