"""Which days the regression is trained on, and what is tried when it fails there."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.errors import ModelError
from models.isps.regression import Regression, regress
from models.waves import turning_points

SHORTEST_WAVE = 50
LOWEST_PEAK = 100

_FIRST_INFECTED = 5
_LEAST_CORRELATION = 0.8
_MOST_DROPPED = 0.2
_PAPER_DAYS = (39, 169)


class NoWaveError(ModelError):
    """No wave can be fitted. `flaw` is a clause that says why not the newest."""

    def __init__(self, message: str, flaw: str) -> None:
        super().__init__(message)
        self.flaw = flaw


@dataclass(frozen=True)
class Training:
    """A regression, how its window was chosen, and a sentence for each fallback or doubt.

    `waves_back` counts the newer waves that were tried and did not fit.
    """

    regression: Regression
    source: Literal["wave", "given", "paper"]
    waves_back: int = 0
    notes: tuple[str, ...] = ()


def waves(infected: Floats) -> list[tuple[int, int]]:
    """First and last days from trough to trough, for the waves that are long and high enough."""
    first, last = int(np.argmax(infected >= _FIRST_INFECTED)), len(infected) - 2
    troughs = [day for day in turning_points(infected).troughs if first < day < last]
    return [
        (start, end)
        for start, end in pairwise([first, *troughs, last])
        if end - start + 1 >= SHORTEST_WAVE and infected[start : end + 1].max() >= LOWEST_PEAK
    ]


def paper_window(infected: Floats) -> tuple[int, int]:
    """The rows of the paper's training period: its days M1 + 1 to M2 + 1, or M1 to M2 here."""
    earliest, latest = _PAPER_DAYS[0], min(_PAPER_DAYS[1], len(infected) - 3)
    begun = np.flatnonzero(infected[earliest : latest + 1] >= _FIRST_INFECTED)
    if len(begun) == 0:
        raise ModelError(
            "The paper's window needs 5 infected between days 40 and 170 of the series. "
            "Leave paper mode to fit a later wave."
        )
    first = earliest + int(begun[0])
    growth = np.diff(np.log(np.maximum(infected, 1e-9)))
    last = first + int(np.argmin(growth[first : latest + 1]))
    while last < latest and growth[last] < 0:
        last += 1
    return first + 1, last + 1


def train_on_waves(smoothed: Floats, infected: Floats) -> Training:
    """Fit the newest wave; failing that with α = 1; failing that the wave before."""
    candidates = waves(infected)
    if not candidates:
        needed = f"at least {SHORTEST_WAVE} days with {LOWEST_PEAK} infected at its peak"
        raise NoWaveError(
            f"ISPS needs a wave of {needed}, and there is none yet. Choose a later date, or set "
            "the window yourself.",
            f"a wave needs {needed}",
        )
    flaws: list[str] = []
    for window in reversed(candidates):
        try:
            regression, notes = _free_or_fixed(smoothed, infected, window, strict=True)
        except ModelError as flaw:
            flaws.append(str(flaw))
            continue
        if flaws:
            notes = (f"An earlier wave is used. The newest does not fit: {flaws[0]}.", *notes)
        elif window[1] < len(infected) - 2:
            notes = ("An earlier wave is used. The newest is too short or too low to fit.", *notes)
        return Training(regression, "wave", len(flaws), notes)
    raise NoWaveError(
        f"No wave fits the ISPS model. The newest does not: {flaws[0]}. "
        "Try a window of your own, over one rise and fall.",
        flaws[0],
    )


def train_on_window(smoothed: Floats, infected: Floats, window: tuple[int, int]) -> Training:
    """Fit the days that the user chose. A poor fit is shown, with its flaw."""
    try:
        regression, notes = _free_or_fixed(
            smoothed, infected, _clip(window, smoothed), strict=False
        )
    except ModelError as flaw:
        raise _declined(flaw) from None
    return Training(regression, "given", notes=notes + _doubts(regression))


def train_as_published(
    smoothed: Floats, infected: Floats, window: tuple[int, int] | None
) -> Training:
    """Fit the paper's window, or a given one, with no fallback."""
    days = paper_window(infected) if window is None else _clip(window, smoothed)
    try:
        regression = regress(smoothed, infected, *days)
    except ModelError as flaw:
        raise _declined(flaw) from None
    return Training(regression, "paper" if window is None else "given", notes=_doubts(regression))


def _free_or_fixed(
    smoothed: Floats, infected: Floats, window: tuple[int, int], *, strict: bool
) -> tuple[Regression, tuple[str, ...]]:
    def attempt(fix_exponent: bool) -> Regression:
        regression = regress(smoothed, infected, *window, fix_exponent=fix_exponent)
        if (strict or regression.exponent > 1) and (flaw := _flaw(regression)):
            raise ModelError(flaw)
        return regression

    try:
        return attempt(fix_exponent=False), ()
    except ModelError as flaw:
        return attempt(fix_exponent=True), (f"α is fixed at 1. With α free, {flaw}.",)


def _flaw(regression: Regression) -> str | None:
    if regression.exponent > 1:
        return f"α comes out at {regression.exponent:.3f}, above 1"
    if regression.dropped > _MOST_DROPPED:
        return f"{regression.dropped:.0%} of its days have a count of zero"
    if regression.correlation < _LEAST_CORRELATION:
        return f"the correlation is only {regression.correlation:.2f}"
    return None


def _doubts(regression: Regression) -> tuple[str, ...]:
    flaw = _flaw(regression)
    return (f"This window fits poorly: {flaw}.",) if flaw else ()


def _clip(window: tuple[int, int], smoothed: Floats) -> tuple[int, int]:
    last = len(smoothed) - 2
    return min(max(window[0], 0), last), max(min(window[1], last), 0)


def _declined(flaw: ModelError) -> ModelError:
    return ModelError(f"ISPS cannot be fitted on this window: {flaw}. Try one rise and fall.")
