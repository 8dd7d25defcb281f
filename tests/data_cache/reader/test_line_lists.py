"""Made-up lists with a row for each case."""

import gzip
import io
import random
import zipfile
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from data_cache.reader import ReadOptions, limits, read_upload
from tests.data_cache.reader.files import (
    ALL_WEEKS,
    last_totals,
    read,
    refusal,
    said,
    totals,
    weekly,
    workbook,
)

FIRST = date(2024, 3, 10)
PLACES = ["Kivu", "Ituri", "Uele"]
SECRET = "Zqx"


def cases(number=120, days=25, seed=0):
    draw = random.Random(seed)
    reports = sorted(FIRST + timedelta(draw.randrange(days)) for _ in range(number))
    return [
        {
            "i": at + 1,
            "report": report,
            "onset": report - timedelta(draw.randrange(1, 5)),
            "born": date(1950, 1, 1) + timedelta(draw.randrange(20_000)),
            "place": (place := draw.choice(PLACES)),
            "code": 50_100 + PLACES.index(place),
            "age": draw.randrange(1, 90),
            "sex": draw.choice("FM"),
            "flag": draw.choice("01"),
            "contacts": at % 3 + at // 100 % 5,
            "state": draw.choice(["released", "isolated"]),
            "by": "" if at % 4 else 1000 + at // 8,
            "time": f"{draw.randrange(24):02}:{draw.randrange(60):02}",
            "note": f"{SECRET} {at}" if at % 30 == 0 else "none given",
        }
        for at, report in enumerate(reports)
    ]


def listing(header, pattern, people=None):
    return "\n".join([header, *(pattern.format(**case) for case in people or cases())]) + "\n"


BY_PLACE = Counter(case["place"] for case in cases())
PERSONAL = listing(
    "id,full name,dob,phone,remarks,circumstances,date_onset,date_report,district,sex,age",
    f"{SECRET}{{i}},{SECRET} {{i}},{{born}},7771{{i:05}},{{note}},{{note}},{{onset}},"
    "{report} {time},{place},{sex},{age}",
)


@pytest.mark.parametrize("number", [15, 120, 2000])
@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("date,district", "{report},{place}"),
        ("case,date,county", "{i},{report},{place}"),
        ("Case number,date,county,age", "2024{i:04},{report},{place},{age}"),
        ("date,district,area_nr,sex", "{report},{place},{code},{sex}"),
        ("date,district,cases", "{report},{place},1"),
        ("date,district,died,hospitalised", "{report},{place},{flag},0"),
        ("tunnus;päivä;alue;ikä", "{i};{report:%d.%m.%Y};{place};{age}"),
        ("nap,megye,kor", "{report},{place},{age}"),
        ("sıra,doğum,başlangıç,bildirim,ilçe", "{i},{born},{onset},{report},{place}"),
        ("id,year,month,day,state", "C{i},{report.year},{report.month},{report.day},{place}"),
        ("date,district,age,sex,secondary_cases", "{report},{place},{age},{sex},{contacts}"),
        (
            "patient_id,date,province,sex,state,infected_by",
            "{i},{report},{place},{sex},{state},{by}",
        ),
        ("date,postcode,district", "{report:%Y/%m/%d} 05:00:00+00,{code},{place}"),
        ("id,reported,state,occupation", "C{i},{report}T{time}:00Z,{place},Nurse {sex}"),
    ],
)
def test_rows_are_counted_in_any_language(header, pattern, number):
    people = cases(number, days=8 if number < 20 else 25)
    dataset, reading = read(listing(header, pattern, people))
    assert (reading.line_list, reading.counts, reading.rows) == (True, "rows", number)
    new = np.diff(dataset.totals, prepend=0)
    found = {
        (region.name, dataset.date_of(day)): count
        for region, row in zip(dataset.regions, new, strict=True)
        for day, count in enumerate(row)
        if count
    }
    assert found == Counter((case["place"], case["report"]) for case in people)


