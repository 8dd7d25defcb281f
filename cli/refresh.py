"""`hitwatch refresh`."""

import itertools
import logging
import math
import signal
import sys
import time
from collections.abc import Callable, Sequence
from datetime import timedelta

import click

from cli.fetch import outcome
from cli.logs import log_to_standard_error
from data_cache import cache, uploads
from data_cache.catalogue import Declaration, catalogue, declaration_of, fetched_unasked
from data_cache.catalogue.lookup import published
from data_cache.errors import DataError
from data_cache.remotes import Source
from data_cache.settings import Settings
from data_cache.upkeep.rounds import refresh_all
from data_cache.upkeep.schedule import retry_wait

RETRY_HOURS = 0.25

log = logging.getLogger("hitwatch")


@click.command()
@click.argument("sources", nargs=-1, envvar="HITWATCH_REFRESH_SOURCES")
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
    _chosen(sources, settings)  # A mistake in a name or in the operator's file stops the start.
    # Unwinding, unlike the default action, removes a half-finished download.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0 if every else 1))
    while True:
        began = time.monotonic()
        failed = _round(sources, settings)
        if every is None:
            sys.exit(1 if failed else 0)
        _retry_until(began + every * 3600, failed, sources, settings)


def _retry_until(
    next_round: float, failed: set[str], names: Sequence[Source], settings: Settings
) -> None:
    """Between rounds only what failed is tried again, ever less often."""
    for attempt in itertools.count(1):
        left = timedelta(seconds=max(0, next_round - time.monotonic()))
        wait = retry_wait(attempt, timedelta(hours=RETRY_HOURS), left) if failed else left
        log.info("Next refresh in %.3g h.", wait / timedelta(hours=1))
        time.sleep(wait.total_seconds())
        if wait == left:
            return
        failed = _round(names, settings, only=failed)


def _chosen(names: Sequence[Source], settings: Settings) -> list[Declaration]:
    if names:
        return [declaration_of(name, settings) for name in dict.fromkeys(names)]
    return [source for source in catalogue(settings).values() if fetched_unasked(source, settings)]


def _round(names: Sequence[Source], settings: Settings, only: set[str] | None = None) -> set[str]:
    """The jobs that failed. One that fails does not hold back the others."""
    failed = set()
    if not _attempt("uploads", lambda: f"{uploads.sweep(settings)} expired and removed."):
        failed.add("uploads")
    try:
        sources = _chosen(names, settings)
    except DataError as error:
        # The operator's file was spoilt after the start.
        log.error("%s", error)
        failed.add("the file of sources")
        sources = [
            source
            for source in published(settings).values()
            if (source.name in names if names else fetched_unasked(source, settings))
        ]

    def report(name: str, result: cache.FetchResult | DataError) -> None:
        if isinstance(result, DataError):
            log.error("%s: %s", name, result)
            failed.add(name)
        else:
            log.info("%s: %s", name, outcome(result))

    refresh_all([s for s in sources if only is None or s.name in only], settings, report)
    return failed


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
