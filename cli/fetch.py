"""`hitwatch fetch`."""

import click
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TaskID, TextColumn

from analysis.sources import DOWNLOADS
from data_cache import cache
from data_cache.remotes import Source
from data_cache.settings import Settings


def download(source: Source, settings: Settings) -> cache.FetchResult:
    columns = TextColumn("{task.description}"), BarColumn(), DownloadColumn()
    with Progress(*columns, console=Console(stderr=True)) as bar:
        tasks: dict[str, TaskID] = {}

        def show(name: str, received: int, expected: int | None) -> None:
            if name not in tasks:
                tasks[name] = bar.add_task(name)
            bar.update(tasks[name], completed=received, total=expected)

        return cache.fetch(source, settings, show)


@click.command()
@click.argument("source", type=click.Choice(list(DOWNLOADS)), default="jhu")
def fetch(source: Source) -> None:
    """Bring the cached copy of a source up to date."""
    result = download(source, Settings.from_environment())
    dataset, outcome = result.dataset, "updated" if result.changed else "already up to date"
    click.echo(
        f"{dataset.title}: {outcome}, {len(dataset.regions)} regions to {dataset.end}.", err=True
    )