@pytest.mark.parametrize("number", [1, 2, 4])
def test_the_first_few_cases_are_a_list_too(number):
    text = listing("case_id,name,date,age", "C{i},Someone {i},{report},{age}", cases(number))
    assert last_totals(text) == {"All": number}


def test_a_flag_may_have_a_slip_and_a_total():
    text = listing("date,district,cases", "{report},{place},1.0E+00")
    assert sum(last_totals(text + "2024-03-12,Kivu,#REF!\nTotal,,120\n").values()) == 121


def test_a_few_cases_over_years_are_known_by_their_ids():
    text = listing("nr,pvm,kunta,ikä", "{i},{report},{place},{age}", cases(20, days=900))
    assert sum(last_totals(text).values()) == 20


@pytest.mark.parametrize(
    ("header", "patterns"),
    [
        ("pvm,alue,ikäryhmä,määrä", ["{d},Kivu,nuori,{n}", "{d},Kivu,vanha,{n}"]),
        ("pvm,koodi,määrä", ["{d},101,{n}", "{d},102,{n}"]),
        ("uid,date,state,cholera", ["a{i},{d},Kivu,{n}", "b{i},{d},Uele,{n}"]),
    ],
)
def test_tables_of_counts_are_no_lists(header, patterns):
    assert sum(last_totals(weekly(header, *patterns)).values()) == 2 * ALL_WEEKS


