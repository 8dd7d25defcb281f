import json
from datetime import date, timedelta

import pandas as pd
import pytest
from click.testing import CliRunner

from analysis.errors import USER_ERRORS
from cli.fit import fit
from tests.models.isps.test_fit import TABLE_1

BELGIUM = ("--data", "sample", "--region", "Belgium")


def fitted(*arguments):
    result = CliRunner().invoke(fit, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def paper_day(number):
    return (date(2020, 1, 22) + timedelta(days=number - 1)).isoformat()


@pytest.fixture
def spring(shared):
    def recurrence(region, start, *more):
        where = ("--data", shared / "data" / "jhu", "--region", region)
        return fitted("recurrence", *where, "--start", start, "--end", "2020-06-01", *more)

    return recurrence


@pytest.fixture
def august(shared):
    return shared / "data" / "jhu-2020-08-15"


def test_belgiums_regimes():
    found = fitted("regimes", *BELGIUM, "--format", "json", "--raw")
    assert len(found["regimes"]) <= 10 and found["median_relative_error"] <= 0.005
    first, last = found["regimes"][0], found["regimes"][-1]
    assert (first["mode"], last["end"]) == ("propagation", "2020-05-21")
    assert first["start"] < first["end"] and first["daily_rate"] > 0.2


def test_true_forecasts_are_reported_apart_from_the_fit():
    found = fitted("regimes", *BELGIUM, "--start", "2020-03-19")
    errors = {one["days_ahead"]: one["median_error_in_total"] for one in found["forecast_errors"]}
    assert errors == pytest.approx({1: 0.0035, 7: 0.021, 10: 0.041}, abs=5e-4)
    assert found["regimes"][0]["start"] == "2020-03-19"
    assert found["median_relative_error"] < errors[1]


def test_belgiums_lockdown_gives_ten_days():
    found = fitted("delay", *BELGIUM, "--switch-day", "2020-03-19")
    last_old_days = {one["delay"]: one["last_old_day"] for one in found["candidates"]}
    assert found["delay"] == 10
    assert (last_old_days[9], last_old_days[11]) == ("2020-03-20", "2020-03-18")


def test_an_ordinary_day_gives_no_delay():
    found = fitted("delay", *BELGIUM, "--switch-day", "2020-05-10")
    assert found["delay"] is None and found["reason"].startswith("No clear step")


def test_the_recurrence_in_the_papers_countries(spring):
    germany, us = spring("Germany", "2020-03-30"), spring("US", "2020-04-04", "--q", 7)
    assert (germany["leading_root"], us["leading_root"]) == pytest.approx((0.956, 0.992), abs=5e-4)
    objectives = [one["daily_error"] + one["cumulative_error"] for one in (germany, us)]
    assert objectives == pytest.approx([0.1725, 0.0831], abs=5e-5)
    assert us["cumulative_error"] == pytest.approx(0.0046, abs=1e-4)
    assert (germany["q"], germany["r0"]) == (7, pytest.approx(germany["a"] / germany["b"]))


def test_no_r0_where_a_rate_is_at_a_bound(spring):
    italy = spring("Italy", "2020-03-26")
    assert italy["leading_root"] == pytest.approx(0.967, abs=5e-4)
    assert (italy["a"], italy["at_bound"], italy["r0"]) == (0, ["a"], None)


def test_richer_kinds_fit_germany_better(spring):
    basic, periodic, two_phase = (
        spring("Germany", "2020-03-30", "--kind", kind)
        for kind in ("basic", "periodic", "two-phase")
    )
    assert two_phase["objective"] <= periodic["objective"] < 0.7 * basic["objective"]
    assert periodic["b_cycle"]["period"] == pytest.approx(7, abs=0.3)
    assert "2020-03-30" < two_phase["first_phase"]["switch_day"] < "2020-06-01"


def test_adjusted_counts_set_a_backlog_aside(spring):
    raw, adjusted = spring("France", "2020-04-01"), spring("France", "2020-04-01", "--adjusted")
    assert (raw["raw"], adjusted["raw"]) == (True, False)
    assert adjusted["daily_error"] < raw["daily_error"]


@pytest.mark.parametrize("region", TABLE_1)
def test_table_1_with_its_rates_and_windows(august, region):
    alpha, k_beta, rate, k, *days = TABLE_1[region]
    start, end = map(paper_day, days)
    given = ("--start", start, "--end", end, "--removal-rate", rate)
    found = fitted("isps", "--paper", "--data", august, "--region", region, *given)
    assert found["alpha"] == pytest.approx(alpha, abs=0.003)
    assert found["k_beta"] == pytest.approx(k_beta, rel=0.03)
    assert found["k"] == pytest.approx(k, rel=0.01)
    assert (found["start"], found["end"], found["removal_rate"]) == (start, end, rate)


ISRAEL = pytest.param("Israel", marks=pytest.mark.xfail(reason="does not reproduce", strict=True))


@pytest.mark.parametrize("region", [*(name for name in TABLE_1 if name != "Israel"), ISRAEL])
def test_table_1_from_the_counts_alone(august, region):
    alpha, k_beta, rate, k, first, _ = TABLE_1[region]
    swiss = region == "Switzerland"
    shifts = ("--most-shifts", 1) if swiss else ()
    found = fitted("isps", "--paper", "--data", august, "--region", region, *shifts)
    assert found["alpha"] == pytest.approx(alpha, abs=0.01)
    assert found["k_beta"] == pytest.approx(k_beta, rel=0.08)
    assert found["k"] == pytest.approx(k, rel=0.15 if region == "Brazil" else 0.06)
    assert found["removal_rate"] == pytest.approx(rate, rel=0.11 if swiss else 0.04)
    assert abs(date.fromisoformat(found["start"]) - date.fromisoformat(paper_day(first))).days <= 2


def test_the_printed_window_and_delay_of_the_us(august):
    found = fitted("isps", "--paper", "--data", august, "--region", "US")
    assert (found["start"], found["end"]) == (paper_day(40), paper_day(136))
    assert found["report_delay"] == 10


@pytest.mark.parametrize("mode", [(), ("--paper",)])
@pytest.mark.parametrize("ends", [("start",), ("end",), ("start", "end")])
def test_the_window_printed_gives_the_same_fit_when_passed_back(august, mode, ends):
    command = ("isps", *mode, "--data", august, "--region", "Italy")
    automatic = fitted(*command)
    assert fitted(*command, *(f"--{end}={automatic[end]}" for end in ends)) == automatic


@pytest.fixture
def germany(august, tmp_path):
    """Writes Germany's rows between two dates to a file."""
    table = pd.read_csv(august / "countries-aggregated.csv").query("Country == 'Germany'")

    def write(first, last):
        path = tmp_path / f"{first}-{last}.csv"
        table[table["Date"].between(first, last)].to_csv(path, index=False)
        return path

    return write


def test_paper_mode_counts_from_the_papers_first_day_whatever_the_files(germany):
    whole, later = (germany(first, "2020-08-15") for first in ("2020-01-22", "2020-01-26"))
    assert fitted("isps", "--paper", "--data", later) == fitted("isps", "--paper", "--data", whole)


@pytest.mark.parametrize("counts", ["--raw", "--adjusted"])
@pytest.mark.parametrize(
    "command", ["regimes", "delay --switch-day 2020-06-01", "recurrence", "isps", "isps --paper"]
)
def test_data_cut_at_a_date_gives_what_as_of_gives(germany, command, counts):
    whole, cut = (germany("2020-01-22", last) for last in ("2020-08-15", "2020-06-21"))
    as_of = fitted(*command.split(), counts, "--data", whole, "--as-of", "2020-06-21")
    assert as_of == fitted(*command.split(), counts, "--data", cut)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("delay", "--switch-day"),
        ("delay --switch-day 2020-05-30", "7 days of reports before"),
        ("recurrence --q 30", "from 1 to 21"),
        ("recurrence --kind weekly", "basic, periodic, two-phase"),
        ("recurrence --kind periodic --spread 2", "Leave out --spread"),
        ("recurrence --start 2020-05-01 --end 2020-04-01", "start before its end"),
        ("regimes --raw --adjusted", "either"),
        ("regimes --start 2021-01-01", "days of reports"),
        ("isps --paper", "needs recovered counts"),
        ("isps --most-shifts 1", "Add --paper"),
        ("isps --start 2020-05-01 --end 2020-04-01", "must start before"),
        ("isps --region Belgium --start May", "a date such as"),
    ],
)
def test_a_mistake_gets_a_message(command, message):
    with pytest.raises(USER_ERRORS, match=message):
        fitted(*command.split(), *BELGIUM)


def test_weekly_counts_are_fitted_adjusted_with_their_diseases_defaults(tmp_path):
    weeks = [f"{date(2024, 5, 5) + timedelta(weeks=n)},{round(100 * 1.3**n)}" for n in range(12)]
    (path := tmp_path / "weekly.csv").write_text("\n".join(["date,new_cases", *weeks]))
    flags = ("--data", path, "--disease", "influenza")
    found = fitted("recurrence", *flags)
    assert (found["raw"], found["q"]) == (False, 2)
    assert found["leading_root"] ** 7 == pytest.approx(1.3, abs=0.01)
    assert fitted("regimes", *flags)["delay"] == 4
