"""How far to trust a nowcast, from how the nowcasts before it have turned out.

An earlier nowcast is judged on the part of its remainder that was due by now, against what came.
So last week's errors already count, though their totals are not final.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from models.arrays import Bools, Floats
from models.nowcast.triangle import Triangle, window_sums

# An error's weight halves in so many steps, and it is forgotten after four times as many.
DAILY_HALF_LIFE = 14
PERIOD_HALF_LIFE = 6
# The shares of its remainder that a region may be given: whichever would have erred least.
TRUSTS = np.array([0, 0.5, 1])
# All regions together count as this many of a region's own totals, for its trust and its spread.
POOLED_TRUST = 8.0
POOLED_SPREAD = 3.0
# The first guess at an error: chance, this share of the remainder, and this share of the total.
REMAINDER_SD = 0.15
DAILY_REVISION_SD = 0.001
PERIOD_REVISION_SD = 0.05
# Past errors understate those to come, and their lopsidedness is partly luck.
WIDENING = 1.15
MIRRORED = 0.15
# A source that reports late also rewrites counts now and then, which no recent error foretells.
# A Cauchy error allows for it, whose scale is this share of the total, or of its late part if less.
REWRITE_OF_TOTAL = 0.005
REWRITE_OF_LATE = 0.05
# Where more than this share of past totals were never revised, a band would only lose.
HARDLY_REVISED = 0.92
# While errors are few, a t distribution stands in, with the weight of this many totals.
PRIOR_TOTALS = 2.0
_PRIOR_ERRORS = stdtrit(4, (np.arange(40) + 0.5) / 40)
_LARGEST_COUNTED = 10.0
_NEIGHBOUR_WEIGHT = 0.6


@dataclass(frozen=True)
class Track:
    """Totals over `width` periods, by step, delay and region, as reported and as nowcast.

    `rest` is what was expected to come, and `variance` the first guess at its error.
    """

    reported: Floats
    rest: Floats
    variance: Floats
    released: Bools
    width: int
    daily: bool


@dataclass(frozen=True)
class ErrorRecord:
    """By delay and region: the share of the remainder to believe, and the unit of its error.

    `errors` are the past errors in that unit, by delay, with their `weights`. `rewrite` is the
    scale of the error that they do not foretell.
    """

    trust: Floats
    unit: Floats
    rewrite: Floats
    errors: Floats
    weights: Floats

    @property
    def deviation(self) -> Floats:
        """The standard deviation of a normal error of the same mean size."""
        size = (self.weights * _size(self.errors)).sum(axis=1) / self.weights.sum(axis=1)
        return np.asarray(self.unit * WIDENING * np.sqrt(np.pi / 2) * size[:, None])

    def offsets(self, levels: Floats) -> Floats:
        """Quantiles of the eventual total less its median, by delay, region and level."""
        order = np.argsort(self.errors, axis=1)
        errors = np.take_along_axis(self.errors, order, 1)
        below = np.take_along_axis(self.weights, order, 1).cumsum(axis=1)

        def quantiles(shares: Floats) -> Floats:
            ranks = (below[:, None, :] < (shares * below[:, -1:])[..., None]).sum(axis=2)
            return np.take_along_axis(errors, ranks, 1)

        median = quantiles(np.array([0.5]))
        own, mirrored = quantiles(levels) - median, median - quantiles(1 - levels)
        usual = self.unit[..., None] * WIDENING * (own + MIRRORED * (mirrored - own))[:, None, :]
        rare = self.rewrite[..., None] * np.tan(np.pi * (levels - 0.5))
        return np.asarray(np.sign(levels - 0.5) * np.maximum(np.abs(usual), np.abs(rare)))


def lookback(daily: bool) -> int:
    """The number of steps after which a nowcast is no longer judged."""
    return 4 * (DAILY_HALF_LIFE if daily else PERIOD_HALF_LIFE)


def track_of(triangle: Triangle, expected: Floats, width: int) -> Track:
    """The record of the nowcasts `expected`, which has the shape of `triangle.known`."""

    def totals(values: Floats) -> Floats:
        return window_sums(values, width)[..., : triangle.horizon + 1].transpose(0, 2, 1).copy()

    reported, rest = totals(triangle.known), totals(expected - triangle.known)
    size, daily = np.abs(reported + rest), triangle.period_days == 1
    revision = ((DAILY_REVISION_SD if daily else PERIOD_REVISION_SD) * size) ** 2
    revision += (size + 5) / 100
    variance = np.abs(rest) + (REMAINDER_SD * rest) ** 2 + revision * _still_open(triangle.horizon)
    return Track(reported, rest, variance, triangle.released, width, daily)


def calibrate(track: Track, step: int) -> ErrorRecord:
    """For the nowcast of `step`, from what was known at that step."""
    came, foreseen, weight = _outcomes(track, step)
    seen = weight.sum(axis=0)
    seen_by_all = seen.sum(axis=1, keepdims=True)
    loss = np.stack([(weight * np.abs(came - trust * foreseen)).sum(axis=0) for trust in TRUSTS])
    loss += POOLED_TRUST * loss.sum(axis=2, keepdims=True) / (seen_by_all + 1e-9)
    if track.daily:
        delay = np.arange(len(seen))
        loss = _NEIGHBOUR_WEIGHT ** np.abs(delay[:, None] - delay) @ loss
    trust = TRUSTS[np.argmin(loss, axis=0)]

    errors = came - trust * foreseen
    size = (weight * _size(errors)).sum(axis=0)
    common = (size.sum(axis=1, keepdims=True) + 0.1) / (seen_by_all + 0.1)
    own = (size / common + POOLED_SPREAD) / (seen + POOLED_SPREAD)

    rest = trust * track.rest[step, :-1]
    unrevised = (weight * (came == 0)).sum(axis=(0, 2))[:, None]
    uncertain = (unrevised <= HARDLY_REVISED * seen_by_all) | (rest != 0)
    total = np.abs(track.reported[step, :-1] + rest)
    late = (np.nansum(np.abs(rest), axis=1) / (np.nansum(total, axis=1) + 1)).max()
    rewrite = min(REWRITE_OF_TOTAL, REWRITE_OF_LATE * late) * total

    def by_delay(past: Floats, prior: Floats) -> Floats:
        return np.concatenate([past.transpose(1, 0, 2).reshape(len(seen), -1), prior], axis=1)

    prior = common * _PRIOR_ERRORS
    return ErrorRecord(
        trust=trust,
        unit=uncertain * own * np.sqrt(track.variance[step, :-1]),
        rewrite=rewrite * np.sqrt(_still_open(len(seen))[:-1]),
        errors=by_delay(errors / own, prior),
        weights=by_delay(weight, np.full(prior.shape, PRIOR_TOTALS / len(_PRIOR_ERRORS))),
    )


def _outcomes(track: Track, step: int) -> tuple[Floats, Floats, Floats]:
    """What came after each earlier nowcast, what it foresaw by then, and the weight of the pair.

    The first two are in units of the guessed error of that much of the remainder.
    """
    horizon = track.reported.shape[1] - 1
    half_life = DAILY_HALF_LIFE if track.daily else PERIOD_HALF_LIFE
    releases = np.flatnonzero(track.released[: step + 1])
    made = releases[(releases >= step - lookback(track.daily)) & (releases < step)]
    delay = np.arange(horizon)
    final = np.minimum(made[:, None] + horizon - delay, step)
    judged = releases[np.searchsorted(releases, final, "right") - 1]
    waited = judged - made[:, None]

    def change(values: Floats) -> Floats:
        return np.asarray(values[judged, delay + waited] - values[made, :-1])

    variance = track.variance[made, :-1]
    settled = np.clip(-change(track.variance) / variance, 0.05, 1)
    unit = np.sqrt(settled * variance)
    # Totals that overlap are not independent, so each counts for one period of its width.
    fading = (waited > 0) * 0.5 ** ((step - judged + waited / 2) / half_life) / track.width
    missing = np.isnan(unit)
    return (
        np.where(missing, 0, change(track.reported) / unit),
        np.where(missing, 0, -change(track.rest) / unit),
        np.where(missing, 0, settled * fading[..., None]),
    )


def _size(errors: Floats) -> Floats:
    return np.minimum(np.abs(errors), _LARGEST_COUNTED)


def _still_open(horizon: int) -> Floats:
    """By delay, the share of the time in which a total can change that is still to come."""
    return 1 - np.arange(horizon + 1)[:, None] / horizon
