from urllib.parse import quote

import jsonschema
import pytest
from openapi_spec_validator import validate

from tests.application import HOSTILE_NAMES, client_of, write_hostile_file
from tests.command import output_of


@pytest.fixture(scope="module")
def client():
    return client_of(data="sample")


def test_every_documented_table_answers_as_documented(client):
    document = client.get("/api/v1/openapi.json").json
    validate(document)
    tables = {path: item for path, item in document["paths"].items() if path.startswith("/api")}
    assert len(tables) == 9
    for path, item in tables.items():
        schema = item["get"]["responses"]["200"]["content"]["application/json"]["schema"]
        records = client.get(path.format(region="belgium")).json
        jsonschema.validate(records, schema)
        assert set(records[0]) == set(schema["items"]["properties"])


def test_csv_is_what_the_command_prints(client):
    answer = client.get(
        "/api/v1/regions/BE/indicators?format=csv&delta=7&raw=true&as_of=2020-05-01"
    )
    flags = "--data sample --region BE --delta 7 --raw --as-of 2020-05-01"
    assert answer.text == output_of("indicators", *flags.split())
    assert answer.mimetype == "text/csv"


@pytest.mark.parametrize(
    ("path", "code", "said"),
    [
        ("regions/Belgium/indicators?delta=0", 400, "delta"),
        ("regions/Belgium/forecast?model=x", 400, "model"),
        ("status?as_of=soon", 400, "as_of"),
        ("status?as_of=2999-01-01", 400, "as_of"),
        ("status?format=xml", 400, "format"),
        ("status?data=/etc/passwd", 400, "data"),
        ("status?" + "region=BE&" * 101, 400, "100"),
        ("regions/Belgum/cases", 404, "Belgium"),
        ("regions/Belgium/nothing", 404, "route"),
        ("status?data=upload-0", 404, "upload"),
        ("regions/Gone Silent/forecast", 422, "report"),
        ("status?data=owid", 503, "hitwatch fetch owid"),
    ],
)
def test_refusals_name_their_cause(client, path, code, said):
    answer = client.get(f"/api/v1/{path}")
    assert answer.status_code == code
    assert said in answer.json["error"]


def test_a_history_too_long_is_refused(shared):
    client = client_of(data=str(shared / "data" / "jhu"))
    assert "50,000" in client.get("/api/v1/status?history=1").json["error"]
    assert len(client.get("/api/v1/status?history=1&region=US").json) == 1143


def test_odd_names_are_reachable_and_harmless(tmp_path):
    client = client_of(data=str(write_hostile_file(tmp_path)))
    for name in HOSTILE_NAMES:
        path = f"/api/v1/regions/{quote(name, safe='')}/cases"
        assert client.get(path).json[0]["region"] == name
        answer = client.get(f"{path}?format=csv")
        assert name not in answer.headers["Content-Disposition"]
        assert "\n=" not in answer.text and '\n"=' not in answer.text
