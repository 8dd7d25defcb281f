"""`hitwatch fetch`."""

import click
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TaskID, TextColumn

from analysis.sources import SAMPLES
from data_cache import cache
from data_cache.remotes import Source
from data_cache.settings import Settings
from data_cache.upkeep.losses import last_report


def download(source: Source, settings: Settings, accept_losses: bool = False) -> cache.FetchResult:
    columns = TextColumn("{task.description}"), BarColumn(), DownloadColumn()
    with Progress(*columns, console=Console(stderr=True)) as bar:
        tasks: dict[str, TaskID] = {}

        def show(name: str, received: int, expected: int | None) -> None:
            if name not in tasks:
                tasks[name] = bar.add_task(name)
            bar.update(tasks[name], completed=received, total=expected)

        return cache.fetch(source, settings, show, accept_losses)


def outcome(result: cache.FetchResult) -> str:
    regions = len(result.dataset.regions)
    return (
        f"{'updated' if result.changed else 'already up to date'}, "
        f"{regions} region{'s' * (regions != 1)} to {last_report(result.dataset)}."
    )


@click.command()
@click.argument("source", default="jhu")
@click.option("--accept", is_flag=True, help="Use a download that has far less than the last copy.")
def fetch(source: Source, accept: bool = False) -> None:
    """Bring the cached copy of a source up to date. `hitwatch sources` lists their names."""
    if source in SAMPLES:
        click.echo(f"{source} is built in, and needs no download.", err=True)
        return
    result = download(source, Settings.from_environment(), accept)
    click.echo(f"{result.dataset.title}: {outcome(result)}", err=True)
