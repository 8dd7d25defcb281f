"""Array conventions: time is the last axis, one step a day, and NaN means unknown."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def shift(values: Floats, days: int, fill: float = np.nan) -> Floats:
    """The value of `days` days earlier (later, if negative)."""
    shifted = np.full(values.shape, fill, dtype=float)
    length = values.shape[-1]
    if 0 <= days < length:
        shifted[..., days:] = values[..., : length - days]
    elif -length < days < 0:
        shifted[..., :days] = values[..., -days:]
    return shifted


def trailing_sum(values: Floats, width: int) -> Floats:
    """The sum of each day and the `width` − 1 before it; unknown if any of them is.

    Adding shifted copies, rather than differencing a running total, keeps an empty window at
    exactly 0 and makes a day's result independent of what lies outside its window.
    """
    length = values.shape[-1]
    total = np.full(values.shape, np.nan)
    if width <= length:
        window = total[..., width - 1 :]
        window[...] = values[..., width - 1 :]
        for lag in range(1, width):
            window += values[..., width - 1 - lag : length - lag]
    return total


def divide(top: ArrayLike, bottom: ArrayLike, otherwise: float = np.nan) -> Floats:
    """`top` / `bottom` where `bottom` is positive."""
    top, bottom = np.asarray(top, float), np.asarray(bottom, float)
    quotient = np.full(np.broadcast(top, bottom).shape, otherwise, float)
    return np.divide(top, bottom, out=quotient, where=bottom > 0)


def last_true(mask: Bools) -> Ints:
    """For each day, the latest day up to it on which `mask` holds; −1 before the first."""
    return np.maximum.accumulate(np.where(mask, np.arange(mask.shape[-1]), -1), axis=-1)


def take(values: Floats, days: Ints, fill: float = np.nan) -> Floats:
    """Each series' value on the given days; `fill` where a day lies outside the series."""
    length = values.shape[-1]
    # One flat look-up is several times faster than `take_along_axis`.
    row_starts = np.arange(0, values.size, length).reshape(*values.shape[:-1], 1)
    taken = np.take(values, days + row_starts, mode="clip").astype(float, copy=False)
    taken[(days < 0) | (days >= length)] = fill
    return taken


def carry_forward(values: Floats) -> Floats:
    """Unknown days take the last known value."""
    return take(values, last_true(~np.isnan(values)))


def next_true(mask: Bools) -> Ints:
    """For each day, the first day from it on which `mask` holds; the length after the last."""
    length = mask.shape[-1]
    return length - 1 - last_true(mask[..., ::-1])[..., ::-1]


def trailing_max(values: Floats, width: int) -> Floats:
    """The largest of each day and the `width` − 1 before it, of those that there are."""
    largest, covered = values.copy(), 1
    while covered < width:
        step = min(covered, width - covered)
        largest[..., step:] = np.fmax(largest[..., step:], largest[..., :-step])
        covered += step
    return largest
