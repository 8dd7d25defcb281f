"""One model's past forecasts for a region, lined up with the weeks that they were for."""

from dataclasses import dataclass
from datetime import date

from analysis.backtest import ForecastRecord
from analysis.forecast import has_bands
from analysis.parameter_kinds import Choice
from models.arrays import Floats
from models.forecast.totals import HORIZONS

HORIZON = Choice(
    name="horizon",
    label="Weeks ahead",
    help="How long before each week its forecast was made.",
    default="2",
    choices=tuple(
        (str(weeks), f"{weeks} week{'s' * (weeks > 1)} ahead") for weeks in range(1, HORIZONS + 1)
    ),
)


@dataclass(frozen=True)
class PastForecasts:
    """`reported` has a value for each week from that ending on `first_reported`, and `quantiles` a
    row for each from that ending on `first_forecast`. NaN is unknown, or declined.
    """

    first_reported: date
    reported: Floats
    first_forecast: date
    quantiles: Floats
    has_bands: bool


def past_forecasts(record: ForecastRecord, model: str, horizon: int) -> PastForecasts:
    return PastForecasts(
        first_reported=record.week_ends[0][0],
        reported=record.observed[:, 0],
        first_forecast=record.week_ends[0][horizon - 1],
        quantiles=record.quantiles[model][:, horizon - 1],
        has_bands=has_bands(model),
    )
