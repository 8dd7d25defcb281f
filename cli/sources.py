"""`hitwatch sources`."""

from dataclasses import replace

import click

from analysis.source_states import sources_table
from analysis.sources import Sources
from cli.output import format_flag, write_table
from data_cache.settings import Settings


@click.command()
@format_flag()
def sources(format: str) -> None:
    """The sources that --data takes by name, and how far each reaches. Downloads nothing."""
    settings = replace(Settings.from_environment(), data=None)
    write_table(sources_table(Sources(settings)), format)
