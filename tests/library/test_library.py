import inspect
import io
import subprocess
import sys
from dataclasses import fields
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import hitwatch
from benchmarks.measure import ROOT
from cli.main import hitwatch as command
from data_cache.reader import ReadOptions
from tests.application import HOSTILE_NAMES, write_hostile_file
from tests.command import output_of

TABLES = ["regions", "cases", "indicators", "rt", "status", "crossings", "nowcast", "forecast"]


@pytest.fixture(scope="module")
def sample():
    return hitwatch.load("sample")


@pytest.mark.parametrize(
    ("source", "table", "keywords"),
    [
        *(("sample-seasonal", table, {}) for table in TABLES),
        ("sample", "indicators", {"region": "BE", "delta": 7, "raw": True}),
        ("sample", "rt", {"region": "BE", "serial_mean": 3.5, "serial_sd": 1.5, "duration": 6}),
        ("sample", "status", {"as_of": date(2020, 4, 1), "threshold": 1.2, "history": True}),
        ("sample", "crossings", {"delta": 6, "threshold": 1.1}),
        ("sample", "forecast", {"region": "BE", "model": "baseline", "format": "hub"}),
        ("sample-seasonal", "forecast", {"format": "hubverse", "target": "wk inc flu hosp"}),
        ("sample", "backtest", {"region": "BE", "weeks": 2, "model": "baseline"}),
    ],
)
def test_each_table_is_the_commands(source, table, keywords):
    flags = [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in keywords.items()
    ]
    ours = getattr(hitwatch.load(source), table)(**keywords)
    printed = output_of(table, "--data", source, *flags)
    assert len(ours)
    pd.testing.assert_frame_equal(
        pd.read_csv(io.StringIO(ours.to_csv(index=False))),
        pd.read_csv(io.StringIO(printed)),
        check_dtype=False,
    )


@pytest.mark.parametrize("table", [*TABLES, "backtest"])
def test_every_flag_is_a_keyword(table):
    of_load = {"data", "measure", "disease", *hitwatch.FileOptions.__annotations__}
    flags = {option.opts[0][2:].replace("-", "_") for option in command.commands[table].params}
    keywords = set(inspect.signature(getattr(hitwatch.Data, table)).parameters) - {"self"}
    assert keywords | {"format"} == flags - of_load
    assert set(hitwatch.FileOptions.__annotations__) == {each.name for each in fields(ReadOptions)}


def test_a_dataframe_goes_in_and_is_left_as_it_was():
    weeks = pd.date_range("2024-01-06", periods=20, freq="7D")
    frame = pd.DataFrame({"week": weeks, "ward": "A", "ill": 70, "tested": 900})
    before = frame.copy()
    options = {"cases_column": "ill", "region_column": "ward", "counts": "daily"}
    data = hitwatch.load(frame, disease="influenza", **options)
    [row] = data.status().itertuples()
    assert (row.region, row.date, row.status, row.weekly_cases) == ("A", weeks[-1], "stable", 70)
    assert "weekly influenza cases" in repr(data) and "tested" in " ".join(data.notes)
    pd.testing.assert_frame_equal(frame, before)

    frame["ill"] = 140
    assert hitwatch.load(frame, **options).status()["weekly_cases"].item() == 140
    assert data.status()["weekly_cases"].item() == 70


def test_changing_a_result_changes_no_later_one(sample):
    first = sample.indicators("Belgium")
    kept = first.copy()
    first.loc[:, "holders"] = 0.0
    pd.testing.assert_frame_equal(sample.indicators("Belgium"), kept)


def test_a_path_is_a_file_whatever_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sample").write_text("date,new_cases\n2024-01-01,5\n2024-01-02,3\n2024-01-03,4\n")
    assert hitwatch.load(Path("sample")).cases()["reported_total"].tolist() == [5, 8, 12]


def test_mistakes_are_named(sample):
    with pytest.raises(TypeError, match="Did you mean 'date_column'"):
        hitwatch.load("sample", date_colum="day")
    with pytest.raises(TypeError, match="treshold"):
        sample.status(treshold=1.1)
    with pytest.raises(hitwatch.InputError, match="from 1 to 60"):
        sample.indicators(delta=0)
    with pytest.raises(hitwatch.UnknownRegionError, match="Belgium"):
        sample.plot("Belgum")
    with pytest.raises(hitwatch.InputError, match="total_rate, holders"):
        sample.plot("Belgium", "gamma")
    with pytest.raises(hitwatch.InputError, match="hubverse"):
        sample.forecast(format="wide")
    with pytest.raises(hitwatch.DataError, match=r"127\.0\.0\.1"):
        hitwatch.load("us-flu")


@pytest.mark.parametrize("panel", ["total_rate", "holders", "daily_rate", "forecast", "isps"])
def test_each_panel_is_a_plotly_figure(sample, panel):
    figure = sample.plot("Second Wave", panel)
    assert isinstance(figure, go.Figure) and len(figure.data) > 0


def test_a_figure_shows_the_tables_numbers(sample):
    settings = {"delta": 7, "as_of": pd.Timestamp("2020-05-01")}
    newest = sample.indicators("BE", **settings)["total_rate"].dropna().iloc[-1]
    lines = [np.array(trace.y, float) for trace in sample.plot("BE", **settings).data]
    ends = [line[~np.isnan(line)][-1] for line in lines if not np.isnan(line).all()]
    assert pytest.approx(newest, rel=1e-4) in ends


def test_names_stay_text_in_a_figures_title(tmp_path):
    data = hitwatch.load(write_hostile_file(tmp_path))
    assert not any("<" in data.plot(name).layout.title.text for name in HOSTILE_NAMES)


def python(code, folder):
    path_set = f"import sys; sys.path.append({str(ROOT)!r})\n{code}"
    return subprocess.run(
        [sys.executable, "-c", path_set], cwd=folder, capture_output=True, text=True
    )


def test_tables_need_no_dash_and_importing_opens_no_socket(tmp_path):
    code = """
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo") and 1 / 0)
import hitwatch
hitwatch.sources(), hitwatch.load("sample").status()
print(sorted({"dash", "flask", "plotly", "requests"} & set(sys.modules)))
"""
    assert python(code, tmp_path).stdout == "[]\n"


@pytest.mark.parametrize("own", ["models.py", "analysis/__init__.py", "layouts.py"])
def test_a_users_own_module_that_hides_ours_is_named_and_never_run(own, tmp_path):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("print('the wrong module')")
    run = python("import hitwatch; hitwatch.load('sample').plot('BE')", tmp_path)
    assert f"{tmp_path / own.split('/')[0]} hides hitwatch's own" in run.stderr
    assert run.stdout == ""
