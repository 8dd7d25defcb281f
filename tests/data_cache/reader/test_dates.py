from datetime import date, timedelta

import pytest

from data_cache.reader import ReadError
from data_cache.reader.dates import parse_dates
from tests.data_cache.reader.files import BOTH, LONG, read, refusal, totals


def dates(*cells, name="date", date_format=None):
    return [date.fromordinal(day) for day in parse_dates(cells, name, date_format)[0]]


@pytest.mark.parametrize(
    "cell",
    [
        *("2020-03-15T23:30:00-05:00", "2020/3/15 0:00", "15.03.2020", "3/15/2020 11:59 PM"),
        *("20200315", "43905", "43905.75", "1584230400000", "15MAR2020", "March 15th, 2020"),
        *("Sun, 15 Mar 2020 10:00:00 GMT", "15. März 2020", "15 de marzo de 2020", "15-mrt-20"),
        *("15 марта 2020 г.", "2020年3月15日", "2020-W11", "2020W11", "KW 11 2020", "202011"),
    ],
)
def test_spellings_of_one_day(cell):
    assert dates(cell) == [date(2020, 3, 15)]


def test_the_whole_column_decides_the_order():
    assert dates("01/02/2020", "13/02/2020")[0] == date(2020, 2, 1)
    assert dates("01/02/2020", "01/13/2020")[0] == date(2020, 1, 2)
    assert dates("20-03-01", "20-03-02", "20-03-15")[0] == date(2020, 3, 1)


@pytest.mark.parametrize(
    "cells",
    [
        ("01/02/2020", "02/02/2020", "03/02/2020"),
        ("13/02/2020", "02/14/2020"),
        ("2020-01", "2020-02"),
        ("2020-11-03", "2020-12-03", "13/03/2020", "14/03/2020"),
    ],
    ids=["either order", "both orders", "week or month", "half swapped"],
)
def test_doubt_names_the_flag(cells):
    with pytest.raises(ReadError, match="--date-format"):
        dates(*cells)


@pytest.mark.parametrize("date_format", ["month-first", "%m/%d/%Y", "MM/DD/YYYY"])
def test_a_format_settles_it(date_format):
    assert dates("01/02/2020", date_format=date_format) == [date(2020, 1, 2)]


def test_weeks_and_months_are_dated_at_their_end():
    assert dates("2020-53", "2021-01", name="year_week") == [date(2021, 1, 3), date(2021, 1, 10)]
    assert dates("202101", name="MMWR week") == [date(2021, 1, 9)]
    assert dates("2020-02", date_format="%G-%V") == [date(2020, 1, 12)]
    assert (
        dates("2020-02", name="month")
        == dates("2020-02", date_format="%Y-%m")
        == [date(2020, 2, 29)]
    )


def test_year_and_week_in_two_columns():
    dataset, reading = read("year,week,new_cases\n2020,52,5\n2020,53,7\n2021,1,1\n")
    assert (dataset.start, reading.cadence) == (date(2020, 12, 27), "weekly")
    assert dataset.totals[0, ::7].tolist() == [5, 12, 13]


@pytest.mark.parametrize("year", ["0202", "2002", "2202", "9999"])
def test_a_mistyped_year_is_left_out_and_reported(year):
    text = f"{LONG}{year}-03-17,North,5\n"
    assert totals(text) == BOTH
    assert read(text)[1].left_out[0].lines == (18,)


def test_centuries_are_refused():
    days = [date(year, 1, 1) + timedelta(day) for year in (1020, 2020) for day in range(9)]
    assert "150 years" in str(refusal("date,new_cases\n" + "".join(f"{d},1\n" for d in days)))


def test_dates_without_a_year_are_refused():
    assert refusal("date,new_cases\n1 Mar,3\n2 Mar,4\n").option == "year"
