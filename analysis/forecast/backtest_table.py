"""The scores of past forecasts as a table."""

from collections.abc import Callable, Sequence
from datetime import date

import pandas as pd

from analysis.backtest import BANDS, backtest
from analysis.forecast.outcomes import past_origins
from analysis.forecast.result import MODELS
from analysis.forecast.tables import ChosenRegions
from analysis.parameter_kinds import Whole

WEEKS = Whole[int](
    name="weeks",
    label="Weeks",
    help="How many weeks before the as-of date to forecast from; months, for monthly counts.",
    default=12,
    low=1,
    high=520,
)
# The recurrence is refitted for each region and date, at about 30 ms a time.
_MOST_REFITS = 1500


def backtest_dates(chosen: ChosenRegions) -> tuple[date, ...]:
    return past_origins(chosen.dataset, WEEKS.read(chosen.query))


def backtest_table(
    chosen: ChosenRegions,
    models: Sequence[str] = (),
    progress: Callable[[date], object] | None = None,
) -> pd.DataFrame:
    """A row for each of `models`, by default all, and each horizon."""
    dates, scored = backtest_dates(chosen), list(dict.fromkeys(models or MODELS))
    if not models and len(dates) * len(chosen.rows) > _MOST_REFITS:
        scored.remove("recurrence")
        chosen.tell(
            "The recurrence is slow on this many regions. Ask for it with --model recurrence."
        )
    return pd.DataFrame(
        {
            "model": result.model,
            "horizon": str(horizon or "all"),
            "forecasts": score.forecasts,
            "relative_wis": score.relative_wis,
            "relative_log_wis": score.relative_log_wis,
        }
        | {f"coverage_{band}": score.coverage.get(band) for band in BANDS}
        for result in backtest(chosen.dataset, chosen.rows, dates, scored, progress)
        for horizon, score in enumerate((result.overall, *result.by_horizon))
    )
