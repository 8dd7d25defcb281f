"""`hitwatch serve`."""

import importlib
import sys
from typing import Any

import click

from cli.options import data_flags, read_options_of, settings_of, tell


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", type=click.IntRange(1, 65535), default=8050, show_default=True)
@click.option("--workers", type=click.IntRange(1, 64), default=2, show_default=True)
@data_flags
def serve(host: str, port: int, workers: int, **given: Any) -> None:
    """Serve the dashboard and the API."""
    settings = settings_of(given)
    # By name, as gunicorn would: the application stands above the command, not under it.
    server = importlib.import_module("app").create_app(settings, read_options_of(given)).server
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    tell(f"hitwatch is at http://{address}{settings.base_path}")
    if sys.platform == "win32":
        server.run(host, port, debug=False, threaded=True)
        return

    from gunicorn.app.base import BaseApplication

    class Gunicorn(BaseApplication):
        def load_config(self) -> None:
            for name, value in {"bind": address, "workers": workers, "threads": 4}.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Gunicorn().run()
