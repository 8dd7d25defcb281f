"""What every request and response passes through: limits, a proxy's prefix and safety headers."""

from collections.abc import Callable, Iterable
from typing import Any

from flask import Flask, Response, request
from werkzeug.exceptions import BadRequest, HTTPException, NotFound
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import PathConverter

from analysis.parameter_kinds import Query
from data_cache.settings import Settings

MAX_REQUEST_BYTES = 256 * 1024

_POLICY = (
    "default-src 'self'; script-src 'self' {hashes}; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; form-action 'self'; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    # An upload's link is its key, and must not travel to other sites.
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


class _AnyPath(PathConverter):
    regex = ".+?"
    part_isolating = False


def accept_any_name(server: Flask) -> None:
    """Let a name in a path start or end with a slash. Call it before any route is added."""
    server.url_map.merge_slashes = False
    server.url_map.converters["path"] = _AnyPath


def guard(
    server: Flask,
    settings: Settings,
    script_hashes: Iterable[str],
    exists: Callable[[str, Query], bool],
) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    policy = _POLICY.format(hashes=" ".join(script_hashes))

    @server.after_request
    def finish(response: Response) -> Response:
        response.headers.update(_HEADERS | {"Content-Security-Policy": policy})
        # Dash answers every path with its document, in which the browser then draws "not found".
        if request.endpoint == "/<path:path>" and not exists(request.path[1:], request.args):
            response.status_code = 404
        return response

    @server.errorhandler(500)
    def blame(error: HTTPException) -> HTTPException:
        """Pages and parts catch their own faults, so these two are Dash tripping on a request."""
        if request.path == "/_dash-update-component":
            return BadRequest("This is not a callback of the dashboard.")
        return NotFound() if request.path.startswith("/_dash-component-suites/") else error

    inner: Any = server.wsgi_app
    if settings.proxies:
        hops = settings.proxies
        inner = ProxyFix(inner, x_for=hops, x_proto=hops, x_host=hops)
    prefix = settings.base_path.rstrip("/")

    def under_prefix(environ: dict[str, Any], start_response: Any) -> Any:
        """Serve the same whether or not the proxy strips the prefix."""
        path = environ.get("PATH_INFO", "")
        if prefix and (path + "/").startswith(prefix + "/"):
            environ["PATH_INFO"] = path[len(prefix) :] or "/"
        environ["SCRIPT_NAME"] = prefix
        return inner(environ, start_response)

    server.wsgi_app = under_prefix  # type: ignore[method-assign]
