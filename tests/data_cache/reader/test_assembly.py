from datetime import date, timedelta

import pytest

from tests.data_cache.reader.files import read, refusal, totals


def series(counts, name="cases", step=1):
    """None is a day without a row."""
    days = (date(2020, 3, 2) + timedelta(step * day) for day in range(len(counts)))
    rows = (f"{day},{n}\n" for day, n in zip(days, counts, strict=True) if n is not None)
    return f"date,{name}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("name", "counts", "expected"),
    [
        ("cases", [1, 3, 3, 8, 20, 21], "cumulative"),
        ("cases", [*range(10, 200, 10), 150, 210], "cumulative"),
        ("cases", [5, 9, 4, 12, 7, 15], "daily"),
        ("cases", [*range(0, 300, 10), *range(300, 100, -40)], "daily"),
        ("new_cases", [1, 2, 4, 8, 16, 32], "daily"),
        ("total_cases", [50, 9, 40, 12, 70, 15], "daily"),
    ],
)
def test_daily_or_cumulative(name, counts, expected):
    dataset, reading = read(series(counts, name))
    assert (reading.counts, dataset.summed) == (expected, expected == "daily")


@pytest.mark.parametrize(
    ("name", "counts"),
    [("cases", [100] * 9), ("cases", [1, 2]), ("cumulative_cases", [5, 50] * 15)],
)
def test_doubt_names_the_flag(name, counts):
    assert "--counts" in str(refusal(series(counts, name)))
    assert totals(series(counts, name), counts="daily")["All"][-1] == sum(counts)


def test_gaps_in_totals_stay_gaps():
    assert totals(series([5, "", None, 9], "total_cases")) == {"All": [5, None, None, 9]}


def test_weekly_rows_stay_weekly():
    found = totals(series([1, "", 4], "new_cases", step=7))["All"]
    assert found == [1, *[None] * 13, 5]


def test_a_file_that_omits_zeros_gets_them_back():
    assert totals(series([1] * 7 + [None, 2], "new_cases"))["All"][-3:] == [7, 7, 9]


@pytest.mark.parametrize(
    "counts",
    [[1, 0, 1, 1, 1, 1, 1, None, 2], [1, 1, 1, 1, 1, 1, 500, None, 2], [1] * 5 + [None, 2]],
    ids=["zeros are written", "after a large count", "a weekday never reported"],
)
def test_other_missing_days_are_unknown(counts):
    assert totals(series(counts, "new_cases"))["All"][-2] is None


def test_weekly_sums_on_daily_rows_are_refused():
    assert "rolling sums" in str(refusal(series([70, 77, 75], "weekly_cases")))
    assert totals(series([70, 77, 75], "weekly_cases", step=7))["All"][-1] == 222


def test_a_total_that_starts_anew_is_pointed_out():
    assert "line 4" in read(series([400, 500, 3, 9], "cumulative_cases"))[1].notes[0]


def test_totals_are_known_by_their_sums_when_cases_move_between_parts():
    moved = [9, 0, 9, 9, 0, 9, 9, 9, 9, 9, 9, 0]
    text = "date,sex,cases\n" + "".join(
        f"2020-03-{day:02},unknown,{unknown}\n2020-03-{day:02},F,{20 * day - unknown}\n"
        for day, unknown in enumerate(moved, start=1)
    )
    assert totals(text) == {"All": list(range(20, 260, 20))}
