import bz2
import gzip
import io
import lzma
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from data_cache.reader import limits
from tests.data_cache.reader.files import (
    BOTH,
    DAYS,
    LONG,
    NORTH,
    SOUTH,
    read,
    refusal,
    totals,
    workbook,
)

BY_REGION = [["Datum", "North", "South"], *zip(DAYS, NORTH, SOUTH, strict=True)]


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(f"{name}.csv", member)
    return content.getvalue()


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, lambda b: zipped(a=b)]
)
def test_packed_files(pack, monkeypatch):
    packed = pack(LONG.encode())
    assert totals(packed) == BOTH
    assert "damaged" in str(refusal(packed[:-30]))
    monkeypatch.setattr(limits, "BYTES", replace(limits.BYTES, most=10_000))
    assert "limit of 10,000 bytes" in str(refusal(pack(LONG.encode() * 100)))


def test_an_archive_of_several_files_needs_a_choice():
    content = zipped(cases=LONG, tests="x")
    assert refusal(content).sheets == ("cases.csv", "tests.csv")
    assert totals(content, sheet="cases.csv") == BOTH


def test_the_sheet_of_cases_is_found():
    deaths = [["Datum", "North", "South"], *zip(DAYS, SOUTH, SOUTH, strict=True)]
    content = workbook(About=[["Read me"]], Deaths=deaths, Regions=[["Title"], [], *BY_REGION])
    assert totals(content) == BOTH
    assert read(content)[1].sheets == ("About", "Deaths", "Regions")
    assert totals(content, sheet="deaths")["North"] == BOTH["South"]
    assert refusal(content, sheet="Nope").option == "sheet"


def test_a_workbook_is_limited_unpacked(monkeypatch):
    content = workbook(Cases=BY_REGION)
    monkeypatch.setattr(limits, "BYTES", replace(limits.BYTES, most=len(content)))
    assert "unpacked" in str(refusal(content))


def test_a_far_cell_does_not_allocate_the_whole_sheet():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["Z500000"] = 1
    book.save(content := io.BytesIO())
    assert "cells in a workbook" in str(refusal(content.getvalue()))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"date,cases\n", "no rows"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b'[{"date": 1}', "JSON is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "not text"),
    ],
)
def test_other_things_are_named(content, words):
    assert words in str(refusal(content))


@pytest.mark.parametrize("name", ["ROWS", "COLUMNS", "CELLS", "REGIONS", "DAYS", "REGION_DAYS"])
def test_each_limit_is_named(name, monkeypatch):
    limit = replace(getattr(limits, name), most=1)
    monkeypatch.setattr(limits, name, limit)
    assert f"limit of 1 {limit.unit}" in str(refusal(LONG))
