import io
import json

import pandas as pd
import pytest
from click.testing import CliRunner

from cli.papers import papers


@pytest.fixture(autouse=True)
def downloads(monkeypatch, tmp_path):
    asked = []

    def download(source, _):
        asked.append(source)
        raise SystemExit(1)

    monkeypatch.setenv("HITWATCH_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("cli.papers.download", download)
    return asked


def run(*flags):
    result = CliRunner().invoke(papers, list(map(str, flags)), catch_exceptions=False)
    table = pd.read_csv(io.StringIO(result.stdout), index_col="quantity")
    return table.fillna({"remark": ""}), result.stderr


def test_without_data_every_difference_has_a_remark():
    table, said = run()
    assert set(table.paper) == {"Nesterov, Belgium", "Grigor'yan", "Homem"}
    plain = table[table.remark == ""]
    assert len(plain) > 15
    assert plain.ours.tolist() == pytest.approx(plain.published.tolist(), rel=2e-5, abs=5e-4)
    assert said.count("need JHU's counts") == 3


@pytest.mark.parametrize(
    ("variable", "flags", "expected"),
    [("", [], []), ("jhu", [], []), ("", ["--data", "owid"], []), ("", ["--data", "jhu"], ["jhu"])],
)
def test_only_naming_jhu_starts_a_download(downloads, variable, flags, expected):
    CliRunner().invoke(papers, flags, env={"HITWATCH_DATA": variable}, catch_exceptions=False)
    assert downloads == expected


def test_json_on_a_source_without_the_dates():
    result = CliRunner().invoke(papers, ["--data", "sample", "--format", "json"])
    first = json.loads(result.stdout)[0]
    assert list(first) == ["paper", "quantity", "published", "ours", "remark"]
    assert (first["ours"], first["remark"]) == (10, None)
    assert "reach 2020-08-15" in result.stderr


def test_table_1_on_the_counts_of_its_day(shared):
    table, said = run("--data", shared / "data" / "jhu-2020-08-15")
    exponents = table.filter(like=": α from the printed", axis=0)
    misprinted = exponents.remark.str.contains("misprint")
    expected = exponents.published.mask(misprinted, 0.6584)
    assert (len(exponents), misprinted.sum()) == (6, 1)
    assert exponents.ours.tolist() == pytest.approx(expected.tolist(), abs=0.003)
    assert not table.remark.str.contains("revisions").any()
    assert "World are left out" in said


def test_the_final_archive(shared):
    table, said = run("--data", shared / "data" / "jhu")
    assert table.ours["World: H on 2020-07-08"] == 2206138
    assert table.ours["Germany: fitted r from 2020-03-30"] == pytest.approx(0.956, abs=5e-4)
    assert table[table.paper == "Meilijson"].remark.str.contains("later revisions differ").all()
    assert said == ""
