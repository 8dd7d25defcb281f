"""Results on standard output."""

from collections.abc import Callable
from typing import Any, TypeVar

import click
import pandas as pd

from analysis.export import to_csv, to_json

F = TypeVar("F", bound=Callable[..., Any])


def format_flag(*more: str) -> Callable[[F], F]:
    choices = click.Choice(["csv", "json", *more])
    return click.option("--format", type=choices, default="csv", show_default=True)


def write_table(table: pd.DataFrame, form: str) -> None:
    click.echo(to_json(table) + "\n" if form == "json" else to_csv(table), nl=False)


def write_record(record: dict[str, Any]) -> None:
    click.echo(to_json(record))
