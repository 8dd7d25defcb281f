"""Files that hold each count as it was known on several dates."""

from datetime import date, timedelta

import numpy as np
import pytest

from data_cache.reader import read_file
from tests.data_cache.reader.files import by_region, last_totals, read, said, weekly

FIRST = date(2024, 3, 1)
DAYS = 10
# The cases of each day that come in after 0, 1 and 2 days.
ADDED = np.random.default_rng(3).integers(1, 9, (DAYS, 3)) * [4, 2, 1]


def day(number):
    return FIRST + timedelta(number)


def known(reference, release):
    return int(ADDED[reference, : release - reference + 1].sum())


def triangle(header, row, longest=2):
    pairs = [(at, at + delay) for at in range(DAYS) for delay in range(longest + 1)]
    return "\n".join([header, *(row(at, release) for at, release in pairs if release < DAYS)])


def columns(names, cell):
    rows = [
        ",".join(map(str, [day(at), *(cell(at, k) for k in range(len(names)))]))
        for at in range(DAYS)
    ]
    return "\n".join([",".join(["date", *names]), *rows])


FILES = {
    "changes": triangle("date,as_of,value", lambda at, on: f"{day(at)},{day(on)},{known(at, on)}"),
    "everything restated": triangle(
        "issue,date,cases", lambda at, on: f"{day(on)},{day(at)},{known(at, on)}", DAYS
    ),
    "totals restated": triangle(
        "date,version,cumulative_cases",
        lambda at, on: f"{day(at)},{day(on)},{sum(known(past, on) for past in range(at + 1))}",
        DAYS,
    ),
    "running triangle": triangle(
        "reference_date,report_date,confirm", lambda at, on: f"{day(at)},{day(on)},{known(at, on)}"
    ),
    "additions": triangle(
        "onset,report_date,n", lambda at, on: f"{day(at)},{day(on)},{ADDED[at, on - at]}"
    ),
    "delays": triangle(
        "date,delay,cases", lambda at, on: f"{day(at)},{on - at},{ADDED[at, on - at]}"
    ),
    "parts and their total": triangle(
        "date,as_of,age,new_cases",
        lambda at, on: "\n".join(
            f"{day(at)},{day(on)},{age},{count}"
            for age, count in (("young", 1), ("old", known(at, on) - 1), ("all", known(at, on)))
        ),
    ),
    "a column for each delay": columns(
        ["d0", "d1", "d2"], lambda at, delay: ADDED[at, delay] if at + delay < DAYS else "NA"
    ),
    "a column for each report": columns(
        [str(day(on)) for on in range(DAYS)], lambda at, on: known(at, on) if on >= at else ""
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_each_date_shows_what_was_known(kind):
    dataset, _ = read(FILES[kind])
    for release in range(DAYS):
        expected = np.cumsum([known(at, release) for at in range(release + 1)])
        assert dataset.until(day(release)).totals[0].tolist() == expected.tolist()


def test_only_changes_are_stored():
    assert len(read(FILES["everything restated"])[0].releases.count) == 3 * DAYS - 3


def test_a_day_is_empty_until_its_first_case_comes_in():
    text = FILES["additions"].replace(f"{day(4)},{day(4)},{ADDED[4, 0]}\n", "")
    assert np.diff(read(text)[0].until(day(4)).totals[0])[-1] == 0


def test_a_case_that_a_full_release_moves_is_not_counted_twice():
    first = [f"{day(at)},{day(6)},unknown,2" for at in range(5)]
    second = [f"{day(at)},{day(7)},{'female' if at == 2 else 'unknown'},2" for at in range(5)]
    other = [f"{day(at)},{day(on)},male,5" for at in range(5) for on in (6, 7)]
    assert last_totals("\n".join(["date,as_of,sex,new_cases", *first, *second, *other])) == {
        "All": 35
    }


def test_deaths_have_releases_too():
    text = triangle(
        "date,as_of,new_cases,new_deaths", lambda at, on: f"{day(at)},{day(on)},50,{on - at}"
    )
    cut = read(text)[0].until(day(3))
    assert by_region(cut, cut.deaths) == {"All": [2, 4, 5, 5]}


def test_weekly_delays_are_in_weeks():
    dataset, _ = read(weekly("week_ending,delay,cases", "{d},0,{n}", "{d},1,5"))
    assert set((dataset.releases.released - dataset.releases.day).tolist()) == {0, 7}


@pytest.mark.parametrize(
    ("name", "complete", "waiting"),
    [("provisional", "no", "yes"), ("is_final", "1", "0"), ("status", "final", "Preliminary")],
)
def test_a_flag_marks_the_newest_weeks(name, complete, waiting):
    text = weekly(f"date,cases,{name}", f"{{d}},{{n}},{complete}")
    text += f"2024-03-30,9,{waiting}\n2024-04-06,2,{waiting}\n"
    assert read(text)[0].subject.incomplete_days == 14
    assert "last 14 days as incomplete" in said(text)
    assert read(text, incomplete_days=0)[0].subject.incomplete_days == 0


def test_a_flag_on_every_row_marks_nothing():
    assert read(weekly("date,cases,provisional", "{d},{n},yes"))[0].subject.incomplete_days == 0


def test_german_admissions_as_they_were_known(shared):
    dataset, _ = read_file(shared / "data/late/germany-hospital/vintages.csv.gz")
    row = [region.source_code for region in dataset.regions].index("DE")
    totals = dataset.until(date(2021, 11, 10)).totals[row]
    assert totals[-1] - totals[-8] == 3831


def test_a_mistyped_release_does_not_stretch_the_calendar():
    dataset, reading = read(FILES["changes"] + "\n2024-03-02,2042-03-05,7")
    assert (dataset.end, reading.left_out[0].count) == (day(DAYS - 1), 1)
