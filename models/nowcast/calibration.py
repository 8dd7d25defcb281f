"""How far to trust a nowcast, from how the nowcasts before it have turned out.

An earlier nowcast is judged on the part of its remainder that was due by now, against what came.
So last week's errors already count, though their totals are not final.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from models.arrays import Bools, Floats
from models.nowcast.triangle import Triangle, window_sums

DAILY_LOOKBACK = 70
PERIOD_LOOKBACK = 20
DAILY_MEMORY = 21.0
PERIOD_MEMORY = 10.0
TRUSTS = np.array([0, 0.25, 0.5, 0.75, 1])
REL = 0.15
BULK = 0.003
PERIOD_BULK = 0.03
POIS = 0.003
POOL_TRUST = 4.0
POOL_SCALE = 4.0
WIDEN = 1.15
PRIOR_W = 2.0
CAP = 6.0
SYM = 0.0
FLOOR = 0.1
MARGIN = 0.0
_PRIOR_ERRORS = stdtrit(4, (np.arange(40) + 0.5) / 40)


@dataclass(frozen=True)
class Track:
    """Totals over `width` periods, by step, delay and region, as reported and as nowcast.

    `rest` is what was expected to come, and `variance` a first guess at its error.
    """

    reported: Floats
    rest: Floats
    variance: Floats
    released: Bools
    width: int
    daily: bool


@dataclass(frozen=True)
class Calibration:
    """By delay and region: the share of the remainder to believe, and the unit of its error.

    `errors` are the past errors in that unit, with their `weights`, by delay.
    """

    trust: Floats
    unit: Floats
    errors: Floats
    weights: Floats

    @property
    def deviation(self) -> Floats:
        """The standard deviation of a normal error with the same mean size."""
        size = (self.weights * np.minimum(np.abs(self.errors), CAP)).sum(axis=1)
        return np.asarray(self.unit * (WIDEN * 1.25 * size / self.weights.sum(axis=1))[:, None])

    def offsets(self, levels: Floats) -> Floats:
        """Quantiles of the eventual total less its median, by delay, region and level."""
        order = np.argsort(self.errors, axis=1, kind="stable")
        errors = np.take_along_axis(self.errors, order, 1)
        below = np.take_along_axis(self.weights, order, 1).cumsum(axis=1)

        def quantiles(shares: Floats) -> Floats:
            ranks = (below[:, None, :] < (shares * below[:, -1:])[..., None]).sum(axis=2)
            return np.take_along_axis(errors, ranks, 1)

        median = quantiles(np.array([0.5]))
        own, mirrored = quantiles(levels) - median, median - quantiles(1 - levels)
        return self.unit[..., None] * WIDEN * (own + SYM * (mirrored - own))[:, None, :]


def track_of(triangle: Triangle, expected: Floats, width: int) -> Track:
    def totals(values: Floats) -> Floats:
        return window_sums(values, width)[..., : triangle.horizon + 1].transpose(0, 2, 1).copy()

    reported, rest = totals(triangle.known), totals(expected - triangle.known)
    still_open = 1 - np.arange(triangle.horizon + 1)[:, None] / triangle.horizon
    size, daily = np.abs(reported + rest), triangle.period_days == 1
    revision = ((BULK if daily else PERIOD_BULK) * size) ** 2 + POIS * size + FLOOR
    variance = np.abs(rest) + (REL * rest) ** 2 + revision * still_open
    return Track(reported, rest, variance, triangle.released, width, daily)


def calibrate(track: Track, step: int) -> Calibration:
    """For the nowcast of `step`, from what was known at that step."""
    came, foreseen, weight = _outcomes(track, step)
    seen = weight.sum(axis=0)
    loss = np.stack([(weight * np.abs(came - trust * foreseen)).sum(axis=0) for trust in TRUSTS])
    loss += POOL_TRUST * loss.sum(axis=2, keepdims=True) / (seen.sum(axis=1)[:, None] + 1e-9)
    if track.daily:
        near = np.arange(len(seen))
        loss = 0.6 ** np.abs(near[:, None] - near) @ loss
    trust = TRUSTS[np.argmin(loss * (1 + MARGIN * TRUSTS[:, None, None]), axis=0)]

    errors = came - trust * foreseen
    size = (weight * np.minimum(np.abs(errors), CAP)).sum(axis=0)
    common = (size.sum(axis=1, keepdims=True) + 0.1) / (seen.sum(axis=1, keepdims=True) + 0.1)
    own = (size / common + POOL_SCALE) / (seen + POOL_SCALE)

    def by_delay(past: Floats, prior: Floats) -> Floats:
        pooled = past.transpose(1, 0, 2).reshape(len(seen), -1)
        return np.concatenate([pooled, prior], axis=1)

    prior = common * _PRIOR_ERRORS
    return Calibration(
        trust=trust,
        unit=own * np.sqrt(track.variance[step, :-1]),
        errors=by_delay(errors / own, prior),
        weights=by_delay(weight, np.full(prior.shape, PRIOR_W / len(_PRIOR_ERRORS))),
    )


def _outcomes(track: Track, step: int) -> tuple[Floats, Floats, Floats]:
    """What came after each earlier nowcast, what it foresaw by then, and the weight of the pair."""
    horizon = track.reported.shape[1] - 1
    lookback = DAILY_LOOKBACK if track.daily else PERIOD_LOOKBACK
    memory = DAILY_MEMORY if track.daily else PERIOD_MEMORY
    releases = np.flatnonzero(track.released[: step + 1])
    made = releases[(releases >= step - lookback) & (releases < step)]
    delay = np.arange(horizon)
    final = np.minimum(made[:, None] + horizon - delay, step)
    judged = releases[np.searchsorted(releases, final, "right") - 1]
    waited = judged - made[:, None]

    def change(values: Floats) -> Floats:
        return np.asarray(values[judged, delay + waited] - values[made, :-1])

    variance = track.variance[made, :-1]
    settled = np.clip(-change(track.variance) / variance, 0.05, 1)
    unit = np.sqrt(settled * variance)
    fading = (waited > 0) * 0.5 ** ((step - judged + waited / 2) / memory) / track.width
    missing = np.isnan(unit)
    return (
        np.where(missing, 0, change(track.reported) / unit),
        np.where(missing, 0, -change(track.rest) / unit),
        np.where(missing, 0, settled * fading[..., None]),
    )
