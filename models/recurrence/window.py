"""The days that a recurrence describes, and how far a curve is from their reports."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from models.arrays import Floats
from models.errors import ModelError
from models.limits import MOST_CASES
from models.waves import turning_points

# The paper asks for three to four weeks; conditions rarely stay the same for over three months.
SHORTEST_PHASE = 28
LONGEST_PHASE = 90
LONGEST_TWO_PHASES = 180
FEWEST_FITTED_DAYS = 5
# From this many columns on, adding whole rows is faster than numpy's running sum down each.
_MANY_PATHS = 200


@dataclass(frozen=True)
class Curve:
    """A model's cases from the first day of a window, and its errors (6) within that window.

    `cumulative` is the total at the end of each day. An error is the mean absolute error over
    the mean of the reported series. `capped` says that the curve ran into `MOST_CASES`.
    """

    daily: Floats
    cumulative: Floats
    daily_error: float
    cumulative_error: float
    capped: bool

    @property
    def objective(self) -> float:
        return self.daily_error + self.cumulative_error


@dataclass(frozen=True)
class Window:
    """The reported cases x* from day `start` on, and the total `before` that day."""

    start: int
    daily: Floats
    before: float

    @property
    def end(self) -> int:
        """The last day, included."""
        return self.start + len(self.daily) - 1

    @property
    def cumulative(self) -> Floats:
        return self.before + np.cumsum(self.daily)

    def initial(self, count: int) -> Floats:
        """The initial values (4). A downward revision cannot seed cases, so it counts as 0."""
        if len(self.daily) < count + FEWEST_FITTED_DAYS:
            raise ModelError(
                f"This latent period needs at least {count + FEWEST_FITTED_DAYS} days of reports, "
                f"and the window has {len(self.daily)}. Widen it, or shorten the latent period."
            )
        initial = np.maximum(self.daily[:count], 0)
        if not initial.any():
            raise ModelError(
                f"The recurrence grows from the first {count} days of its window, and they have "
                "no cases. Start the window on a day with cases."
            )
        return initial

    def errors(self, paths: Floats) -> tuple[Floats, Floats]:
        """The relative daily and cumulative errors of each column of `paths`."""
        miss = paths[: len(self.daily)] - self.daily[:, None]
        daily = np.abs(miss).sum(axis=0) / self.daily.sum()
        if miss.shape[1] < _MANY_PATHS:
            miss = np.cumsum(miss, axis=0)
        else:
            for before, day in pairwise(miss):
                day += before
        return daily, np.abs(miss, out=miss).sum(axis=0) / np.abs(self.cumulative).sum()

    def objective(self, paths: Floats) -> Floats:
        """What a fit minimises, for each column of `paths`."""
        daily, cumulative = self.errors(paths)
        return daily + cumulative

    def compare(self, daily: Floats) -> Curve:
        daily_error, cumulative_error = self.errors(daily[:, None])
        return Curve(
            daily,
            self.before + np.cumsum(daily),
            float(daily_error[0]),
            float(cumulative_error[0]),
            bool(daily.max() >= MOST_CASES),
        )


def select_window(
    new: Floats,
    start: int | None = None,
    end: int | None = None,
    *,
    opening: float = 0.0,
    phases: int = 1,
) -> Window:
    """Days `start` to `end` of the daily cases `new`, narrowed to the days with reports.

    By default the window ends with the last report and covers the current phase, or the last
    two `phases`. `opening` is the total before the series. Unknown days inside are interpolated.
    """
    known = np.flatnonzero(~np.isnan(new))
    known = known if end is None else known[known <= end]
    if len(known) == 0 or (start is not None and start >= known[-1]):
        raise ModelError("The window holds no reports. Choose a start before its end.")
    filled = np.interp(np.arange(known[-1] + 1), known, new[known], left=0)
    start = max(_phase_start(filled, phases) if start is None else start, int(known[0]))
    if filled[start:].sum() <= 0:
        raise ModelError("There are no cases in the window, so there is nothing to model.")
    return Window(start, filled[start:], opening + float(filled[:start].sum()))


def _phase_start(new: Floats, phases: int) -> int:
    """The last turn of the weekly mean (or the one before), within the limits on a phase."""
    cases = np.maximum(new, 0)
    turns = turning_points(np.convolve(cases, np.ones(7))[: len(cases)])
    days = [0] * phases + sorted(turns.peaks + turns.troughs)
    longest = LONGEST_PHASE if phases == 1 else LONGEST_TWO_PHASES
    # A trailing week turns three days after the cases do.
    start = max(days[-phases] - 3, len(cases) - longest)
    start = max(0, min(start, len(cases) - phases * SHORTEST_PHASE))
    return start + int(np.argmax(cases[start:] > 0))


def moving_average(window: Window, passes: int = 3) -> Curve:
    """x*(k): the mean of each day and its neighbours, taken `passes` times. The yardstick."""

    def around(values: Floats) -> Floats:
        return np.convolve(values, np.ones(3))[1:-1]

    smooth = window.daily
    for _ in range(passes):
        smooth = around(smooth) / around(np.ones(len(smooth)))
    return window.compare(smooth)
