"""Of an uploaded line list, no personal cell reaches the disk, a page, a message or the log."""

import gzip
import io
import json
import logging
import os
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import pyarrow.parquet as pq
import pytest

from app import create_app
from benchmarks.browser_calls import ROUTE, Calls
from data_cache import upload_reading, uploads
from data_cache.reader import TEMPLATE_CSV
from data_cache.settings import Settings
from tests.line_list import CASES, PERSONAL, as_csv, line_list

LIST = as_csv(line_list())


def zipped(**files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(f"{name}.csv", content)
    return packed.getvalue()


def unpacked(content):
    """The bytes, and what they hold if they are Parquet or have a compressed stream."""
    yield content
    if content.startswith(b"PAR1"):
        table = pq.read_table(io.BytesIO(content))
        yield repr((table.to_pydict(), table.schema.metadata)).encode()
    for start in range(min(len(content), 300)):
        with suppress(zlib.error):
            yield zlib.decompressobj(wbits=47).decompress(content[start:])


class Site:
    """A server, with everything that it has said or written."""

    def __init__(self, folder, caplog):
        self.settings, self.caplog = Settings(data="sample", cache_dir=folder), caplog
        self.client = create_app(self.settings).server.test_client()
        self.said, self.written = [], []

    def send(self, content, **options):
        headers = {"X-File-Name": "list.csv", "X-Read-Options": quote(json.dumps(options))}
        answer = self.client.post("/api/uploads", data=content, headers=headers)
        self.upload = answer.json
        return self._noted(answer)

    def correct(self, **options):
        secret = {"X-Upload-Secret": self.upload["secret"]}
        address = f"/api/uploads/{self.upload['token']}/options"
        return self._noted(self.client.put(address, json=options, headers=secret))

    def _noted(self, answer):
        calls = Calls(self.client.get("/_dash-dependencies").json)
        location = {"path": "data", "query": {"data": self.upload["data"]}}
        self.page = self.client.post(ROUTE, json=calls.body("page", location)).text
        preview = self.client.post(ROUTE, json=calls.body("upload-preview", location)).text
        self.said += [answer.text, self.page, preview]
        return answer

    def totals(self):
        dataset = uploads.load(self.upload["token"], self.settings)
        return {r.name: row[-1] for r, row in zip(dataset.regions, dataset.totals, strict=True)}

    def leaks(self):
        stored = [each.decode("latin-1") for file in self.written for each in unpacked(file)]
        assert stored
        return PERSONAL.findall("\n".join([*stored, *self.said, self.caplog.text]))


@pytest.fixture
def site(tmp_path, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG)
    site, rename = Site(tmp_path, caplog), os.replace

    def noting(source, target):
        # Every file is written under another name first, so this also sees those that do not last.
        site.written.append(Path(source).read_bytes())
        rename(source, target)

    monkeypatch.setattr(os, "replace", noting)
    return site


def test_a_leak_would_be_seen(site):
    table = b"date,region,new_cases\n2024-03-01,Xyzname,3\n2024-03-02,Xyzname,4\n"
    site.send(gzip.compress(table))
    site.said.clear()
    assert len(site.written) >= 3 and site.leaks().count("Xyzname") >= 3


@pytest.mark.parametrize(
    "content",
    [
        LIST,
        gzip.compress(LIST),
        zipped(cases=LIST),
        line_list().to_json(orient="records").encode(),
        line_list().to_parquet(),
    ],
    ids=["csv", "gzip", "zip", "json", "parquet"],
)
def test_only_counts_are_kept_and_the_uploader_is_told(site, content):
    assert site.send(content).json["kept"] == "counts"
    assert site.totals() == {"North": 200, "South": 100}
    assert "only its counts are stored" in site.page
    site.correct(where=["sex=female"])
    assert site.totals() == {"North": 100, "South": 50}
    assert site.leaks() == []


def test_a_refused_list_is_reduced_too_and_an_option_still_settles_it(site):
    answer = site.send(as_csv(line_list("%d/%m/%Y", days=10))).json
    assert (answer["kept"], "Date format" in answer["refusal"]) == ("counts", True)
    assert site.correct(date_format="day-first").json["refusal"] is None
    assert sum(site.totals().values()) == CASES
    assert site.leaks() == []


@pytest.mark.parametrize("column", ["name", "case_id", "phone", "date_of_birth"])
@pytest.mark.parametrize("option", ["region_column", "cases_column", "date_column", "where"])
def test_no_option_brings_a_personal_column_out(site, option, column):
    options = {option: f"{column}=x" if option == "where" else column}
    site.send(LIST)
    site.correct(**options)
    site.send(LIST, **options)
    assert site.leaks() == []


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(LIST)[:-200],
        as_csv(line_list().drop(columns=["report_date", "date_of_birth"])),
        LIST.partition(b"\n")[2],
        LIST.replace(b"Xyzname 7,", b'"Xyzname 7,'),
        LIST.replace(b"2024-03-1", b"Xyzname "),
        as_csv(line_list().head(4)),
        zipped(cases=LIST, totals=TEMPLATE_CSV),
    ],
    ids=["cut off", "no dates", "no header", "open quote", "names as dates", "four", "archive"],
)
def test_a_faulty_list_leaves_nothing_personal(site, content):
    site.send(content)
    assert site.leaks() == []


def test_a_file_that_was_not_kept_is_sent_again_with_its_options(site):
    archive = zipped(cases=LIST, totals=TEMPLATE_CSV)
    assert site.send(archive).json["kept"] == "nothing"
    assert site.correct(sheet="totals.csv").status_code == 409
    assert site.send(archive, sheet="totals.csv").json["kept"] == "table"
    assert site.totals() == {"North": 38, "South": 11}
    assert site.leaks() == []


def test_a_file_that_turns_out_to_be_a_list_is_replaced_by_its_counts(site, tmp_path):
    rows = (f"2024-03-{day:02},{day % 7},Xyzname {day}\n" for day in range(1, 31))
    assert site.send(("date,new_cases,remarks\n" + "".join(rows)).encode()).json["kept"] == "file"
    assert site.correct(counts="rows").json["kept"] == "counts"
    site.written = [path.read_bytes() for path in tmp_path.glob("uploads/*/*")]
    assert site.leaks() == []


def test_a_fault_in_the_reader_is_logged_without_its_message(site, monkeypatch):
    def broken(content, *_):
        raise ValueError(content.decode())

    monkeypatch.setattr(upload_reading, "read_upload", broken)
    assert site.send(LIST).json["kept"] == "nothing"
    assert "ValueError" in site.caplog.text
    assert site.leaks() == []
