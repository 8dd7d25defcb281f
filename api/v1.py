"""The routes under /api/v1, and the feed."""

from collections.abc import Sequence

import pandas as pd
from flask import Blueprint, Response, request

from analysis import parameters as p
from analysis import tables
from analysis.errors import USER_ERRORS, InputError, ModelError, UnknownRegionError
from analysis.export import to_csv, to_json
from analysis.source_states import sources_table
from analysis.sources import NotDownloadedError, Sources
from api.feed import atom_feed
from api.openapi import MOST_HISTORY_ROWS, MOST_REGIONS, OF_ALL, OF_ONE, document, format_of
from data_cache.uploads import UnknownUploadError

_STATUS_CODES = (
    (UnknownRegionError, 404),
    (UnknownUploadError, 404),
    (NotDownloadedError, 503),
    (ModelError, 422),
)


def api_routes(sources: Sources) -> Blueprint:
    routes = Blueprint("v1", __name__)

    def select(names: Sequence[str]) -> tables.Selection:
        if len(names) > MOST_REGIONS:
            raise InputError(f"At most {MOST_REGIONS} regions (region) can be named at once.")
        query = request.args.to_dict()
        whole = sources.open(p.DATA.read(query)).dataset
        return tables.Selection.of(whole, names, query, tell=lambda _: None)

    def answer(table: tables.Table, names: Sequence[str]) -> Response:
        selection = select(names)
        form = format_of(table).read(selection.query)
        rows = len(selection.rows) * selection.dataset.days
        if table is tables.STATUS and p.HISTORY.read(selection.query) and rows > MOST_HISTORY_ROWS:
            raise InputError(
                f"A history (history) is limited to {MOST_HISTORY_ROWS:,} rows, and this one has "
                f"{rows:,}. Name fewer regions, or run “hitwatch status --history”."
            )
        result = table.builder(form)(selection)
        return _response(result, form, f"{table.name}-{selection.dataset.end}")

    @routes.get("/api/v1/sources")
    def list_sources() -> Response:
        form = format_of(tables.REGIONS).read(request.args)
        return _response(sources_table(sources), form, "sources")

    @routes.get(f"/api/v1/<any({','.join(OF_ALL)}):table>")
    def of_all(table: str) -> Response:
        return answer(OF_ALL[table], request.args.getlist("region"))

    @routes.get(f"/api/v1/regions/<path:region>/<any({','.join(OF_ONE)}):table>")
    def of_one(region: str, table: str) -> Response:
        return answer(OF_ONE[table], [region])

    @routes.get("/api/v1/openapi.json")
    def openapi() -> Response:
        return Response(to_json(document(request.script_root)), mimetype="application/json")

    @routes.get("/api/<path:_rest>")
    def unknown(_rest: str) -> tuple[dict[str, str], int]:
        return {"error": "There is no such route. See api/v1/openapi.json."}, 404

    @routes.get("/feed.atom")
    def feed() -> Response:
        names = request.args.getlist("region")
        source = sources.open(p.DATA.read(request.args)).name
        body = atom_feed(select(names), bool(names), source, request.url_root, request.url)
        return Response(body, mimetype="application/atom+xml")

    def refuse(error: Exception) -> tuple[dict[str, str], int]:
        code = next((code for kind, code in _STATUS_CODES if isinstance(error, kind)), 400)
        return {"error": str(error)}, code

    for kind in USER_ERRORS:
        routes.register_error_handler(kind, refuse)
    return routes


def _response(table: pd.DataFrame, form: str, file_name: str) -> Response:
    """`file_name` goes into a header, so it must hold no user's text."""
    if form == "json":
        return Response(to_json(table), mimetype="application/json")
    saved = f'attachment; filename="hitwatch-{file_name}.csv"'
    return Response(to_csv(table), mimetype="text/csv", headers={"Content-Disposition": saved})
