"""`hitwatch backtest`."""

from typing import Any

import click
import pandas as pd
from rich.console import Console
from rich.progress import Progress

from analysis import backtest as scoring
from analysis.parameter_kinds import Whole
from analysis.parameters import MODEL
from cli.options import common_flags, flags, selection_of, tell
from cli.output import format_flag, write_table

WEEKS = Whole[int](
    name="weeks",
    label="Weeks",
    help="How many Sundays before the as-of date to forecast from.",
    default=12,
    low=1,
    high=520,
)
# The recurrence is refitted for each region and date, at about 30 ms a time.
_MOST_REFITS = 1500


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
    """Score each model's past forecasts of weekly cases against the no-change baseline."""
    selection = selection_of(given)
    dates = scoring.weekly_origins(selection.dataset, WEEKS.read(selection.query))
    models = list(dict.fromkeys(given["models"])) or MODEL.values
    if not given["models"] and len(dates) * len(selection.rows) > _MOST_REFITS:
        models.remove("recurrence")
        tell("The recurrence is slow on this many regions. Ask for it with --model recurrence.")
    with Progress(console=Console(stderr=True)) as bar:
        task = bar.add_task("Forecasting from past dates", total=len(dates))
        results = scoring.backtest(
            selection.dataset, selection.rows, dates, models, lambda _: bar.advance(task)
        )
    rows = [
        {
            "model": result.model,
            "horizon": str(horizon or "all"),
            "forecasts": score.forecasts,
            "relative_wis": score.relative_wis,
            "relative_log_wis": score.relative_log_wis,
        }
        | {f"coverage_{band}": score.coverage.get(band) for band in scoring.BANDS}
        for result in results
        for horizon, score in enumerate((result.overall, *result.by_horizon))
    ]
    write_table(pd.DataFrame(rows), given["format"])