def test_a_sparse_table_is_known_as_its_rows_never_meet():
    counts = Counter((case["report"], case["place"], case["age"] // 10) for case in cases(400))
    rows = [f"{day},{place},r{age},{7 * n}" for (day, place, age), n in counts.items()]
    text = "\n".join(["pvm,county,ryhmä,määrä", *rows])
    assert not read(text)[1].line_list
    assert sum(last_totals(text).values()) == 7 * 400


@pytest.mark.parametrize("sex", ["F", "{sex}"])
def test_a_small_sparse_table_is_not_taken_for_a_list(sex):
    people = [case | {"n": 1 + case["i"] % 4 // 3 * case["i"]} for case in cases(60, days=10)]
    people = [case | {"village": "abcdefghijklmnopqrstuvwxyz"[case["i"] % 26]} for case in people]
    text = listing("date,village,sex,cholera", f"{{report}},{{village}},{sex},{{n}}", people)
    assert sum(last_totals(text).values()) == sum(case["n"] for case in people)


@pytest.mark.parametrize("number", [40, 600])
@pytest.mark.parametrize(
    "numbered",
    [
        pytest.param(lambda i: "n/a" if i == 4 else i, id="an odd cell"),
        pytest.param(lambda i: 5 * i + i % 4, id="gaps"),
        pytest.param(lambda i: 98_765 if i == 4 else i, id="a slip"),
        pytest.param(lambda i: i + (i % 10 == 0), id="repeats"),
        pytest.param(lambda i: f'"{980 + i:,}"', id="commas"),
        pytest.param(lambda i: f"{1000 + i:,}".replace(",", "\u00a0"), id="spaces"),
        pytest.param(lambda i: f"{100_000 + i * 7919 % 9001:,}".replace(",", "."), id="points"),
    ],
)
def test_untidy_ids_are_not_added_up(numbered, number):
    people = [case | {"i": numbered(case["i"])} for case in cases(number)]
    content = listing("numero,data,concelho,idade", "{i},{report},{place},{age}", people)
    assert last_totals(content) == Counter(case["place"] for case in people)


@pytest.mark.parametrize("missing", [0, 1])
@pytest.mark.parametrize("counts", [range(400, 700), range(1000, 9000)], ids=["small", "like IDs"])
def test_the_same_number_of_rows_on_every_date_is_no_list(counts, missing):
    drawn = enumerate(random.Random(0).sample(counts, 40 - missing))
    rows = [f"{FIRST + timedelta(weeks=at // 2)},{count}" for at, count in drawn]
    assert "--counts daily" in str(refusal("\n".join(["tarehe,wagonjwa", *rows])))


def test_ids_in_turn_make_a_list_of_the_same_number_of_rows_on_every_date():
    rows = [f"{1001 + at},{FIRST + timedelta(at // 2)}" for at in range(40)]
    assert last_totals("\n".join(["namba,tarehe", *rows])) == {"All": 40}


def test_a_table_that_lost_a_column_is_refused_and_not_counted():
    rows = [f"{{d}},{place},{sex},{{n}}{last}" for place in PLACES for sex in "FM" for last in "05"]
    upload = read_upload(weekly("date,state,sex,dengue_cases", *rows).encode(), "ages removed")
    assert "--counts daily" in str(upload.refusal)
    assert "--counts rows" in str(upload.refusal)
    assert upload.keep is None


def test_day_numbers_under_an_unknown_name_are_dates_once_named():
    people = [c | {"day": (c["report"] - date(1899, 12, 30)).days} for c in cases()]
    text = listing("tunnus,päivä,alue", "45{i:03},{day},{place}", people)
    assert "--date-column" in str(refusal(text))
    assert totals(text, date_column="päivä") == totals(listing("date,district", "{report},{place}"))


def test_ids_in_the_range_of_day_numbers_are_no_dates():
    text = listing("tunnus,päivä,alue", "45{i:03},{report},{place}")
    assert "holds no dates" in str(refusal(text, date_column="tunnus"))


def test_options_overrule_the_shape():
    assert last_totals(weekly("date,cases", "{d},{n}"), counts="rows") == {"All": 12}
    text = listing("nap,megye,kor", "{report},{place},{age}")
    summed = last_totals(text, cases_column="kor", counts="daily")
    assert sum(summed.values()) == sum(case["age"] for case in cases())
    assert last_totals(PERSONAL, region_column="none") == {"All": 120}


def test_the_report_says_which_date_and_how_many_rows_lack_it():
    text = PERSONAL + "a,b,,,,,2024-03-12,unknown,Kivu,F,3\n" * 2
    _, reading = read(text)
    assert (reading.date_column, reading.rows) == ("date_report", 122)
    assert "Left out 2 rows: no date in “date_report”" in said(text)


def test_a_case_without_a_place_is_still_counted():
    text = listing("id,date,district", "C{i},{report},{place}") + "C0,2024-03-12,\n"
    assert last_totals(text) == BY_PLACE | {"Unknown": 1}


def test_diseases_are_not_added_up():
    text = listing("id,date,diagnosis", "C{i},{report},{flag}")
    text = text.replace(",0\n", ",Measles\n").replace(",1\n", ",Dengue\n")
    assert set(last_totals(text)) == {"Measles", "Dengue"}
    assert read(text, where="diagnosis=measles")[0].subject.disease == "measles"


def test_rows_that_may_be_no_cases():
    ones = sum(case["flag"] == "1" for case in cases())
    assert last_totals(listing("id,date,positive", "C{i},{report},{flag}")) == {"All": ones}
    text = listing("id,date,confirmed", "C{i},{report},{flag}")
    assert last_totals(text) == {"All": 120}
    assert "--where “confirmed=1”" in said(text)


def test_a_list_by_week_has_no_days_between():
    text = listing("id,week", "C{i},{report:%G-W%V}", cases(days=60))
    assert read(text)[0].subject.cadence == "weekly"
    assert totals(text)["All"][1:7] == [None] * 6


def test_by_onset_each_day_shows_what_had_been_reported():
    dataset, reading = read(PERSONAL, date_column="date_onset", region_column="none")
    assert (reading.release_column, dataset.subject.dated_by) == ("date_report", "onset")
    for day in range(0, 25, 4):
        as_of = FIRST + timedelta(day)
        known = [case["onset"] for case in cases() if case["report"] <= as_of]
        cut = dataset.until(as_of)
        expected = [sum(onset <= cut.date_of(at) for onset in known) for at in range(cut.days)]
        assert cut.totals[0].tolist() == expected


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, member in members.items():
            archive.writestr(f"{name}.csv", member)
    return content.getvalue()


def all_that_is_left(upload):
    kept = pd.read_parquet(io.BytesIO(upload.keep)).to_csv() if upload.keep else ""
    error = upload.refusal and (str(upload.refusal), vars(upload.refusal))
    return f"{kept} {error} {upload.reading} {upload.dataset and upload.dataset.regions}"


ROWS = [line.split(",") for line in PERSONAL.splitlines()]
SUMMARY = [line.split(",") for line in weekly("date,cases", "{d},{n}").splitlines()]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"counts": "rate"},
        {"counts": "cumulative"},
        {"where": "full name=x"},
        {"where": "circumstances=x"},
        {"date_format": "%Y %j"},
        *({"region_column": name} for name in ("id", "full name", "dob", "remarks")),
        *({"date_column": name} for name in ("id", "dob", "phone")),
        *({"cases_column": name} for name in ("full name", "phone", "age")),
    ],
    ids=str,
)
def test_no_personal_cell_outlives_the_reading(options):
    left = all_that_is_left(read_upload(PERSONAL.encode(), "list.csv", ReadOptions(**options)))
    first = cases()[0]
    assert not [
        cell for cell in (SECRET, "7771000", str(first["born"]), first["time"]) if cell in left
    ]


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(PERSONAL.encode()),
        PERSONAL.split("\n", 1)[1].encode(),
        PERSONAL.replace("2024-", "").encode(),
        PERSONAL.replace("2024-", "~").replace("date_", "").encode(),
        workbook(Summary=SUMMARY, People=ROWS),
        zipped(cases=weekly("date,cases", "{d},{n}"), people=PERSONAL),
        pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_json(orient="records").encode(),
    ],
    ids=["packed", "no header", "no year", "no dates", "second sheet", "second file", "JSON"],
)
def test_a_list_is_never_kept_whole(content):
    upload = read_upload(content, "list")
    assert upload.keep != content
    assert SECRET not in all_that_is_left(upload)


