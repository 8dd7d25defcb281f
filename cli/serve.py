"""`hitwatch serve`."""

import errno
import importlib
import os
import socket
import sys
from collections.abc import Callable
from typing import Any

import click

from analysis.errors import InputError
from cli.allocators import keep_memory_lean
from cli.logs import log_to_standard_error
from cli.options import F, data_flags, read_options_of, settings_of, tell


def _setting(name: str, default: object, kind: Any, text: str) -> Callable[[F], F]:
    return click.option(
        f"--{name}",
        type=kind,
        default=default,
        envvar=f"HITWATCH_{name.upper()}",
        show_default=True,
        show_envvar=True,
        help=text,
    )


@click.command()
@_setting("host", "127.0.0.1", str, "The address to listen on; 0.0.0.0 for all.")
@_setting("port", 8050, click.IntRange(1, 65535), "The port to listen on.")
@_setting("workers", 2, click.IntRange(1, 64), "Processes; one for each core is enough.")
@data_flags
def serve(host: str, port: int, workers: int, **given: Any) -> None:
    """Serve the dashboard and the API."""
    log_to_standard_error()
    keep_memory_lean()
    settings = settings_of(given)
    host = host.strip("[]")
    with _listen(host, port) as listener:
        # By name, as gunicorn would: the application stands above the command, not under it.
        server = importlib.import_module("app").create_app(settings, read_options_of(given)).server
        address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        tell(f"hitwatch is at http://{address}{settings.base_path}")
        if sys.platform == "win32":
            listener.close()
            server.run(host, port, debug=False, load_dotenv=False, threaded=True)
        else:
            from cli.workers import Workers

            Workers(server, listener, workers).run()


def _listen(host: str, port: int) -> socket.socket:
    """Gunicorn would try a busy port for five seconds, and only after the data had been read."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        address = socket.getaddrinfo(host, port, family, socket.SOCK_STREAM)[0][4]
        return socket.create_server(address, family=family, backlog=2048)
    except (socket.gaierror, UnicodeError) as error:
        raise InputError(f"“{host}” is not an address. Give --host one of this machine.") from error
    except OSError as error:
        cause = os.strerror(error.errno or errno.EINVAL)
        flag = "--host" if error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT) else "--port"
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another with {flag}."
        ) from error
