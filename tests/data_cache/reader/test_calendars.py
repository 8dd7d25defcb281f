from datetime import date, timedelta

import numpy as np
import pytest

from tests.data_cache.reader.files import (
    ALL_WEEKS,
    WEEKLY,
    last_totals,
    read,
    refusal,
    said,
    weekly,
)


def period(text, **options):
    dataset, _ = read(text, **options)
    return str(dataset.start), str(dataset.end), dataset.subject.cadence


def rows(header, cells):
    return "\n".join([header, *(f"{cell},{WEEKLY[at % 12]}" for at, cell in enumerate(cells))])


MONDAYS = [date(2024, 1, 1) + timedelta(weeks=week) for week in range(8)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("from,to,cases", [f"{day},{day + timedelta(6)}" for day in MONDAYS]),
        ("b,a,cases", [f"{day + timedelta(6)},{day}" for day in MONDAYS]),
        ("week_start,cases", MONDAYS),
        ("date,year,week,cases", [f"{day},{day:%G,%V}" for day in MONDAYS]),
    ],
)
def test_a_week_stands_on_its_end(header, cells):
    assert period(rows(header, cells)) == ("2024-01-07", "2024-02-25", "weekly")
    assert read(rows(header, cells))[0].subject.week_ends_on == 6


def test_a_pattern_takes_dates_as_they_stand():
    assert period(rows("week_start,cases", MONDAYS), date_format="%Y-%m-%d")[0] == "2024-01-01"


# The CDC's calendar ends week 52 of 2025 on 27 December, and week 2 of 2026 on 17 January.
@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("epiweek", "{}{:02}"),
        ("week", "{}-W{:02}"),
        ("year,epi_week", "{},{}"),
        ("year,week", "{},{}"),
    ],
)
def test_mmwr_weeks(header, pattern):
    weeks = [pattern.format(*week) for week in ((2025, 52), (2025, 53), (2026, 1), (2026, 2))]
    assert period(rows(f"{header},new_cases", weeks)) == ("2025-12-27", "2026-01-17", "weekly")


def test_an_epiweek_is_an_mmwr_week_unless_a_pattern_says_iso():
    text = rows("year,epiweek,cases", [f"2024,{week}" for week in range(1, 9)])
    assert (period(text)[0], period(text, date_format="%G-%V")[0]) == ("2024-01-06", "2024-01-07")


@pytest.mark.parametrize(
    "spelling", ["%Y-%m-01", "%b %Y", "%b-%y", "%m/%Y", "%YM%m", "%Y%m", "%Y-%m"]
)
def test_months(spelling):
    months = [
        date(year, month, 1).strftime(spelling) for year in (2023, 2024) for month in range(1, 13)
    ]
    assert period(rows("time,cases", months)) == ("2023-01-31", "2024-12-31", "monthly")


def test_a_century_of_years_or_months():
    years = range(1920, 2025)
    assert period(rows("Year,cases", years)) == ("1920-12-31", "2024-12-31", "yearly")
    months = [f"{year},{month}" for year in years for month in range(1, 13)]
    assert last_totals(rows("year,month,cases", months)) == {"All": 105 * ALL_WEEKS}


def test_a_missing_month_is_no_zero():
    text = "year,month,new_cases\n" + "".join(f"2023,{m},1\n" for m in range(1, 13) if m != 11)
    assert np.isfinite(read(text)[0].totals).sum() == 11


def test_periods_in_the_header():
    counts = ",".join(map(str, WEEKLY))
    months = ",".join(f"{date(2024, month, 1):%b}" for month in range(1, 13))
    text = f"Year,{months},Total\n2023,{counts},{ALL_WEEKS}\n2024,{counts},{ALL_WEEKS}\n"
    assert (period(text), last_totals(text)) == (
        ("2023-01-31", "2024-12-31", "monthly"),
        {"All": 2 * ALL_WEEKS},
    )
    years = ",".join(map(str, range(2010, 2022)))
    assert period(f"country,{years}\nChad,{counts}\n") == ("2010-12-31", "2021-12-31", "yearly")
    weeks = ",".join(f"W{week}" for week in range(1, 13))
    assert period(f"district,{weeks}\nKivu,{counts}\n", year=2024)[:2] == (
        "2024-01-07",
        "2024-03-24",
    )


