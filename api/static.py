"""Compression, and caching of scripts and styles."""

import gzip

from flask import Flask, Response, request
from flask_compress import Compress

_DAY = 86_400


def serve_static(server: Flask) -> None:
    """Dash's bundles are compressed once per worker, where it would do so for each request."""
    server.config.update(
        COMPRESS_ALGORITHM=["gzip"], COMPRESS_ALGORITHM_STREAMING=["deflate"], COMPRESS_LEVEL=3
    )
    # A body that fits into one packet arrives no sooner for being compressed.
    server.config["COMPRESS_MIN_SIZE"] = 1400
    server.config["SEND_FILE_MAX_AGE_DEFAULT"] = _DAY
    Compress(server)
    # Keyed by length too: any fingerprint in a URL is accepted, and each must not take memory.
    packed: dict[tuple[str, int], bytes] = {}

    @server.after_request
    def pack_bundle(response: Response) -> Response:
        if not request.path.startswith("/_dash-component-suites/") or response.status_code != 200:
            return response
        response.cache_control.max_age = response.cache_control.max_age or _DAY
        if request.accept_encodings["gzip"]:
            body = response.get_data()
            key = request.path.rpartition("/")[2].partition(".")[0], len(body)
            if key not in packed:
                packed[key] = gzip.compress(body, 5)
            response.set_data(packed[key])
            response.content_encoding = "gzip"
        return response
