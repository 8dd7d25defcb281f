"""Every row and every column of numbers is used, or named in the report."""

import csv
import io
import re
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from data_cache.reader import ReadError, RowChoice
from tests.data_cache.reader.files import ALL_WEEKS, last_totals, read, refusal, said, weekly

# Each count is this and a little, so a total shows how many rows went into it.
UNIT = 1_000_000
LABELS = {
    "metric": ["Flu cases", "RSV cases", "deaths", "tests"],
    "definition": ["Confirmed", "Suspected", "Total"],
    "disease": ["cholera", "measles"],
    "age": ["0-14", "15+", "all"],
    "sex": ["F", "M", ""],
    "target": ["wk inc hosp", "wk inc death", "visits"],
}
EXTRAS = ["tests", "icu", "zeta", "rate_7_day", "TX_index", "lower", "population_density"]


@st.composite
def untidy_files(draw):
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    labels = draw(st.lists(st.sampled_from(list(LABELS)), max_size=2, unique=True))
    extras = draw(st.lists(st.sampled_from(EXTRAS), max_size=3, unique=True))
    taking_turns, faults = draw(st.booleans()), draw(st.sampled_from([0, 0.03]))
    rows = []
    for week in range(12):
        for at, place in enumerate(["North", "South", "East"]):
            kinds = [()]
            for name in labels:
                own = [LABELS[name][at % len(LABELS[name])]] if taking_turns else LABELS[name]
                kinds = [(*kind, label) for kind in kinds for label in own]
            for kind in kinds:
                row = [date(2024, 1, 6) + timedelta(weeks=week), place, UNIT + random.integers(50)]
                if random.random() < faults:
                    row[random.integers(3)] = ""
                if random.random() < faults:
                    row[2] = random.choice(["*", "-9999999", "n.a."])
                row += [*kind, *random.integers(100, 200, len(extras))]
                rows += [row] * (2 if random.random() < faults else int(random.random() > faults))
    csv.writer(text := io.StringIO()).writerows(
        [["date", "region", "value", *labels, *extras], *rows]
    )
    where = [f"{name}={LABELS[name][0]}" for name in labels if draw(st.booleans())]
    return text.getvalue(), where, len(rows), extras


@settings(max_examples=100)
@given(untidy_files())
def test_nothing_vanishes_unmentioned(file):
    text, where, rows, extras = file
    try:
        dataset, reading = read(text, where=where, counts="daily")
    except ReadError as error:
        event("refused")
        assert error.option == "where"
        return
    tables = [table for table in (dataset.totals, dataset.deaths) if table is not None]
    used = sum(np.nansum(np.fmax.reduce(table, axis=1)) for table in tables) // UNIT
    assert used + sum(rows.count for rows in reading.left_out) == reading.rows == rows
    report = " ".join(reading.sentences())
    assert all(f"“{name}”" in report for name in extras)


def test_labels_that_take_turns_are_one_series():
    text = weekly(
        "date,country,definition,value", "{d},Chad,Confirmed,{n}", "{d},Mali,Suspected,{n}"
    )
    text += "2024-03-30,Chad,Total,7\n"
    assert last_totals(text) == {"Chad": ALL_WEEKS + 7, "Mali": ALL_WEEKS}


RIVALS = weekly("date,metric,value", "{d},Flu cases,{n}", "{d},RSV cases,1{n}", "{d},Flu tests,500")


def test_rival_labels_are_named_with_a_way_that_works():
    _, reading = read(RIVALS)
    (rows,) = reading.left_out
    assert (rows.count, rows.reason) == (24, "“metric” is “Flu tests”, “RSV cases”")
    assert reading.choices == (
        RowChoice("metric", ("Flu cases", "Flu tests", "RSV cases"), ("Flu cases",)),
    )
    way = re.fullmatch("Read them with --where “(.*)”.", rows.remedy)[1]
    assert last_totals(RIVALS, where=way, counts="daily") == {"All": 12 * 500}


def test_where_forgives_letter_case_and_sets_the_disease():
    dataset, _ = read(RIVALS, where="METRIC=rsv CASES")
    assert (np.nanmax(dataset.totals), dataset.subject.disease) == (1200 + ALL_WEEKS, "rsv")


def test_where_takes_any_value_of_one_column_and_all_columns():
    rows = [f"{{d}},{age},{sex},{{n}}" for age in ("0-4", "5-9", "10+") for sex in "FM"]
    text = weekly("date,age,sex,cases", *rows)
    assert last_totals(text, where=["age=0-4", "age=5-9", "sex=F"]) == {"All": 2 * ALL_WEEKS}


@pytest.mark.parametrize(
    ("where", "words"),
    [
        ("metric=Mumps", "one of “Flu cases”"),
        ("kind=Flu", "no column “kind”"),
        ("Flu", "COLUMN=VALUE"),
    ],
)
def test_a_wrong_condition_is_refused(where, words):
    error = refusal(RIVALS, where=where)
    assert (error.option, words in str(error)) == ("where", True)


def test_a_refusal_still_offers_the_choices():
    assert refusal(RIVALS, where="metric=Mumps").choices[0].column == "metric"


@pytest.mark.parametrize(
    "places", [("TX", "IN", "MA", "ID", "DE"), ("Ohio", "New York", "New Mexico", "Utah")]
)
def test_a_place_in_a_column_name_is_never_taken_for_a_word(places):
    header = ",".join(f"{place.replace(' ', '_')}_cases" for place in places)
    text = weekly(f"date,{header}", "{d}" + ",{n}" * len(places))
    assert last_totals(text) == dict.fromkeys(places, ALL_WEEKS)


def test_the_codes_of_one_place_are_joined():
    text = weekly("date,location,value", "{d},01,{n}", "{d},20,{n}").replace(
        "-03-23,01", "-03-23,1"
    )
    assert last_totals(text) == {"01": ALL_WEEKS, "20": ALL_WEEKS}
    assert [region.source_code for region in read(text)[0].regions] == ["01", "20"]


@pytest.mark.parametrize("places", [("NA", "EMEA"), ("ND", "SD"), ("Nan", "Tak"), ("NA", "Asia")])
def test_places_that_look_like_blanks(places):
    text = weekly("date,region,cases", *(f"{{d}},{place},{{n}}" for place in places))
    assert last_totals(text) == dict.fromkeys(places, ALL_WEEKS)


def test_na_for_a_missing_place_is_none():
    text = weekly("date,region,cases", "{d},North,{n}", "{d},South,{n}") + "2024-01-06,NA,3\n"
    assert "Left out 1 row: no region" in said(text)
