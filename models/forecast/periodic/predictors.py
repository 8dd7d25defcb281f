"""What the forecast knows of a series in each period.

Every predictor of growth is 0 for a steady series. Earlier years speak only as far as they have
been right, so a new outbreak is forecast from its own growth and that of the regions like it.
"""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, divide, shift, take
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
    counting = (recent + 0.5) / (recent + floor) ** 2
    precision = HALF_PRECISION_VARIANCE / (counting + HALF_PRECISION_VARIANCE)

    logs = np.log(values + floor)
    neighbours = Neighbours.of(np.exp(logs / 4), counts.lenders)
    seen = year_end_bumps(logs, counts, neighbours, precision)
    usual = usual_season(logs - known_or_zero(seen), counts, neighbours, precision, size)
    bumps = expected_bumps(seen, counts)
    # A dip that earlier years did not foretell is still no decline.
    dip = known_or_zero(logs - np.log(values + counts.shortfall + floor))
    logs = logs - np.where(
        dip < 0, np.fmin(dip, bumps[:, :periods]), known_or_zero(bumps)[:, :periods]
    )

    growth = np.clip(logs - shift(logs, 1), -STEEPEST_GROWTH, STEEPEST_GROWTH)
    wobble = known_or_zero(fading_mean(_jitter(growth), 8))
    shared = neighbours.mean(growth, HALF_PRECISION_VARIANCE / (counting + wobble + 0.03))
    shared_before = shift(shared, 1, fill=0)
    trend = (shared + shared_before) / 2
    jitter = _jitter(growth - shared)
    own = known_or_zero(growth - shared)
    own_before = shift(own, 1, fill=0)
    doubt = _doubt(jitter, counting)

    def in_two(
        name: str, levels: Floats, limit: float, scale: Floats | float = 1
    ) -> dict[str, Floats]:
        bounded = np.clip(levels, -limit, limit)
        common = neighbours.mean(bounded, size)
        return {
            f"shared {name}": scale * common,
            f"own {name}": scale * known_or_zero(bounded - common),
        }

    turning = fading_mean(neighbours.mean((shared - shared_before) ** 2, size, own=1), 3)
    teaches = np.minimum(recent / 10, 1) * np.minimum(8 * recent / record + 0.2, 1)
    teaches *= ~np.isnan(counts.values + shift(values, 2)) & (teaches > 0.05)
    return Predictors(
        logs=logs,
        floor=floor,
        bumps=known_or_zero(bumps),
        usual=usual,
        growth={
            "shared growth": shared,
            "shared growth before": shared_before,
            "shared trend in noise": doubt * trend,
            "own growth": own,
            "own growth before": own_before,
            "own growth in noise": doubt * own,
            "own growth before in noise": doubt * own_before,
            **in_two("height", logs - fading_mean(logs, max(counts.weeks(26), 6)), 3),
            **in_two("recent rise", logs - fading_mean(logs, max(counts.weeks(5), 2)), 3),
            **in_two("excess", logs - usual.level[:, :periods], 2, usual.seasonality),
        },
        spread={
            "constant": np.ones(logs.shape),
            "few cases": np.log(counting + 0.01) / 2 + 1.5,
            "noise": np.log(known_or_zero(fading_mean(jitter, 8)) + 0.003) / 2 + 2,
            "turning": np.log(turning + 0.003) / 2 + 2,
            "speed": np.abs(trend),
            "surprise": np.abs(own),
            "youth": 1 - usual.experience[:, :periods],
        },
        weights=teaches,
    )


def noise_of(values: Floats, newest: np.typing.NDArray[np.intp]) -> Floats:
    """The standard deviation of log counts about their curve, up to each `newest` period."""
    logs = np.log1p(values)
    return np.sqrt(known_or_zero(take(fading_mean(_jitter(logs - shift(logs, 1)), 8), newest)))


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
