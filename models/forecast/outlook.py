"""The days after each region's last report, by the learned fit or by no change."""

from dataclasses import dataclass, field

import numpy as np

from models.arrays import Floats, Ints, divide, shift, take, trailing_sum
from models.artefacts import Adjusted
from models.errors import ModelError
from models.forecast.features import ESTABLISHED_CASES, describe
from models.forecast.learning import (
    ERROR_GROWTH_POWER,
    LEADS,
    PRIOR_FIRST_WEEK_ERROR,
    PRIOR_SHAPE,
    Fit,
    error_quantiles,
)
from models.forecast.scores import MEDIAN

DAYS_AHEAD = 28
LONGEST_BRIDGE_DAYS = 20
OUTLOOK_DAYS = LONGEST_BRIDGE_DAYS + DAYS_AHEAD
FEWEST_DAYS = 14
FEWEST_CASES = 5
PATTERN_WEEKS = 5
DAY_NOISE_WIDENING = 1.2


@dataclass(frozen=True)
class Outlook:
    """A row per region.

    `daily` is the median count on each of the `OUTLOOK_DAYS` after the last report. `offsets` says
    how far each quantile of a log seven-day total lies from its median, at each of the `LEADS`;
    `day_noise` is the typical further error of one day's log count, and `level_error` the nowcast's
    error in the log total of the last seven days.
    """

    daily: Floats
    offsets: Floats
    day_noise: Floats
    level_error: Floats = field(default_factory=lambda: np.zeros(1))


def check_forecastable(new: Floats, last_report: int) -> None:
    """Decline a series that is too old or too thin."""
    if last_report < 0:
        raise ModelError("There is no report by this date to forecast from. Choose a later date.")
    age = len(new) - 1 - last_report
    if age > LONGEST_BRIDGE_DAYS:
        raise ModelError(
            f"The last report is {age} days old, and a forecast bridges at most "
            f"{LONGEST_BRIDGE_DAYS}. Choose an earlier date."
        )
    recent = new[max(last_report - 27, 0) : last_report + 1]
    recent = recent[~np.isnan(recent)]
    if len(recent) < FEWEST_DAYS:
        raise ModelError(
            f"A forecast needs {FEWEST_DAYS} days of counts, and this series has {len(recent)} "
            "by this date."
        )
    if round(recent.sum()) < FEWEST_CASES:
        raise ModelError(
            f"There are too few cases to forecast: {recent.sum():.0f} in the last four weeks of "
            f"reports, where {FEWEST_CASES} are needed."
        )


def learned_outlook(
    adjusted: Adjusted, fit: Fit, seasonal: tuple[Floats, Floats] | None = None
) -> Outlook:
    """`seasonal` is another forecast to blend in, and its share for each region.

    It is of seven-day totals, by region, week after the last report and level.
    """
    features = describe(adjusted, adjusted.last_report[:, -1:])
    growth, offsets = fit.predict(features)
    if seasonal is not None:
        logs, share = np.log1p(seasonal[0][:, LEADS // 7 - 1]), seasonal[1][:, None]
        growth = growth + share * (logs[..., MEDIAN] - features.level - growth)
        offsets = offsets + share[..., None] * (logs - logs[..., MEDIAN, None] - offsets)
    return _outlook(adjusted, features.level, growth, offsets)


def no_change_outlook(adjusted: Adjusted) -> Outlook:
    """The last seven days again, give or take the series' own changes of the past year."""
    weekly = np.log1p(trailing_sum(adjusted.new, 7))
    established = np.where(weekly >= np.log1p(ESTABLISHED_CASES), weekly, np.nan)
    by_lead = []
    for lead in LEADS:
        prior = PRIOR_FIRST_WEEK_ERROR * (lead / 7) ** ERROR_GROWTH_POWER * PRIOR_SHAPE
        changes = (established - shift(established, lead))[:, -365:]
        either_way = (np.concatenate([row, -row]) for row in (c[~np.isnan(c)] for c in changes))
        by_lead.append([error_quantiles(row, np.ones(len(row)), prior) for row in either_way])
    offsets = np.stack(by_lead, axis=1)
    level = take(weekly, adjusted.last_report[:, -1:])
    return _outlook(adjusted, level, np.zeros(offsets.shape[:2]), offsets)


def at_leads(values: Floats, leads: Floats | Ints) -> Floats:
    """Interpolate (region, lead, level) values, which are 0 at lead 0, to each region's `leads`."""
    position = np.interp(leads, [0, *LEADS], np.arange(len(LEADS) + 1))
    below = np.minimum(position.astype(int), len(LEADS) - 1)
    share = (position - below)[..., None]
    padded = np.concatenate([np.zeros_like(values[:, :1]), values], axis=1)
    rows = np.arange(len(values))[:, None]
    return (1 - share) * padded[rows, below] + share * padded[rows, below + 1]


def _outlook(adjusted: Adjusted, level: Floats, growth: Floats, offsets: Floats) -> Outlook:
    ahead = np.arange(1, OUTLOOK_DAYS + 1)
    # A day is the middle of the seven that end three days after it.
    weekly = np.expm1(level + at_leads(growth[..., None], ahead[None] + 3)[..., 0])
    pattern, day_noise = _weekday_pattern(adjusted)
    daily = np.maximum(weekly, 0) / 7 * pattern[:, (ahead - 1) % 7]
    week = adjusted.last_report[:, -1:] - np.arange(7)
    new, errors = take(adjusted.new, week), take(adjusted.log_error, week)
    level_error = divide(np.nansum(new * errors, axis=-1), np.nansum(new, axis=-1), otherwise=0)
    return Outlook(daily, offsets, day_noise, level_error)


def _weekday_pattern(adjusted: Adjusted) -> tuple[Floats, Floats]:
    """The usual factor of each of the next seven days, and the scatter of log counts about it."""
    days = adjusted.last_report[:, -1:] + np.arange(1 - 7 * PATTERN_WEEKS, 1)
    counts = take(adjusted.new, days)
    smooth = shift(trailing_sum(counts, 7), -3) / 7
    ratios = ((counts + 1) / (smooth + 1)).reshape(len(counts), PATTERN_WEEKS, 7)
    seen = (~np.isnan(ratios)).sum(axis=1)
    pattern = np.nansum(ratios, axis=1) / seen
    pattern /= pattern.mean(axis=-1, keepdims=True)
    # Only as much of the pattern is kept as stands out from the differences between weeks.
    count = seen.sum(axis=-1)
    chance = 7 * np.nansum((ratios - pattern[:, None]) ** 2, axis=(1, 2)) / (count * (count - 7))
    kept = np.maximum(1 - 2 * divide(chance, pattern.var(axis=-1), otherwise=1), 0)
    pattern = 1 + kept[:, None] * (pattern - 1)
    scatter = np.nansum(np.abs(np.log(ratios / pattern[:, None])), axis=(1, 2)) / count
    return pattern, DAY_NOISE_WIDENING * scatter
