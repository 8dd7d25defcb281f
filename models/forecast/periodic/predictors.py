"""What the forecast knows of a series in each period.

Every predictor of growth is 0 for a steady series. Earlier years speak only as far as they have
been right, so a new outbreak is forecast from its own growth and that of the regions like it.
"""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints, divide, shift, take
from models.forecast.periodic.averages import Neighbours, fading_mean, known_or_zero
from models.forecast.periodic.counts import PeriodCounts
from models.forecast.periodic.seasons import (
    STEEPEST_GROWTH,
    UsualSeason,
    expected_bumps,
    usual_season,
    year_end_bumps,
)
from models.gaps import joined

# Logarithms are of a count plus 1 plus this share of the region's record, so that the ups and
# downs of a quiet summer do not pass for growth.
FLOOR_SHARE = 0.004
RECORD_HALF_LIFE_WEEKS = 150
# A region with this record lends its seasons in full.
FULL_SIZE = 200
# A count is half believed when the variance of its logarithm reaches these: that of counting
# alone, and that of all its noise.
HALF_PRECISION_VARIANCE, HALF_DOUBT_VARIANCE = 0.03, 0.02
# A trend is half steady when its square is this many times the recent variance about it.
STEADY_OVER_NOISE = 20
LONGEST_GAP = 3


@dataclass(frozen=True)
class Predictors:
    """`logs` is log(count + `floor`), less the `bumps` that are expected at the turn of the year.

    `growth` has predictors of its change, and `spread` of the size of their error. `weights` say
    how much each period teaches.
    """

    logs: Floats
    floor: Floats
    bumps: Floats
    usual: UsualSeason
    growth: dict[str, Floats]
    spread: dict[str, Floats]
    weights: Floats

    def growth_by(self, lead: int) -> dict[str, Floats]:
        """`growth`, with what earlier years did in the next `lead` periods."""
        periods = self.logs.shape[-1]

        def coming(usual: Floats) -> Floats:
            running = np.cumsum(np.pad(usual, ((0, 0), (0, lead))), axis=-1)
            change = running[:, lead : lead + periods] - running[:, :periods]
            return change * self.usual.seasonality

        return self.growth | {
            "usual growth": coming(self.usual.growth),
            "own usual growth": coming(self.usual.own_growth),
            "usual rise": np.maximum(coming(self.usual.broad_growth), 0),
        }


def describe_periods(counts: PeriodCounts) -> Predictors:
    values = joined(counts.values, LONGEST_GAP)
    periods = values.shape[-1]
    recent = known_or_zero(fading_mean(values, 1))
    fading = 0.5 ** (np.arange(periods) / counts.weeks(RECORD_HALF_LIFE_WEEKS))
    record = np.maximum(np.maximum.accumulate(recent / fading, axis=-1) * fading, 5)
    floor = 1 + FLOOR_SHARE * record[:, -1:]
    size = np.sqrt(np.minimum(record[:, -1:] / FULL_SIZE, 1))
    # The variance that counting alone gives to a log count.
    counting = (recent + 0.5) / (recent + floor) ** 2
    precision = HALF_PRECISION_VARIANCE / (counting + HALF_PRECISION_VARIANCE)

    logs = np.log(values + floor)
    neighbours = Neighbours.of(np.exp(logs / 4), counts.lenders)
    seen = year_end_bumps(logs, counts, neighbours, precision)
    usual = usual_season(logs - known_or_zero(seen), counts, neighbours, precision, size)
    bumps = known_or_zero(expected_bumps(seen, counts))
    # A dip that earlier years did not foretell is still no decline.
    dip = logs - np.log(values + counts.shortfall + floor)
    logs = logs - np.where(dip < 0, np.minimum(dip, bumps[:, :periods]), bumps[:, :periods])

    growth, spread, steadiness = _momentum(logs, neighbours, counting, size)
    heights: dict[str, tuple[Floats, float, Floats | float]] = {
        # A wave comes down from its height, but not while it still grows steadily.
        "height": (logs - fading_mean(logs, max(counts.weeks(26), 6)), 3, 1 - steadiness),
        "recent rise": (logs - fading_mean(logs, max(counts.weeks(5), 2)), 3, 1),
        "excess": (logs - usual.level[:, :periods], 2, usual.seasonality),
    }
    for name, (height, limit, scale) in heights.items():
        bounded = np.clip(height, -limit, limit)
        shared = neighbours.mean(bounded, size)
        growth[f"shared {name}"] = scale * shared
        growth[f"own {name}"] = scale * known_or_zero(bounded - shared)
    spread["youth"] = 1 - usual.experience[:, :periods]

    # Small counts and the quiet months teach little.
    weights = np.minimum(recent / 10, 1) * np.minimum(8 * recent / record + 0.2, 1)
    weights *= ~np.isnan(counts.values + shift(values, 2)) & (weights > 0.05)
    return Predictors(logs, floor, bumps, usual, growth, spread, weights)


