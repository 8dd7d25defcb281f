"""One model's past forecasts for a region, lined up with the weeks that they were for."""

from dataclasses import dataclass, replace
from datetime import date

from analysis.backtest import ForecastRecord
from analysis.forecast import has_bands
from analysis.parameter_kinds import Choice
from analysis.subject import Subject
from analysis.wording import period_word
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


def horizon_choice(subject: Subject) -> Choice:
    """`HORIZON` in the words of a series' own periods."""
    choices = tuple((v, text.replace("week", period_word(subject))) for v, text in HORIZON.choices)
    return replace(HORIZON, label=f"{period_word(subject).capitalize()}s ahead", choices=choices)


@dataclass(frozen=True)
class PastForecasts:
    """`reported` has a value for each of `reported_ends`, from `first_reported`, and `quantiles` a
    row for each of `forecast_ends`, from `first_forecast`. NaN is unknown, or declined.
    """

    first_reported: date
    reported: Floats
    first_forecast: date
    quantiles: Floats
    has_bands: bool
    reported_ends: tuple[date, ...] = ()
    forecast_ends: tuple[date, ...] = ()


def past_forecasts(record: ForecastRecord, model: str, horizon: int) -> PastForecasts:
    return PastForecasts(
        first_reported=record.week_ends[0][0],
        reported=record.observed[:, 0],
        first_forecast=record.week_ends[0][horizon - 1],
        quantiles=record.quantiles[model][:, horizon - 1],
        has_bands=has_bands(model),
        reported_ends=tuple(ends[0] for ends in record.week_ends),
        forecast_ends=tuple(ends[horizon - 1] for ends in record.week_ends),
    )
