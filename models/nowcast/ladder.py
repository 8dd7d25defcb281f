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

from models.arrays import Floats
from models.nowcast.faults import is_rewrite
from models.nowcast.triangle import WEEK, Triangle, bridged

# Half-lives, in steps.
DAILY_MEMORY = 21.0
PERIOD_MEMORY = 8.0
REGION_MEMORY = 2.0
WEEKDAY_MEMORY = 42.0
RECENT_MEMORY = 3.0
RECENT_FADING = 1.0
RECENT_PRIOR = 0.5
# A layer counts for half once it rests on this many late reports, and on this many links.
PRIOR_REPORTS = 3.0
PRIOR_LINKS = 1.0
REGION_LINKS = 4.0
RW_LINKS = 2.0
CLIP_REL = 2.0
CLIP_DAY = 0.002
CLIP_PERIOD = 0.05
NORM = 0.5
LEAST_KEPT = 0.002


@dataclass(frozen=True)
class Links:
    """By step, region and the delay that a link starts from. `size` is 0 where there is none."""

    size: Floats
    gain: Floats


def completeness(triangle: Triangle) -> Floats:
    """The expected share of its eventual count that each value of `triangle.known` is."""
    links = links_of(triangle)
    daily = triangle.period_days == 1
    memory = DAILY_MEMORY if daily else PERIOD_MEMORY
    size, left = links.size, links.gain
    level = size.sum(axis=2, keepdims=True).sum(axis=1, keepdims=True)
    weight = size * (level + 1) ** -NORM
    usual = _fading_mean(_pooled(weight * left), _pooled(weight), memory)
    # The number of cases among which PRIOR_REPORTS late ones are expected.
    prior = PRIOR_REPORTS / (np.abs(usual) + 0.002) * (level + 1) ** -NORM
    left = left - usual

    def layer(pooled: bool, memory: float, stride: int, links: float) -> Floats:
        nonlocal left
        top, bottom = weight * left, weight
        if pooled:
            top, bottom = _pooled(top), _pooled(bottom)
        top, bottom = _faded(top, memory, stride), _faded(bottom, memory, stride)
        seen = _faded(np.ones((len(top), 1, 1)), memory, stride)
        effect = top / (bottom * (1 + links / seen) + prior)
        left = left - effect
        return effect

    if not daily:
        gain = usual + layer(False, REGION_MEMORY * memory, 1, REGION_LINKS)
        return _remaining(gain)
    weekday = layer(True, WEEKDAY_MEMORY, WEEK, PRIOR_LINKS)
    steady = usual + layer(False, REGION_MEMORY * memory, 1, REGION_LINKS)
    weekday = weekday + layer(False, WEEKDAY_MEMORY, WEEK, RW_LINKS)
    recent = layer(True, RECENT_MEMORY, 1, RECENT_PRIOR)
    recent = recent + layer(False, RECENT_MEMORY, 1, RECENT_PRIOR * 3)
    share = np.ones(triangle.known.shape)
    share[..., :-WEEK] = _remaining(steady)[..., WEEK:]
    delays = steady.shape[2]
    for ahead in range(WEEK):
        gain = steady[..., ahead:] + RECENT_FADING**ahead * recent[..., ahead:]
        back = WEEK - 1 - ahead
        gain[back:] += weekday[: max(0, len(gain) - back), :, ahead:]
        share[..., : delays - ahead] *= np.maximum(1 - gain, LEAST_KEPT)
    return share


def links_of(triangle: Triangle) -> Links:
    """Every link, with outliers drawn in and without the releases that rewrote old counts."""
    known = np.maximum(bridged(triangle), 0)
    before, after = np.full(known[..., 1:].shape, np.nan), known[..., 1:]
    before[1:] = known[:-1, :, :-1]
    missing = np.isnan(before + after)
    before, after = np.where(missing, 0, before), np.where(missing, 0, after)
    older = slice(before.shape[2] // 2, None)
    sound = ~is_rewrite(before[..., older].sum(axis=2), after[..., older].sum(axis=2))[..., None]
    before, after = before * sound, after * sound

    pooled = _pooled(after)
    typical = _running_median(
        np.where(pooled > 0, 1 - _pooled(before) / np.maximum(pooled, 1e-9), np.nan)
    )
    size = np.maximum(after, np.minimum(before, 1))
    floor = CLIP_DAY if triangle.period_days == 1 else CLIP_PERIOD
    safe = np.maximum(size, 1e-9)
    reach = CLIP_REL * np.abs(typical) + floor + (1 + 3 * np.sqrt(np.abs(typical) * safe)) / safe
    gain = np.clip((after - before) / safe, typical - reach, typical + reach)
    # A count that was drawn down must not keep the weight of its faulty value.
    size = np.where(
        gain < 0.9, np.minimum(size, np.maximum(before / np.maximum(1 - gain, 0.1), 1)), size
    )
    return Links(size, gain)


def _remaining(gain: Floats) -> Floats:
    """For each delay, the product of 1 − gain over the links from it on."""
    share = np.ones((*gain.shape[:2], gain.shape[2] + 1))
    share[..., :-1] = np.cumprod(np.maximum(1 - gain, LEAST_KEPT)[..., ::-1], axis=2)[..., ::-1]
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


def _fading_mean(top: Floats, bottom: Floats, half_life: float) -> Floats:
    return _faded(top, half_life) / np.maximum(_faded(bottom, half_life), 1e-12)


def _running_median(values: Floats) -> Floats:
    """The median of each step and the six before it, of those that are known; else 0."""
    padded = np.concatenate([np.full((WEEK - 1, *values.shape[1:]), np.nan), values])
    ordered = np.sort(sliding_window_view(padded, WEEK, axis=0), axis=-1)
    count = (~np.isnan(ordered)).sum(axis=-1, keepdims=True)
    middle = [
        np.take_along_axis(ordered, np.maximum(k, 0), -1) for k in ((count - 1) // 2, count // 2)
    ]
    return np.nan_to_num((middle[0] + middle[1])[..., 0] / 2)
