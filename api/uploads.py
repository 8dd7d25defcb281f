"""Taking, re-reading and deleting visitors' files.

Each change needs a header of our own, which a page of another site cannot send.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields
from typing import Any
from urllib.parse import unquote

import orjson
from flask import Blueprint, Response, jsonify, request
from werkzeug.exceptions import HTTPException

from analysis.sources import UPLOAD_PREFIX, Sources
from api.bodies import MOST_UPLOADS, receive_upload
from data_cache import upload_errors as errors
from data_cache import uploads
from data_cache.errors import DataError
from data_cache.reader import TEMPLATE_CSV, ReadOptions
from data_cache.reader.labels import LABELS, without_flags
from data_cache.upload_rate import count_reading
from data_cache.upload_record import Description, Topic

NAME_HEADER, SECRET_HEADER = "X-File-Name", "X-Upload-Secret"
OPTIONS_HEADER = "X-Read-Options"

_STATUS: dict[type[DataError], int] = {
    errors.NotAllowedError: 403,
    errors.UnknownUploadError: 404,
    errors.NotKeptError: 409,
    errors.TooLargeError: 413,
    errors.TooOftenError: 429,
    errors.BusyError: 503,
    errors.NoRoomError: 507,
}
_PATIENCE_SECONDS = 1
_BUSY_SECONDS = 5

_reading = threading.Lock()
_places = threading.BoundedSemaphore(MOST_UPLOADS)


def upload_routes(sources: Sources) -> Blueprint:
    routes = Blueprint("uploads", __name__, url_prefix="/api/uploads")
    settings = sources.settings

    @routes.get("/template.csv")
    def template() -> Response:
        disposition = {"Content-Disposition": "attachment; filename=hitwatch-template.csv"}
        return Response(TEMPLATE_CSV, mimetype="text/csv", headers=disposition)

    @routes.post("")
    def create() -> tuple[dict[str, Any], int]:
        uploads.check_enabled(settings)
        if NAME_HEADER not in request.headers:
            raise DataError(f"Send the file as the body, and its name in the header {NAME_HEADER}.")
        uploads.check_size(request.content_length or 0)
        options, topic = _options(unquote(request.headers.get(OPTIONS_HEADER, "{}")))
        name = unquote(request.headers[NAME_HEADER])
        with _place_for_a_body():
            count_reading(request.remote_addr or "", settings)
            content = _body()
            with _one_at_a_time():
                upload = uploads.save(content, name, settings, options, topic)
        summary = _summary(upload.token, uploads.describe(upload.token, settings))
        return summary | {"secret": upload.secret}, 201

    @routes.put("/<token>/options")
    def configure(token: str) -> dict[str, Any]:
        secret = request.headers.get(SECRET_HEADER, "")
        uploads.check_owner(token, secret, settings)
        options, topic = _options(request.get_data())
        count_reading(request.remote_addr or "", settings)
        with _one_at_a_time():
            return _summary(token, uploads.configure(token, secret, options, settings, topic))

    @routes.delete("/<token>")
    def delete(token: str) -> tuple[str, int]:
        uploads.delete(token, request.headers.get(SECRET_HEADER, ""), settings)
        return "", 204

    @routes.after_request
    def keep_private(response: Response) -> Response:
        response.cache_control.no_store = True
        return response

    routes.register_error_handler(DataError, _refusal)
    routes.register_error_handler(HTTPException, _broken_request)
    return routes


def _body() -> bytes:
    # A body without a stated length is cut here, and the extra byte shows that it was.
    request.max_content_length = uploads.MAX_UPLOAD_BYTES + 1
    content = receive_upload()
    if not content:
        raise DataError("The file is empty.")
    return content


@contextmanager
def _place_for_a_body() -> Iterator[None]:
    """An upload takes a thread, and its size in memory, for as long as its sender needs."""
    if not _places.acquire(blocking=False):
        raise errors.BusyError
    try:
        yield
    finally:
        _places.release()


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Reading takes many times a file's size in memory, and a queue would take every thread."""
    if not _reading.acquire(timeout=_PATIENCE_SECONDS):
        raise errors.BusyError
    try:
        yield
    finally:
        _reading.release()


def _options(text: str | bytes) -> tuple[ReadOptions, Topic]:
    """From JSON. A form gives every value as text, and an empty one for each that is not set."""
    sent, about = None, [field.name for field in fields(Topic)]
    with suppress(ValueError):
        sent = orjson.loads(text)
    if not isinstance(sent, dict) or not sent.keys() <= {*LABELS, *about}:
        raise DataError(f"Send a JSON object with any of {', '.join([*LABELS, *about])}.")
    given = {name: value for name, value in sent.items() if value not in (None, "")}
    for name in ("population", "year", "incomplete_days"):
        if isinstance(number := given.get(name), str | bool):
            # Whatever stays text is refused below, with the allowed range.
            given[name] = str(number)
            with suppress(ValueError):
                given[name] = _whole_number(str(number))
    topic = Topic(**{name: given.pop(name, None) for name in about})
    return ReadOptions(**given), topic


def _whole_number(text: str) -> int:
    """Digits, in groups of three if a mark parts them: 8.5 is not taken for 85."""
    first, *groups = text.translate(str.maketrans(",.'", "   ")).split()
    if any(len(group) != 3 for group in groups):
        raise ValueError(text)
    return int("".join([first, *groups]))


def _summary(token: str, description: Description) -> dict[str, Any]:
    refusal = description.refusal
    return {
        "token": token,
        "data": UPLOAD_PREFIX + token,
        "file_name": description.file_name,
        "expires_at": description.expires_at.isoformat(),
        "refusal": refusal and without_flags(refusal.message),
        "kept": description.kept,
    }


def _refusal(error: DataError) -> tuple[Response, int]:
    response = jsonify(error=without_flags(str(error)))
    if isinstance(error, errors.TooOftenError | errors.BusyError):
        response.retry_after = getattr(error, "wait_seconds", _BUSY_SECONDS)
    return response, _STATUS.get(type(error), 400)


def _broken_request(error: HTTPException) -> tuple[Response, int]:
    return jsonify(error=error.description), error.code or 400