@pytest.mark.parametrize(
    "weeks", [[*range(40, 53), *range(1, 21)], [*range(27, 53), *range(1, 27)]]
)
def test_seasons(weeks):
    cells = [f"{season},{week}" for season in ("2022/23", "2023-2024") for week in weeks]
    start, end, _ = period(rows("season,week,cases", cells))
    assert start == str(date.fromisocalendar(2022, weeks[0], 7))
    assert end == str(date.fromisocalendar(2024, weeks[-1], 7))


def test_a_year_beside_its_months_counts_once():
    text = "start,end,new_cases\n2022-01-01,2022-12-31,50\n2023-01-01,2023-12-31,9\n"
    text += "2023-01-01,2023-01-31,4\n2023-02-01,2023-02-28,5\n"
    assert last_totals(text) == {"All": 59}
    assert "different lengths" in said(text)


def test_mixed_periods_name_the_column_that_tells_them_apart():
    text = "start,end,kind,step,new_cases\n2021-01-01,2021-12-31,a,Year,50\n"
    text += "2022-01-01,2022-12-31,b,Year,60\n2023-01-01,2023-01-31,a,Month,4\n"
    text += "2023-02-01,2023-02-28,b,Month,5\n2023-03-01,2023-03-31,a,Month,3\n"
    assert "--where “step=Month” or --where “step=Year”" in said(text)


@pytest.mark.parametrize("spelling", ["%d %b", "%B %d", "%d/%m", "%d.%m.", "%m月%d日"])
def test_dates_without_a_year(spelling):
    text = weekly("date,cases", f"{{d:{spelling}}},{{n}}", first=date(2023, 11, 25))
    error = refusal(text)
    assert (error.option, "--year" in str(error)) == ("year", True)
    assert period(text, year=2023) == ("2023-11-25", "2024-02-10", "weekly")


def test_weeks_without_a_year():
    text = rows("week,cases", [*range(48, 53), *range(1, 5)])
    assert refusal(text).option == "year"
    assert period(text, year=2023)[:2] == ("2023-12-03", "2024-01-28")


def test_a_whole_year_without_a_year_starts_with_its_first_row():
    days = [date(2023, 7, 1) + timedelta(day) for day in range(400)]
    cells = [f"{day:%d %b}" for day in days]
    assert period(rows("date,cases", cells[:360]), year=2023) == (
        "2023-07-01",
        str(days[359]),
        "daily",
    )
    assert "more than one" in str(refusal(rows("date,cases", cells), year=2023))


def to_date(*totals, first=date(2023, 12, 9)):
    lines = (f"{first + timedelta(weeks=at)},A,{n}" for at, n in enumerate(totals))
    return "\n".join(["date,region,cases_ytd", *lines]) + "\n"


def test_totals_for_the_year_run_on_through_january():
    text = to_date(900, 930, 950, 990, 20, 45) + "2023-12-30,B,2\n2024-01-06,B,3\n"
    text += "2023-12-30,C,70\n2024-01-06,C,0\n"
    assert last_totals(text) == {"A": 1035, "B": 5, "C": 70}


@pytest.mark.parametrize(
    "text",
    [
        to_date(900, 930, 950, 990, 940, 960),
        to_date(900, 930, 950, 990, 0, 1010),
        to_date(900, 930, 950, 990, 20, 45, first=date(2023, 5, 6)),
    ],
    ids=["a revision", "a slip", "not at New Year"],
)
def test_other_falls_are_left_as_they_are(text):
    assert read(text)[0].totals[0, -1] == int(text.rsplit(",", 1)[1])


def test_sums_to_date_beside_their_weeks_are_no_releases():
    ends = [day + timedelta(6) for day in MONDAYS]
    weeks = [f"{day},{end},5" for day, end in zip(MONDAYS, ends, strict=True)]
    sums = [f"{MONDAYS[0]},{end},{5 * (at + 1)}" for at, end in enumerate(ends)]
    text = "\n".join(["period_start,period_end,new_cases", *weeks, *sums])
    assert (last_totals(text), read(text)[0].releases) == ({"All": 40}, None)


def test_quarters():
    text = rows(
        "year,quarter,cases", [f"{year},Q{n}" for year in (2022, 2023) for n in range(1, 5)]
    )
    assert period(text)[:2] == ("2022-03-31", "2023-12-31")


def test_a_year_alone_does_not_date_the_days_of_an_outbreak():
    text = rows("year,step,cases", [f"2024,{step}" for step in range(60, 90)])
    assert refusal(text).option == "date_column"
