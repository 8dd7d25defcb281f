"""Parquet, JSON, xls, ods and data frames give what the same CSV gives, within the same limits."""

import io
import json
import struct
import zipfile
from contextlib import suppress
from dataclasses import replace

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from data_cache.reader import ReadError, limits, read_frame
from tests.data_cache.reader.files import BOTH, LONG, by_region, read, refusal, said, totals

FRAME = pd.read_csv(io.StringIO(LONG), parse_dates=["date"])
RECORDS = pd.read_csv(io.StringIO(LONG)).to_dict("records")
ROWS = [list(RECORDS[0]), *(list(record.values()) for record in RECORDS)]
BY_PLACE = {
    place: [{"date": r["date"], "cases": r["cases"]} for r in RECORDS if r["region"] == place]
    for place in BOTH
}


def xls(rows, far=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Cases")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell)
    if far:
        sheet.write(*far, 1)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(rows, more=""):
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    # LibreOffice ends a sheet with its million empty rows.
    blank = '<table:table-cell table:number-columns-repeated="1000"/>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell, row))}{blank}</table:table-row>" for row in rows
    )
    body += f'{more}<table:table-row table:number-rows-repeated="1048000">{blank}</table:table-row>'
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="A">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def parquet(**columns):
    pq.write_table(pa.table(columns), content := io.BytesIO())
    return content.getvalue()


FILES = {
    "Parquet": FRAME.to_parquet(),
    "Parquet with an index and floats": FRAME.astype({"cases": float})
    .set_index("date")
    .to_parquet(),
    "Parquet in a time zone": FRAME.assign(
        date=FRAME["date"].dt.tz_localize("Asia/Tokyo")
    ).to_parquet(),
    "records": json.dumps(RECORDS, indent=1),
    "under a key": json.dumps({"meta": {"pages": [1]}, "result": {"records": RECORDS}}),
    "wrapped records": json.dumps({"features": [{"attributes": record} for record in RECORDS]}),
    "JSON Lines": "\ufeff" + "\r\n".join(map(json.dumps, RECORDS)),
    "a list for each place": json.dumps(BY_PLACE),
    "lists in records": json.dumps([{"region": p, "days": days} for p, days in BY_PLACE.items()]),
    "a list for each column": json.dumps({name: [r[name] for r in RECORDS] for name in ROWS[0]}),
    "rows as lists": json.dumps(ROWS),
    **{
        f"pandas {o}": FRAME.to_json(orient=o, date_format="iso")
        for o in ("columns", "index", "split")
    },
    "xls": xls([["Bulletin"], [], *ROWS]),
    "ods": ods(ROWS),
}


@pytest.mark.parametrize("kind", FILES)
def test_each_format_gives_the_same_series(kind):
    dataset, _ = read(FILES[kind])
    assert (by_region(dataset), str(dataset.start)) == (BOTH, "2020-03-09")


@pytest.mark.parametrize("name", ["ROWS", "COLUMNS", "CELLS"])
@pytest.mark.parametrize("kind", ["Parquet", "records", "JSON Lines"])
def test_the_limits_hold_in_each(kind, name, monkeypatch):
    monkeypatch.setattr(limits, name, replace(getattr(limits, name), most=2))
    assert "limit of 2 " in str(refusal(FILES[kind]))


FAR = (
    '<table:table-cell office:value-type="float" office:value="1" '
    'table:number-columns-repeated="999"/>'
)
SPACES = (
    '<table:table-cell office:value-type="string">'
    '<text:p><text:s text:c="999999999"/></text:p></table:table-cell>'
)
DEEP = json.loads('{"a":' * 20 + "1" + "}" * 20)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: xls(ROWS, far=(65_535, 255)), "cells in a workbook"),
        (
            lambda: ods(
                ROWS, f'<table:table-row table:number-rows-repeated="99999">{FAR}</table:table-row>'
            ),
            "cells in a workbook",
        ),
        (lambda: ods(ROWS, f"<table:table-row>{SPACES}</table:table-row>"), "250 MB"),
        (lambda: parquet(a=pa.nulls(5_000_001, pa.int8())), "rows"),
        (lambda: parquet(a=pa.DictionaryArray.from_arrays([0] * 9000, ["x" * 100_000])), "250 MB"),
        (lambda: parquet(a=[DEEP]), "nesting"),
        (lambda: json.dumps([DEEP]), "nesting"),
        (lambda: "[" * 100_000 + "]" * 100_000, "nesting"),
    ],
)
def test_a_small_file_cannot_unfold_into_a_huge_one(make, words):
    error = refusal(make())
    assert isinstance(error, limits.LimitError)
    assert words in str(error)


@settings(max_examples=120)
@given(
    st.sampled_from(["Parquet", "under a key", "pandas index", "xls"]),
    st.floats(0, 1),
    st.integers(0, 2**16 - 1),
    st.booleans(),
)
def test_damage_never_crashes(kind, place, junk, cut):
    content = FILES[kind].encode() if isinstance(FILES[kind], str) else FILES[kind]
    at = int(place * len(content))
    with suppress(ReadError):
        dataset, _ = read(
            content[:at] + (b"" if cut else struct.pack("H", junk) + content[at + 2 :])
        )
        assert dataset.regions


def test_other_lists_in_json_are_mentioned():
    text = json.dumps({"cases": RECORDS, "tests": [{"kind": "PCR"}]})
    assert totals(text) == BOTH
    assert "“tests”" in said(text)


@pytest.mark.parametrize(
    "make",
    [
        lambda f: f.to_parquet(),
        lambda f: f.to_json(date_format="iso"),
        lambda f: f.to_json(orient="records", date_format="iso"),
    ],
)
def test_a_typed_fraction_is_never_thousands(make):
    frame = pd.DataFrame({"date": FRAME["date"].unique()[:3], "new_cases": [2, 1.234, 5]})
    assert totals(make(frame))["All"][-1] == pytest.approx(8.234)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.set_index(["region", "date"]),
        FRAME.pivot_table("cases", "date", "region").rename_axis(None),
        FRAME.pivot_table("cases", "region", "date"),
        FRAME.astype({"region": "category", "cases": "Int64"}).iloc[::-1],
        FRAME.assign(date=FRAME["date"].dt.to_period("D"), other=[1, "a"] * 8),
    ],
)
def test_data_frames(frame):
    assert by_region(read_frame(frame)[0]) == BOTH


def test_a_frames_key_follows_its_content():
    keys = [
        read_frame(f)[0].key for f in (FRAME, FRAME.copy(), FRAME.assign(cases=FRAME["cases"] + 1))
    ]
    assert keys[0] == keys[1] != keys[2]
