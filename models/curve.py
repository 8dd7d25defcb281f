"""The smooth curve of daily counts that lies behind the reports, whatever their cadence."""

from dataclasses import replace

import numpy as np

from models.arrays import Bools, Floats, divide, last_true, shift, take, trailing_sum
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.gaps import SHORT_GAP_PERIODS, joined
from models.periods import bridged

# A weekly or monthly series whose first count is at most this starts before its epidemic does.
FRESH_PERIOD_CASES = 5
# The growth that is carried on to the end of the curve is held within this factor a period.
_STEEPEST_GROWTH = 4.0


def smooth(counts: Adjusted) -> Floats:
    """Daily counts with no weekday pattern and no steps between periods."""
    level = trailing_level(replace(counts, new=bridged(counts)), WEEK)
    return centred(level, max(counts.period_days, WEEK))[..., WEEK:]


def trailing_level(counts: Adjusted, lead: int = 0) -> Floats:
    """The mean daily count of the week or longer period up to each day, from `lead` days early.

    Between the ends of two periods it grows steadily, so up to a report it needs no later one.
    """
    if counts.period_days == 1:
        return trailing_sum(led_in(counts.new, counts.from_zero, lead), WEEK) / WEEK
    known = ~np.isnan(counts.period_total)
    level = joined(np.where(known, counts.new, np.nan), SHORT_GAP_PERIODS * counts.period_days)
    first = take(counts.period_total, np.argmax(known, axis=-1, keepdims=True))
    fresh = counts.from_zero & (first[..., 0] <= FRESH_PERIOD_CASES)
    return led_in(np.where(fresh[..., None] & (last_true(known) < 0), 0, level), fresh, lead)


def centred(level: Floats, width: int) -> Floats:
    """A trailing mean of `width` days, moved to their middle.

    Its last days, for which that leaves no value, go on with the growth of the last `width`.
    """
    lag, known = (width - 1) // 2, ~np.isnan(level)
    curve = shift(level, -lag)
    ends = np.nonzero(known & np.isnan(curve))
    if len(ends[0]):
        series = ends[:-1]
        newest = last_true(known)[(*series, np.minimum(ends[-1] + lag, level.shape[-1] - 1))]
        last, earlier = level[(*series, newest)], level[(*series, np.maximum(newest - width, 0))]
        growth = np.clip(divide(last, earlier, 1), 1 / _STEEPEST_GROWTH, _STEEPEST_GROWTH)
        curve[ends] = last * growth ** ((ends[-1] + lag - newest) / width)
    return curve


def led_in(values: Floats, from_zero: Bools, lead: int) -> Floats:
    """`values` after `lead` more days: zeros where a series starts from zero, else unknown."""
    before = np.where(from_zero, 0.0, np.nan)[..., None].repeat(lead, axis=-1)
    return np.concatenate([before, values], axis=-1)