def test_tables_of_counts_are_kept_whole():
    for content in (weekly("date,cases", "{d},{n}").encode(), workbook(A=SUMMARY, B=SUMMARY, C=[])):
        assert read_upload(content, "counts").keep == content


@pytest.mark.parametrize(
    "options",
    [{}, {"where": "sex=F"}, {"region_column": "sex"}, {"date_column": "date_onset"}],
    ids=str,
)
def test_the_counts_alone_read_like_the_list(options):
    kept = read_upload(PERSONAL.encode(), "list.csv").keep
    assert totals(kept, **options) == totals(PERSONAL, **options)
    again, first = (
        read_upload(c, "list", ReadOptions(**options)) for c in (kept, PERSONAL.encode())
    )
    assert (again.reading.left_out, again.reading.notes) == (
        first.reading.left_out,
        first.reading.notes,
    )
    assert (again.reading.rows, again.keep) == (120, kept)


def test_a_refused_list_can_be_settled_from_its_counts():
    people = [case | {"report": date(2024, 3, 1 + case["i"] % 9)} for case in cases()]
    upload = read_upload(listing("id,date", "C{i},{report:%d/%m/%Y}", people).encode(), "list")
    assert (upload.refusal.option, upload.line_list) == ("date_format", True)
    assert last_totals(upload.keep, date_format="day-first") == {"All": 120}
    assert "Upload the file again" in str(refusal(upload.keep, where="id=C1"))


@pytest.mark.parametrize(("header", "count"), [("region", "{age}"), ("name", "1"), ("region", "1")])
def test_too_many_names_are_refused_and_never_dropped(header, count, monkeypatch):
    for name in ("SPELLINGS", "REGIONS"):
        monkeypatch.setattr(limits, name, replace(getattr(limits, name), most=100))
    text = listing(f"date,{header},new_cases", f"{{report}},Place {{i}},{count}")
    assert "limit of 100" in str(refusal(text))
