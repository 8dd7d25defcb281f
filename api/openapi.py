"""What the API offers, and its OpenAPI document, made from the tables' own declarations."""

from collections.abc import Mapping
from typing import Any

from analysis import parameters as p
from analysis import tables
from analysis.parameter_kinds import Choice, Parameter
from analysis.subject import follows_disease

MOST_REGIONS = 100
MOST_HISTORY_ROWS = 50_000
OF_ALL = {table.name: table for table in (tables.REGIONS, tables.STATUS, tables.CROSSINGS)}
OF_ONE = {
    table.name: table
    for table in (tables.CASES, tables.INDICATORS, tables.RT, tables.NOWCAST, tables.FORECAST)
}

_COMMON = (p.DATA, p.AS_OF, p.MEASURE, p.DISEASE)
_SOURCE_COLUMNS = "source title disease measure cadence last_day credit licence checked_at problem"
_REGION = {"name": "region", "description": "A name or code, in any letter case."}
_ONE_REGION = _REGION | {"in": "path", "required": True, "schema": {"type": "string"}}
_SOME_REGIONS = _REGION | {
    "in": "query",
    "schema": {"type": "array", "items": {"type": "string"}, "maxItems": MOST_REGIONS},
}
_REFUSALS = {
    "400": "A value is not allowed; the message names it.",
    "404": "There is no such region or upload.",
    "422": "The model declines on this data; the message says why.",
    "503": "The source has not been downloaded yet.",
}


def format_of(table: tables.Table) -> Choice:
    choices = (("json", "JSON"), ("csv", "CSV"), *((name, f"{name} CSV") for name in table.formats))
    return Choice(
        name="format", label="Format", help="The answer's form.", default="json", choices=choices
    )


def document(prefix: str) -> dict[str, Any]:
    paths = {f"/api/v1/{name}": _table(table, _SOME_REGIONS) for name, table in OF_ALL.items()}
    for name, table in OF_ONE.items():
        paths[f"/api/v1/regions/{{region}}/{name}"] = _table(table, _ONE_REGION)
    paths["/api/v1/sources"] = _operation(
        "sources",
        "The sources on offer, and how far each reaches.",
        _queries(format_of(tables.REGIONS)),
        _records(dict.fromkeys(_SOURCE_COLUMNS.split(), "string")),
    )
    paths["/feed.atom"] = _operation(
        "feed",
        "An Atom feed of the alerts that started and ended, and of unusual counts.",
        [_SOME_REGIONS, *_queries(*_COMMON, p.DELTA, p.THRESHOLD)],
        {"application/atom+xml": {"schema": {"type": "string"}}},
    )
    error = {"type": "object", "required": ["error"], "properties": {"error": {"type": "string"}}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "hitwatch", "version": "1"},
        "servers": [{"url": prefix or "/"}],
        "paths": paths,
        "components": {"schemas": {"Error": error}},
    }


def _table(table: tables.Table, region: dict[str, Any]) -> dict[str, Any]:
    parameters = _queries(*_COMMON, *table.parameters, format_of(table))
    return _operation(table.name, table.summary, [region, *parameters], _records(table.columns))


def _records(types: Mapping[str, str]) -> dict[str, Any]:
    columns = {name: {"type": [kind, "null"]} for name, kind in types.items()}
    record = {"type": "object", "properties": columns, "required": list(columns)}
    return {
        "application/json": {"schema": {"type": "array", "items": record}},
        "text/csv": {"schema": {"type": "string"}},
    }


def _operation(
    name: str, summary: str, parameters: list[dict[str, Any]], content: dict[str, Any]
) -> dict[str, Any]:
    error = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    responses = {"200": {"description": summary, "content": content}}
    responses |= {code: {"description": why, "content": error} for code, why in _REFUSALS.items()}
    operation = {"operationId": name, "summary": summary, "parameters": parameters}
    return {"get": operation | {"responses": responses}}


def _queries(*parameters: Parameter[Any]) -> list[dict[str, Any]]:
    return [_query(parameter) for parameter in parameters]


def _query(parameter: Parameter[Any]) -> dict[str, Any]:
    default = (
        {}
        if parameter.default in (None, "") or follows_disease(parameter)
        else {"default": parameter.default}
    )
    schema = parameter.schema | default
    return {"name": parameter.name, "in": "query", "description": parameter.help, "schema": schema}