def noise_of(values: Floats, newest: Ints) -> Floats:
    """The standard deviation of log counts about their curve, up to each `newest` period."""
    logs = np.log1p(values)
    return np.sqrt(known_or_zero(take(fading_mean(_jitter(logs - shift(logs, 1)), 8), newest)))


def _momentum(
    logs: Floats, neighbours: Neighbours, counting: Floats, size: Floats
) -> tuple[dict[str, Floats], dict[str, Floats], Floats]:
    """Predictors of growth and of its error from the last two changes, and how steady those were.

    Each change is split into what the region shares with its neighbours and what is its own. The
    latter is often noise, and is then undone by the next count.
    """
    growth = np.clip(logs - shift(logs, 1), -STEEPEST_GROWTH, STEEPEST_GROWTH)
    wobble = _jitter(growth)
    variance = counting + known_or_zero(fading_mean(wobble, 8))
    shared = neighbours.mean(growth, HALF_PRECISION_VARIANCE / (variance + HALF_PRECISION_VARIANCE))
    own = known_or_zero(growth - shared)
    shared_before, own_before = shift(shared, 1, fill=0), shift(own, 1, fill=0)
    shared_trend, trend = (shared + shared_before) / 2, known_or_zero(growth + shift(growth, 1)) / 2
    unsteady = STEADY_OVER_NOISE * (known_or_zero(fading_mean(wobble, 2)) + counting / 4)
    steadiness = trend**2 / (trend**2 + unsteady + 1e-4)
    jitter = _jitter(growth - shared)
    doubt = _doubt(jitter, counting)
    turning = fading_mean(neighbours.mean((shared - shared_before) ** 2, size, own=1), 3)
    of_growth = {
        "shared growth": shared,
        "shared growth before": shared_before,
        "shared trend in noise": doubt * shared_trend,
        "steady trend": steadiness * trend,
        "own growth": own,
        "own growth before": own_before,
        "own growth in noise": doubt * own,
        "own growth before in noise": doubt * own_before,
    }
    # The logarithms of standard deviations, moved to lie about 0.
    of_errors = {
        "constant": np.ones(logs.shape),
        "few cases": np.log(counting + 0.01) / 2 + 1.5,
        "noise": np.log(known_or_zero(fading_mean(jitter, 8)) + 0.001) / 2 + 2,
        "turning": np.log(turning + 0.001) / 2 + 2,
        "speed": np.abs(shared_trend),
        "surprise": np.abs(own),
    }
    return of_growth, of_errors, steadiness


def _jitter(growth: Floats) -> Floats:
    """One period's estimate of the variance of log counts about a smooth curve."""
    return np.minimum((growth - shift(growth, 1)) ** 2 / 6, 0.3)


def _doubt(jitter: Floats, counting: Floats) -> Floats:
    """From 0 to 1, how much of a change is noise: as counts of this size go, and as of late."""
    expected = np.where(np.isnan(jitter), np.nan, counting)
    dispersion = np.maximum(divide(fading_mean(jitter, 15), fading_mean(expected, 15), 1), 0.7)
    lately = counting + known_or_zero(fading_mean(jitter, 6))
    variance = np.sqrt(counting * dispersion * lately / 1.5)
    return variance / (variance + HALF_DOUBT_VARIANCE)
