"""The command that prints the papers' figures beside ours."""

from typing import Any

import click

from analysis.papers.table import papers_table
from analysis.sources import open_data
from cli.fetch import download
from cli.options import Flags, data_flags, read_options_of, settings_of, tell
from cli.output import format_flag, write_table
from data_cache import cache
from data_cache.dataset import Dataset


@click.command()
@format_flag()
@data_flags
def papers(**given: Any) -> None:
    """Print the papers' figures beside ours, computed now.

    Those that rest on JHU's counts need them in --data or in the cache. Only --data jhu may start
    a download.
    """
    write_table(papers_table(_dataset(given), tell), given["format"])


def _dataset(given: Flags) -> Dataset | None:
    settings = settings_of(given)
    if settings.data == "owid":
        return cache.cached("owid", settings)
    if not settings.data or (settings.data == "jhu" and not given["data"]):
        return cache.cached("jhu", settings)
    options = read_options_of(given)
    return open_data(settings, options, lambda source: download(source, settings).dataset, tell)
