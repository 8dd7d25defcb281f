"""A region's piecewise-constant γ, with its errors in hindsight and as a forecast."""

from dataclasses import dataclass
from datetime import date

from analysis.memo import memoised
from analysis.parameter_kinds import Day, Number
from analysis.series import Dated, Series
from analysis.totals import running_total
from models import regimes as model
from models.dynamics import Mode

FIRST_DAY = Day(
    name="regimes_start",
    label="First infection day",
    help="The first infection day to fit and score. Default: the start of the series.",
)
TOLERANCE = Number[float](
    name="tolerance",
    label="Tolerance",
    help="The gap that counts as a miss, as a share of the last Δ days' count.",
    default=model.TOLERANCE,
    low=0.005,
    high=0.3,
    step=0.005,
)


@dataclass(frozen=True)
class Regime:
    """γ over the infection days from `start` to `end`."""

    start: date
    end: date
    daily_rate: float
    mode: Mode
    restarted: bool


@dataclass(frozen=True)
class Regimes:
    """`median_error` and `largest_error` are those of a fit with hindsight, not of forecasts."""

    delay: int
    regimes: tuple[Regime, ...]
    daily_rate: Dated
    median_error: float
    largest_error: float
    forecast_errors: tuple[model.ForecastError, ...]


@memoised(4)
def regimes(
    series: Series,
    delay: int,
    raw: bool,
    first_day: date | None = None,
    tolerance: float = model.TOLERANCE,
) -> Regimes:
    series.require_waves("The fit of regimes")
    totals, date_of = running_total(series, raw), series.dataset.date_of
    start = max(0, series.dataset.day_of(first_day)) if first_day else 0
    scored_from = start
    if series.opening:
        # An opening total is no day's cases, so it must enter neither H nor a week's mean of γ.
        opened = int((series.counts.last_report >= 0).argmax())
        start, scored_from = max(start, opened + 1), max(start, opened + 7)
    fit = model.fit_regimes(totals, delay, start=start, tolerance=tolerance)
    # Adjusting a day can draw on a later report, which a true forecast must not see. So only
    # daily counts, which need no adjusting, are scored.
    daily = series.subject.cadence == "daily"
    true_errors = model.forecast_errors(series.totals, delay, start=scored_from) if daily else ()
    return Regimes(
        delay=delay,
        regimes=tuple(
            Regime(date_of(one.start), date_of(one.end), one.daily_rate, one.mode, one.restarted)
            for one in fit.regimes
        ),
        daily_rate=series.dated(fit.daily_rate),
        median_error=fit.median_error,
        largest_error=fit.largest_error,
        forecast_errors=true_errors,
    )
