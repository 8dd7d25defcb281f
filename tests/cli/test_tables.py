import io
import json
import subprocess

import pandas as pd
import pytest

from benchmarks.measure import ROOT
from benchmarks.server import HITWATCH
from data_cache.jhu import CONFIRMED, DEATHS, LOOKUP, RECOVERED
from tests.command import output_of, table_of


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "data" / "jhu"


@pytest.mark.parametrize(
    ("command", "header"),
    [
        ("cases", "region,date,reported_total,reported_new,adjusted_new,note"),
        ("indicators", "region,date,holders,infections,daily_rate,total_rate,mode"),
        ("rt", "region,date,rt_activity,rt_cori,rt_cori_low,rt_cori_high,growth_rate"),
        ("status", "region,source_name,date,status,total_rate,since"),
        ("crossings", "region,known_on,infection_day,direction,total_rate"),
        ("nowcast", "region,source_name,as_of,date,reported,level,value"),
        ("forecast", "region,date,quantile,value"),
        ("backtest --weeks 2", "model,horizon,forecasts,relative_wis"),
    ],
)
def test_each_table_has_its_columns_and_nothing_undefined(command, header):
    text = output_of(*command.split(), "--data", "sample")
    assert text.startswith(header)
    cells = pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)
    assert len(cells) and not cells.isin(["nan", "inf", "-inf", "None"]).any(axis=None)
    records = json.loads(output_of(*command.split(), "--data", "sample", "--format", "json"))
    assert (len(records), list(records[0])) == (len(cells), list(cells))


def test_status_says_surge_chance_unusual_and_level():
    text = output_of("status", "--history", "--data", "sample-seasonal")
    cells = pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)
    assert list(cells)[9:12] == ["surge_chance", "unusual", "level"]
    assert set(cells["unusual"]) <= {"true", "false"}
    assert {"", "baseline", "low", "medium"} <= set(cells["level"])
    assert pd.to_numeric(cells["surge_chance"]).dropna().between(0, 1).all()


def test_as_of_gives_what_was_known_and_the_nowcast_beside_it(shared):
    file = shared / "data" / "late" / "germany-hospital" / "vintages.csv.gz"
    [row] = table_of(
        "status", "--data", file, "--as-of", "2021-11-10", "--region", "DE"
    ).itertuples()
    assert row.weekly_reported == 3831
    assert row.weekly_cases == pytest.approx(7688, rel=0.15)


def test_sources_lists_the_catalogue_without_a_download():
    table = table_of("sources").set_index("source")
    assert list(table)[:6] == ["title", "disease", "measure", "cadence", "last_day", "credit"]
    assert table.loc["us-flu", ["measure", "cadence"]].tolist() == ["admissions", "weekly"]
    assert table.loc["sample", "last_day"] == "2020-05-31"


def test_deaths_are_jhus(folder):
    flags = ("--data", folder, "--region", "Italy", "--as-of", "2020-04-01")
    assert table_of("cases", *flags, "--measure", "deaths")["reported_total"].iloc[-1] == 13155


def test_raw_indicators_are_the_papers(folder):
    flags = ("--data", folder, "--raw", "--as-of", "2020-07-18")
    table = table_of("indicators", *flags, "--region", "us", "--region", "BEL")
    newest = table.dropna(subset="total_rate").groupby("region").last()
    assert set(newest["date"]) == {"2020-07-08"}
    assert newest.loc["United States", "holders"] == 638396
    assert newest.loc["Belgium", "total_rate"] == pytest.approx(1.611, abs=5e-4)


def test_raw_rt_is_epiestims(folder):
    table = table_of("rt", "--data", folder, "--raw", "--region", "Italy").set_index("date")
    found = table.loc["2020-03-15", ["rt_cori", "rt_cori_low", "rt_cori_high"]].tolist()
    assert found == pytest.approx([1.9815634, 1.9522057, 2.0111371], abs=1e-6)


def test_the_history_is_what_each_day_gave(folder):
    history = table_of("status", "--history", "--data", folder)
    for day in ("2020-03-12", "2020-12-22", "2022-01-23", "2022-12-10"):
        that_day = history[history["date"] == day].reset_index(drop=True)
        pd.testing.assert_frame_equal(
            that_day, table_of("status", "--data", folder, "--as-of", day), check_dtype=False
        )


@pytest.fixture(scope="module")
def cut_folder(folder, tmp_path_factory):
    cut = tmp_path_factory.mktemp("cut")
    for name in (CONFIRMED, DEATHS, RECOVERED):
        pd.read_csv(folder / name).loc[:, :"12/12/20"].to_csv(cut / name, index=False)
    (cut / LOOKUP).write_bytes((folder / LOOKUP).read_bytes())
    return cut


@pytest.mark.parametrize(
    "command", ["cases", "indicators", "rt", "status", "crossings", "forecast"]
)
def test_cut_data_gives_exactly_what_as_of_gives(folder, cut_folder, command):
    regions = [f"--region={name}" for name in ("Turkey", "Switzerland", "Tanzania", "World")]
    as_of = output_of(command, "--data", folder, "--as-of", "2020-12-12", *regions)
    assert output_of(command, "--data", cut_folder, *regions) == as_of


def test_the_hub_format(shared):
    known = shared / "data" / "hub" / "known-on" / "2021-03-07.csv.gz"
    table = table_of("forecast", "--data", known, "--as-of", "2021-03-07", "--format", "hub")
    austria = table[table["location"] == "AT"]
    assert austria.groupby("horizon")["target_end_date"].first().to_dict() == {
        1: "2021-03-13",
        2: "2021-03-20",
        3: "2021-03-27",
        4: "2021-04-03",
    }
    assert len(table) == 32 * 4 * 23


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("cases --data sample --region Belgum", "Did you mean Belgium"),
        ("indicators --data sample --delta 70", "from 1 to 60"),
        ("status --data sample --as-of 2001-01-01", "starts on"),
        ("cases --data missing.csv", "no file"),
        ("cases --data jhu", "127.0.0.1"),
        ("fetch owid", "127.0.0.1"),
    ],
)
def test_a_mistake_gives_one_message_and_no_traceback(arguments, said):
    run = subprocess.run([*HITWATCH, *arguments.split()], capture_output=True, text=True, cwd=ROOT)
    assert (run.returncode, run.stdout) == (1, "")
    assert said in run.stderr and "Traceback" not in run.stderr


def test_offline_without_a_source_named_the_sample_is_used_with_a_remark():
    run = subprocess.run([*HITWATCH, "status"], capture_output=True, text=True, cwd=ROOT)
    assert "Belgium" in run.stdout
    assert "built-in sample" in run.stderr
