"""The dashboard and its API as one WSGI application: `gunicorn app:server`."""

from functools import cache, partial
from pathlib import Path

from dash import Dash
from flask import Flask

from analysis.sources import Sources
from api.bodies import bound_bodies
from api.guards import accept_any_name, guard
from api.health import health_routes
from api.static import serve_static
from api.uploads import upload_routes
from api.v1 import api_routes
from callbacks.pages import PAGES
from callbacks.router import exists, wire
from data_cache.reader import ReadOptions
from data_cache.settings import Settings
from layouts.shell import document

ASSETS = Path(__file__).resolve().parent / "assets"


def create_app(settings: Settings | None = None, options: ReadOptions | None = None) -> Dash:
    """`options` say how to read the file that `settings.data` names, if it names one."""
    settings = settings or Settings.from_environment()
    sources = Sources(settings, options)
    server = Flask("hitwatch", static_folder=None)
    accept_any_name(server)
    server.register_blueprint(health_routes(sources))
    server.register_blueprint(api_routes(sources))
    server.register_blueprint(upload_routes(sources))
    app = Dash(
        "hitwatch",
        server=server,  # type: ignore[arg-type]
        title="hitwatch",
        update_title=None,
        assets_folder=str(ASSETS),
        assets_path_ignore=["early"],
        index_string=document(settings.base_path),
        routes_pathname_prefix="/",
        requests_pathname_prefix=settings.base_path,
        suppress_callback_exceptions=True,
        compress=False,
        add_log_handler=False,
    )
    wire(app, sources, PAGES)
    serve_static(server)
    bound_bodies(server, "uploads.create")
    guard(server, settings, app.csp_hashes(), partial(exists, sources, PAGES))
    return app


@cache
def _default_server() -> Flask:
    server: Flask = create_app().server
    return server


def __getattr__(name: str) -> Flask:
    # Built on first use, so that importing `create_app` reads no data.
    if name == "server":
        return _default_server()
    raise AttributeError(name)
