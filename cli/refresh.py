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

from analysis.errors import USER_ERRORS
from analysis.notify.run import notify, watched_sources
from cli.fetch import outcome
from cli.logs import log_to_standard_error
from data_cache import cache, uploads
from data_cache.catalogue import Declaration, catalogue, declaration_of, fetched_unasked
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
    """Fetch sources (default: all), tell subscribers, and remove expired uploads."""
    if every and math.isnan(every):
        raise click.BadParameter("nan is not a number of hours.", param_hint="'--every'")
    log_to_standard_error()
    settings = Settings.from_environment()
    # A mistake in a name or in one of the operator's files stops the start, but no later round.
    chosen = _chosen(sources, settings)
    # Unwinding, unlike the default action, removes a half-finished download.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0 if every else 1))
    while True:
        began = time.monotonic()
        failed = _round(chosen, settings)
        if every is None:
            sys.exit(1 if failed else 0)
        _retry_until(began + every * 3600, failed, chosen, settings)
        try:
            chosen = _chosen(sources, settings)
        except USER_ERRORS as error:
            log.error("%s The sources stay as they were.", error)


def _retry_until(
    next_round: float, failed: set[str], chosen: list[Declaration], settings: Settings
) -> None:
    """Between rounds only what failed is tried again, ever less often."""
    for attempt in itertools.count(1):
        left = timedelta(seconds=max(0, next_round - time.monotonic()))
        wait = retry_wait(attempt, timedelta(hours=RETRY_HOURS), left) if failed else left
        log.info("Next refresh in %.3g h.", wait / timedelta(hours=1))
        time.sleep(wait.total_seconds())
        if wait == left:
            return
        failed = _round([source for source in chosen if source.name in failed], settings)


def _chosen(names: Sequence[Source], settings: Settings) -> list[Declaration]:
    """Those named, or else all that may be fetched unasked; and those that subscribers watch."""
    known = catalogue(settings)
    names = names or [name for name, source in known.items() if fetched_unasked(source, settings)]
    wanted = dict.fromkeys([*names, *watched_sources(settings)])
    return [declaration_of(name, settings) for name in wanted]


def _round(sources: list[Declaration], settings: Settings) -> set[str]:
    """The jobs that failed. One that fails does not hold back the others."""
    failed = set()

    def report(name: str, result: cache.FetchResult | DataError) -> None:
        if isinstance(result, DataError):
            log.error("%s: %s", name, result)
            failed.add(name)
        else:
            log.info("%s: %s", name, outcome(result))

    def sweep() -> None:
        log.info("uploads: %d expired and removed.", uploads.sweep(settings))

    def tell_subscribers() -> None:
        for delivery in notify(settings):
            level = logging.ERROR if delivery.failure else logging.INFO
            log.log(level, "%s: %s", delivery.place, delivery.outcome)
            if delivery.failure:
                failed.add(delivery.place)

    failed |= _attempt("uploads", sweep)
    refresh_all(sources, settings, report)
    if settings.subscriptions:
        failed |= _attempt("subscriptions", tell_subscribers)
    return failed


def _attempt(name: str, job: Callable[[], None]) -> set[str]:
    """The job's name, if it failed."""
    try:
        job()
    except (*USER_ERRORS, OSError) as error:
        log.error("%s: %s", name, error)
    except Exception:
        log.exception("%s: failed unexpectedly.", name)
    else:
        return set()
    return {name}
