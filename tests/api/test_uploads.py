import io
from dataclasses import replace

import pytest

from api import uploads as routes
from app import create_app
from data_cache import upload_rate, uploads
from data_cache.reader import TEMPLATE_CSV
from data_cache.settings import Settings

FILE = TEMPLATE_CSV.encode()
AMBIGUOUS = b"date,new_cases\n01/02/2020,3\n02/02/2020,4\n"
NAMED = {"X-File-Name": "F%C3%A4lle.csv"}


@pytest.fixture
def settings(tmp_path):
    return Settings(data="sample", cache_dir=tmp_path)


@pytest.fixture
def client(settings):
    return create_app(settings).server.test_client()


def send(client, content=FILE, address="127.0.0.1"):
    visitor = {"REMOTE_ADDR": address}
    return client.post("/api/uploads", data=content, headers=NAMED, environ_base=visitor)


def correct(client, upload, options):
    secret = {"X-Upload-Secret": upload["secret"]}
    return client.put(f"/api/uploads/{upload['token']}/options", json=options, headers=secret)


def test_the_template_can_be_uploaded(client, settings):
    answer = send(client, client.get("/api/uploads/template.csv").data)
    assert (answer.status_code, answer.cache_control.no_store) == (201, True)
    assert (answer.json["file_name"], answer.json["refusal"]) == ("Fälle.csv", None)
    assert uploads.load(answer.json["token"], settings).totals[0].tolist() == [12, 27, 38]


def test_only_the_upload_takes_a_large_body(client):
    padded = FILE + b"\n" * 300_000
    upload = send(client, padded).json
    assert upload["refusal"] is None
    assert correct(client, upload, {"sheet": "x" * 300_000}).status_code == 413


def test_a_large_file_is_refused_before_it_is_read(client):
    body = io.BytesIO(FILE)
    claimed = {"CONTENT_LENGTH": str(uploads.MAX_UPLOAD_BYTES + 1), "wsgi.input": body}
    answer = client.post("/api/uploads", headers=NAMED, environ_overrides=claimed)
    assert (answer.status_code, body.tell()) == (413, 0)
    assert "50 MB" in answer.json["error"]


def test_a_large_file_of_unstated_length_is_not_kept_in_part(client, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_UPLOAD_BYTES", len(FILE) - 10)
    chunked = {"CONTENT_LENGTH": "", "wsgi.input": io.BytesIO(FILE), "wsgi.input_terminated": True}
    assert client.post("/api/uploads", headers=NAMED, environ_overrides=chunked).status_code == 413


def test_a_plain_form_cannot_upload(client):
    answer = client.post("/api/uploads", data=FILE, content_type="text/plain")
    assert (answer.status_code, "X-File-Name" in answer.json["error"]) == (400, True)
    assert send(client, b"").json == {"error": "The file is empty."}


def test_a_refusal_names_the_control_that_settles_it(client, settings):
    upload = send(client, AMBIGUOUS).json
    assert "Set “Date format” to day-first" in upload["refusal"]
    answer = correct(client, upload, {"date_format": "day-first", "population": "1,200,000"})
    assert answer.json["refusal"] is None
    assert uploads.load(upload["token"], settings).regions[0].population == 1_200_000


@pytest.mark.parametrize(
    "options",
    [
        *([], "text", {"path": "cases.csv"}, {"counts": "weekly"}, {"sheet": 1}, {"decimal": []}),
        *({"population": people} for people in ("8.5", "many", " ", "0", True, -1, [1], 1e300)),
    ],
)
def test_bad_options_change_nothing(client, settings, options):
    upload = send(client).json
    answer = correct(client, upload, options)
    assert (answer.status_code, "--" in answer.json["error"]) == (400, False)
    assert uploads.describe(upload["token"], settings).reading


def test_changes_need_the_secret(client):
    upload = send(client).json
    address = f"/api/uploads/{upload['token']}"
    assert correct(client, upload | {"secret": "guess"}, {}).status_code == 403
    assert client.delete(address).status_code == 403
    secret = {"X-Upload-Secret": upload["secret"]}
    assert [client.delete(address, headers=secret).status_code for _ in range(2)] == [204, 404]


def test_workers_share_the_rate_limit(client, settings, monkeypatch):
    monkeypatch.setattr(upload_rate, "READINGS_A_MINUTE", 2)
    upload = send(client).json
    assert correct(client, upload, {}).status_code == 200
    answer = send(create_app(settings).server.test_client())
    assert (answer.status_code, 0 < int(answer.headers["Retry-After"]) <= 60) == (429, True)
    assert correct(client, upload, {}).status_code == 429
    assert send(client, address="127.0.0.2").status_code == 201


def test_a_busy_worker_refuses(client, monkeypatch):
    monkeypatch.setattr(routes, "_PATIENCE_SECONDS", 0)
    with routes._one_at_a_time():
        answer = send(client)
    assert (answer.status_code, "busy" in answer.json["error"]) == (503, True)
    assert send(client).status_code == 201


def test_a_full_quota_is_named(settings):
    answer = send(create_app(replace(settings, upload_quota_mb=0)).server.test_client())
    assert (answer.status_code, "0 MB" in answer.json["error"]) == (507, True)


def test_every_change_is_refused_when_uploads_are_off(client, settings):
    upload = send(client).json
    off = create_app(replace(settings, uploads=False)).server.test_client()
    deletion = off.delete(
        f"/api/uploads/{upload['token']}", headers={"X-Upload-Secret": upload["secret"]}
    )
    for answer in (send(off), correct(off, upload, {}), deletion):
        assert (answer.status_code, "turned off" in answer.json["error"]) == (403, True)
