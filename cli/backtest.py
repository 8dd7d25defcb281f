"""`hitwatch backtest`."""

from typing import Any

import click
from rich.console import Console
from rich.progress import Progress

from analysis.forecast.backtest_table import WEEKS, backtest_dates, backtest_table
from analysis.parameters import MODEL
from cli.options import common_flags, flags, selection_of
from cli.output import format_flag, write_table


@click.command()
@flags(WEEKS)
@click.option(
    "--model",
    "models",
    multiple=True,
    type=click.Choice(MODEL.values),
    help="Repeatable. Default: all.",
)
@format_flag()
@common_flags
def backtest(**given: Any) -> None:
    """Score each model's past forecasts against the no-change baseline."""
    selection = selection_of(given)
    selection.tell_caveats()
    with Progress(console=Console(stderr=True)) as bar:
        task = bar.add_task("Forecasting from past dates", total=len(backtest_dates(selection)))
        table = backtest_table(selection, given["models"], lambda _: bar.advance(task))
    write_table(table, given["format"])
