import pytest

from data_cache import local
from data_cache.errors import DataError
from data_cache.jhu import CONFIRMED
from data_cache.local import read_local
from data_cache.reader import TEMPLATE_CSV, ReadOptions

GLOBAL = (
    "Province/State,Country/Region,Lat,Long,1/22/20,1/23/20\n"
    "Alberta,Canada,53.9,-116.6,1,2\nOntario,Canada,51.3,-85.3,10,20\n,Chad,15.5,18.7,0,1\n"
)


def names(dataset):
    return [region.name for region in dataset.regions]


def test_a_file_or_its_folder(tmp_path):
    (tmp_path / "cases.csv").write_text(TEMPLATE_CSV)
    (tmp_path / "README.txt").write_text("About")
    for path in (tmp_path, tmp_path / "cases.csv"):
        dataset, reading = read_local(path)
        assert (names(dataset), reading.file_name) == (["North", "South"], "cases.csv")


def test_jhu_files_need_no_guess(tmp_path):
    (tmp_path / CONFIRMED).write_text(GLOBAL)
    for path in (tmp_path, tmp_path / CONFIRMED):
        dataset, reading = read_local(path)
        assert (reading, names(dataset)[-1]) == (None, "World")
    with pytest.raises(DataError, match="take no options"):
        read_local(tmp_path, ReadOptions(counts="daily"))


def test_an_edited_jhu_file_goes_to_the_general_reader(tmp_path):
    (path := tmp_path / "edited.csv").write_text(GLOBAL + "Source: JHU\n")
    dataset, reading = read_local(path, ReadOptions(counts="cumulative"))
    assert (names(dataset), dataset.totals[0].tolist()) == (["Canada", "Chad"], [11, 22])
    assert reading.left_out[0].lines == (5,)


def test_both_readers_agree_on_an_owid_file(shared, tmp_path, monkeypatch):
    lines = (shared / "data/files/owid_legacy_2024-08_truncated.csv").read_text().splitlines()
    (path := tmp_path / "owid.csv").write_text("\n".join(lines[:-1]) + "\n")
    general, reading = read_local(path)
    monkeypatch.setattr(local, "FULL_OWID_BYTES", 0)
    strict, no_reading = read_local(path)
    assert (reading.layout, no_reading) == ("long", None)
    for name in ("Albania", "Afghanistan"):
        rows = [
            dataset.totals[names(dataset).index(name)].tolist() for dataset in (general, strict)
        ]
        assert rows[0] == rows[1]


def test_wrong_paths_are_explained(tmp_path):
    with pytest.raises(DataError, match="no file or folder"):
        read_local(tmp_path / "nothing.csv")
    with pytest.raises(DataError, match="no CSV"):
        read_local(tmp_path)
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text(TEMPLATE_CSV)
    with pytest.raises(DataError, match="Name one file"):
        read_local(tmp_path)
