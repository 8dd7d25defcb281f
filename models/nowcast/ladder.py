"""The share of a count that is known at each delay: a chain ladder, pooled over regions.

A link is one count in two successive releases, and its `gain` is the part of the later value that
the earlier one lacked (negative after a downward revision). Completeness is the product of
1 − gain over the links still to come. The expected gain is a sum of layers, each a fading mean of
what the layers before it left unexplained: all regions, the weekday, the region, the region's
weekday, and the last few days.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from models.arrays import Floats, divide
from models.nowcast.faults import is_rewrite
from models.nowcast.triangle import WEEK, Triangle, bridged


@dataclass(frozen=True)
class Layer:
    """One effect on the gain. It counts for half once it rests on `doubt` links.

    A link's weight halves every `half_life` steps. Only every `stride`-th step is comparable.
    """

    pooled: bool
    half_life: float
    doubt: float
    stride: int = 1


ALL_DAYS_HALF_LIFE = 42
WEEKDAY = Layer(pooled=True, half_life=42, doubt=1, stride=WEEK)
REGION = Layer(pooled=False, half_life=21, doubt=4)
REGION_WEEKDAY = Layer(pooled=False, half_life=42, doubt=4, stride=WEEK)
LATELY = Layer(pooled=True, half_life=3, doubt=0.5)
REGION_LATELY = Layer(pooled=False, half_life=3, doubt=1.5)
ALL_PERIODS_HALF_LIFE = 8
REGION_PERIODS = Layer(pooled=False, half_life=12, doubt=2)
# A layer also counts for half where it rests on only this many late reports.
DOUBT_IN_REPORTS = 2.0
# A gain may differ from the typical one by this multiple of it, by chance, and by this much a day.
OUTLIER_MULTIPLE = 1.5
OUTLIER_PER_DAY = 0.002
_LEAST_KEPT = 0.002


@dataclass(frozen=True)
class Links:
    """By step, region and the delay that a link starts from. `size` is 0 where there is none."""

    size: Floats
    gain: Floats


def completeness(triangle: Triangle) -> Floats:
    """The expected share of its eventual count that each value of `triangle.known` is."""
    links, daily = links_of(triangle), triangle.period_days == 1
    # A past wave must not outweigh the present by its size alone.
    per_case = 1 / np.sqrt(_pooled(links.size).sum(axis=2, keepdims=True) + 1)
    weight = links.size * per_case
    half_life = ALL_DAYS_HALF_LIFE if daily else ALL_PERIODS_HALF_LIFE
    gained, total = (_faded(_pooled(each), half_life) for each in (weight * links.gain, weight))
    usual = divide(gained, total)
    # A delay that has not been seen yet lacks at least what the next one does.
    usual[..., :-1] = np.where(np.isnan(usual[..., :-1]), usual[..., 1:], usual[..., :-1])
    usual = np.nan_to_num(usual)
    too_few = per_case * DOUBT_IN_REPORTS / (np.abs(usual) + _LEAST_KEPT)
    unexplained = links.gain - usual

    def effect(layer: Layer) -> Floats:
        sums = [weight * unexplained, weight, np.ones((len(weight), 1, 1))]
        top, bottom, seen = (
            _faded(_pooled(each) if layer.pooled else each, layer.half_life, layer.stride)
            for each in sums
        )
        found = top / (bottom * (1 + layer.doubt / seen) + too_few)
        np.subtract(unexplained, found, out=unexplained)
        return found

    if not daily:
        return _chained(usual + effect(REGION_PERIODS))
    weekday = effect(WEEKDAY)
    steady = usual + effect(REGION)
    weekday = weekday + effect(REGION_WEEKDAY)
    present = steady + effect(LATELY) + effect(REGION_LATELY)
    # The next week's links are taken one by one. Past them, weekdays cancel and haste fades.
    share = np.ones(triangle.known.shape)
    share[..., :-WEEK] = _chained(steady)[..., WEEK:]
    for ahead in range(WEEK):
        kept, same_weekday = 1 - present[..., ahead:], WEEK - 1 - ahead
        kept[same_weekday:] -= weekday[: max(0, len(kept) - same_weekday), :, ahead:]
        share[..., : kept.shape[2]] *= np.maximum(kept, _LEAST_KEPT, out=kept)
    return share


def links_of(triangle: Triangle) -> Links:
    """Every link, with outliers drawn in, and without the releases that rewrote settled counts."""
    known = np.maximum(bridged(triangle), 0)
    before, after = np.full(known[..., 1:].shape, np.nan), known[..., 1:].copy()
    before[1:] = known[:-1, :, :-1]
    missing = np.isnan(before + after)
    before[missing] = after[missing] = 0
    settled = slice(after.shape[2] // 2, None)
    rewritten = is_rewrite(before[..., settled].sum(axis=2), after[..., settled].sum(axis=2))
    # Late reports only add, so a count that fell that far was wrong.
    faulty = rewritten[..., None] | ((after < before) & is_rewrite(before, after))
    before[faulty] = after[faulty] = 0

    typical = _running_median(1 - divide(_pooled(before), _pooled(after)))
    size = np.maximum(after, np.minimum(before, 1))
    cases = np.maximum(size, 1e-9)
    chance = (1 + 3 * np.sqrt(np.abs(typical) * cases)) / cases
    reach = OUTLIER_MULTIPLE * np.abs(typical) + OUTLIER_PER_DAY * triangle.period_days + chance
    gain = np.clip((after - before) / cases, typical - reach, typical + reach)
    # A count that leapt must not keep the weight of its faulty value.
    size = np.minimum(size, (before + 1) / np.maximum(1 - gain, 1e-9))
    # A total is final when its last period is, and its middle one is then this much older.
    gain[..., triangle.horizon + triangle.window // 2 :] = 0
    return Links(size, gain)


def _chained(gain: Floats) -> Floats:
    """For each delay, the product of 1 − gain over the links from it on."""
    share = np.ones((*gain.shape[:2], gain.shape[2] + 1))
    share[..., :-1] = np.cumprod(np.maximum(1 - gain, _LEAST_KEPT)[..., ::-1], axis=2)[..., ::-1]
    return share


def _pooled(values: Floats) -> Floats:
    return np.asarray(values.sum(axis=1, keepdims=True))


def _faded(values: Floats, half_life: float, stride: int = 1) -> Floats:
    """At each step, the sum of every `stride`-th step up to it, the older ones counting less."""
    total, kept = values.copy(), 0.5 ** (stride / half_life)
    for first in range(stride, len(total), stride):
        block = total[first : first + stride]
        block += kept * total[first - stride : first - stride + len(block)]
    return total


def _running_median(values: Floats) -> Floats:
    """The median of each step and the six before it, of those that are known; else 0."""
    padded = np.concatenate([np.full((WEEK - 1, *values.shape[1:]), np.nan), values])
    ordered = np.sort(sliding_window_view(padded, WEEK, axis=0), axis=-1)
    count = (~np.isnan(ordered)).sum(axis=-1, keepdims=True)
    lower = np.take_along_axis(ordered, np.maximum(count - 1, 0) // 2, -1)
    return np.nan_to_num((lower + np.take_along_axis(ordered, count // 2, -1))[..., 0] / 2)
