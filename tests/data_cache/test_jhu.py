from datetime import date

import numpy as np
import pytest

from data_cache.errors import DataError
from data_cache.jhu import CONFIRMED, is_jhu_global, read_jhu
from tests.source_server import jhu_files, write_files

HEADER = "Province/State,Country/Region,Lat,Long,3/1/20,3/2/20,3/3/20\n"


def rows(dataset):
    return {region.name: row for row, region in enumerate(dataset.regions)}


def test_countries_and_world_are_sums_of_rows(tmp_path):
    data = read_jhu(write_files(tmp_path, jhu_files(days=10)))
    row = rows(data)
    canada, ontario = row["Canada"], row["Ontario, Canada"]
    assert data.totals[[canada, ontario, row["World"]], -1].tolist() == [500, 300, 13930]
    assert (data.deaths[canada, -1], data.recovered[canada, -1]) == (50, 250)
    assert np.isnan(data.recovered[ontario]).all()
    assert data.regions[ontario].aliases == ("Ontario",)
    assert data.regions[row["Denmark"]].population == 6_050_000
    assert data.regions[row["Diamond Princess"]].kind == "other"


def test_a_lone_file_with_blanks(tmp_path):
    path = tmp_path / "mine.txt"
    path.write_text(HEADER + "A,Canada,,,1,,3\nB,Canada,,,10,20,\n")
    data = read_jhu(path)
    assert is_jhu_global(path)
    np.testing.assert_equal(data.totals[:2], [[11, 21, 23], [1, np.nan, 3]])
    assert data.deaths is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (HEADER, "no rows"),
        (HEADER.replace("3/2/", "3/9/") + ",Chad,,,1,2,3", "header"),
        (HEADER + ",Chad,,,1,2", "cut off"),
        (HEADER + ",Chad,,,1,x,3", "damaged"),
        (HEADER + ",Chad,,,1,inf,3", "infinite"),
        (HEADER + ",Chad,,,1,2,3\n" * 2, "2 rows for Chad"),
    ],
)
def test_faults_are_named(tmp_path, text, cause):
    (tmp_path / CONFIRMED).write_text(text)
    with pytest.raises(DataError, match=cause):
        read_jhu(tmp_path)


def test_the_real_archive(jhu):
    row = rows(jhu)
    assert len(row) == len({region.source_name for region in jhu.regions}) == len(jhu.regions)
    assert jhu.end == date(2023, 3, 9)
    assert np.diff(jhu.totals[row["Spain"]])[jhu.day_of(date(2020, 4, 23))] == -10_034
    assert jhu.regions[row["United States"]].source_name == "US"
    assert all(r.population and r.latitude is not None for r in jhu.regions if r.kind == "country")
