"""Logging for the commands that keep running."""

import logging
import re

# An upload's token is its key, so neither a query string nor a token in a path is logged.
_PRIVATE = re.compile(r"\?\S+|\b[0-9a-f]{32}\b")


def log_to_standard_error() -> None:
    """Lines look like gunicorn's own, with which they share the stream."""
    handler = logging.StreamHandler()
    for sink in (handler, *map(logging.getLogger, ("gunicorn.access", "gunicorn.error"))):
        sink.addFilter(_without_secrets)
    logging.basicConfig(
        format="[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s",
        datefmt="%Y-%m-%d %H:%M:%S %z",
        level=logging.INFO,
        handlers=[handler],
    )


def _without_secrets(record: logging.LogRecord) -> bool:
    record.msg, record.args = _PRIVATE.sub("", record.getMessage()), ()
    return True
