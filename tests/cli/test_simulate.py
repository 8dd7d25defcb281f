import io
import json

import pandas as pd
import pytest

from cli.main import main

GAUSSIAN = (
    "--contacts 4.1 --probability 0.1 --duration 15 --duration-sd 3 --population 10276617 "
    "--initial 4 --days 120"
)


@pytest.fixture
def simulate(capsys, monkeypatch):
    def run(flags):
        monkeypatch.setattr("sys.argv", ["hitwatch", "simulate", *flags.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def table(simulate):
    return lambda flags: pd.read_csv(io.StringIO(simulate(flags)[1]))


@pytest.mark.parametrize(
    ("change", "day", "peak"), [("", 49, 9158122.132), ("--change 24:2:0.02", 33, 18161.207)]
)
def test_the_papers_gaussian_runs(table, change, day, peak):
    run = table(f"{GAUSSIAN} {change}")
    assert list(run)[:6] == ["day", "active", "new", "removed", "susceptible", "rt"]
    assert run.day.tolist() == list(range(121))
    assert (run.active.idxmax(), run.active.max()) == (day, pytest.approx(peak, abs=1e-3))


def test_the_papers_fixed_duration_run_as_json(simulate):
    flags = "--contacts 3.9 --probability 0.0347 --duration 10 --population 1e7 --initial 100"
    rows = json.loads(simulate(f"{flags} --days 365 --format json")[1])
    assert round(sum(row["new"] for row in rows[1:])) == 4758850
    assert rows[0]["rt"] == pytest.approx(1.353, abs=5e-4)


def test_changes_repeat_and_may_be_gradual_or_relative(table):
    steady = "--contacts 2 --probability 0.1 --initial 0"
    run = table(f"{steady} --change 10:50%:100%:10 --change 30:3:0.2")
    assert run.rt[[10, 15, 20, 30]].tolist() == pytest.approx([2, 1.5, 1, 6])


def test_the_further_flags_take_effect(table):
    run = table(
        "--latent 3 --immune 0.1 --vaccination-pace 0.01 --vaccination-start 5 "
        "--vaccination-coverage 0.2 --death-rate 0.5 --seasonality 0.5 --season-peak 0"
    )
    assert run.active[2] == 100 < run.active[3]
    assert run.rt[0] == pytest.approx(1.3533 * 0.9 * 1.5, rel=1e-4)
    assert run.vaccinated[[4, 5, 365]].tolist() == pytest.approx([0, 1e5, 2e6])
    assert run.deaths[365] == pytest.approx(run.removed[365] / 2)


def test_a_start_from_a_region(simulate):
    code, out, err = simulate("--data sample --region belgium --as-of 2020-03-29 --days 7")
    assert code == 0 and "Day 0 is 2020-03-29 in Belgium" in err
    assert pd.read_csv(io.StringIO(out)).rt[0] > 2


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--probability 2", "from 0 to 1,"),
        ("--days 100000", "from 1 to 3,650"),
        ("--duration 2.5", "whole number from 1 to 365"),
        ("--duration-sd 11", "between 0 and 10"),
        ("--initial 50 --population 10", "between 0 and 10"),
        ("--change 24:2", "DAY:CONTACTS:PROBABILITY"),
        ("--change 24::0.1", "DAY:CONTACTS:PROBABILITY"),
        ("--change 24:2:7", "from 0 to 1,"),
        ("--model fixed --duration-sd 2", "Gaussian"),
        ("--data sample", "--region"),
        ("--data sample --region Belgium --initial 5", "leave both out"),
    ],
)
def test_a_mistake_gets_one_message(simulate, flags, said):
    code, out, err = simulate(flags)
    assert (code, out, err.count("\n")) == (1, "", 1) and said in err
