"""`hitwatch notify`."""

import sys
from typing import Any

import click

from analysis.notify import run
from analysis.parameters import AS_OF
from cli.fetch import download
from cli.options import flags, query_of, tell
from data_cache.settings import Settings


@click.command()
@flags(AS_OF)
@click.option("--dry-run", is_flag=True, help="Print the digests. Send and record nothing.")
def notify(dry_run: bool, **given: Any) -> None:
    """Send what is new to each subscription in the file that HITWATCH_SUBSCRIPTIONS names."""
    settings = Settings.from_environment()
    deliveries = run.notify(
        settings,
        AS_OF.read(query_of(given)),
        dry_run=dry_run,
        download=lambda source: download(source, settings).dataset,
    )
    for delivery in deliveries:
        if dry_run and delivery.digest:
            click.echo(f"{delivery.place}\n{delivery.digest.title}\n\n{delivery.digest.body}\n")
        if delivery.failure or not (dry_run and delivery.digest):
            tell(f"{delivery.place}: {delivery.outcome}")
    if any(delivery.failure for delivery in deliveries):
        sys.exit(1)
