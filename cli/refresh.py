"""`hitwatch refresh`."""

import logging
import math
import signal
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial

import click

from analysis.sources import DOWNLOADS
from cli.logs import log_to_standard_error
from data_cache import cache, uploads
from data_cache.errors import DataError
from data_cache.remotes import Source
from data_cache.settings import Settings

RETRY_HOURS = 0.25

log = logging.getLogger("hitwatch")


@click.command()
@click.argument(
    "sources", nargs=-1, type=click.Choice(list(DOWNLOADS)), envvar="HITWATCH_REFRESH_SOURCES"
)
@click.option(
    "--every",
    metavar="HOURS",
    type=click.FloatRange(0, 24 * 366, min_open=True),
    help="Keep running, and repeat after this long. Default: once.",
)
def refresh(sources: Sequence[Source], every: float | None) -> None:
    """Fetch sources (default: all) and remove expired uploads, once or on a schedule."""
    if every and math.isnan(every):
        raise click.BadParameter("nan is not a number of hours.", param_hint="'--every'")
    log_to_standard_error()
    settings = Settings.from_environment()
    # Unwinding, unlike the default action, removes a half-finished download.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0 if every else 1))
    while True:
        went_well = _round(sources or list(DOWNLOADS), settings)
        if every is None:
            sys.exit(0 if went_well else 1)
        hours = every if went_well else min(every, RETRY_HOURS)
        log.info("Next refresh in %g h.", hours)
        time.sleep(hours * 3600)


def _round(sources: Sequence[Source], settings: Settings) -> bool:
    """Whether every job succeeded. One that fails does not hold back the others."""
    jobs = {source: partial(_fetch, source, settings) for source in sources}
    outcomes = [_attempt("uploads", lambda: f"{uploads.sweep(settings)} expired and removed.")]
    outcomes += [_attempt(name, job) for name, job in jobs.items()]
    return all(outcomes)


def _fetch(source: Source, settings: Settings) -> str:
    result = cache.fetch(source, settings)
    outcome = "updated" if result.changed else "already up to date"
    return f"{outcome}, {len(result.dataset.regions)} regions to {result.dataset.end}."


def _attempt(name: str, job: Callable[[], str]) -> bool:
    try:
        log.info("%s: %s", name, job())
    except (DataError, OSError) as error:
        log.error("%s: %s", name, error)
    except Exception:
        log.exception("%s: failed unexpectedly.", name)
    else:
        return True
    return False
