"""How fast cases stop being infected, and how late recoveries are reported (section 2)."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.search import zoom

DEFAULT_REMOVAL_RATE = 0.1
REMOVAL_RATES = (0.002, 0.5)
MOST_SHIFTS = 10
LONGEST_LAG = 14

_FIRST_SHIFT_DAY = 49
_SHARP_UPDATE = 2.5
_PLAUSIBLE_RATES = (0.02, 0.25)
_LARGEST_MISFIT = 0.35


@dataclass(frozen=True)
class Calibration:
    """The removal rate and delay that best explain the recovered counts.

    `reported` is Y*: cases less deaths and recoveries, the latter moved back by `shifts` single
    steps and then by `lag` (the paper's DAY). `misfit` is Σ|Ŷ − Y*| / Σ|Y*|.
    """

    rate: float
    shifts: int
    lag: int
    reported: Floats
    misfit: float

    @property
    def delay(self) -> int:
        return self.shifts + self.lag


@dataclass(frozen=True)
class Removal:
    """The removal rate in use, where it comes from, and a sentence that says why.

    Unless `source` is "recovered", the number of infected is modelled rather than observed.
    """

    rate: float
    source: Literal["recovered", "default", "given"]
    reason: str
    calibration: Calibration | None = None


def infected_from(total: Floats, rate: float | Floats, *, from_zero: bool = True) -> Floats:
    """Ŷ(t) = (Ŷ(t−1) + X(t) − X(t−1)) / (1 + g), which solves (7); a column for each rate.

    A series that starts in mid-epidemic starts from the level that its first week would sustain.
    """
    new = np.diff(total, prepend=0.0)
    level = 0 * rate
    if not from_zero:
        new[0] = max(0.0, new[1:8].mean())
        level = float(new[0]) / rate
    kept = 1 / (1 + rate)
    levels = []
    for cases in new.tolist():
        level = (level + cases) * kept
        levels.append(level)
    return np.array(levels)


def shift_back(recovered: Floats, most: int = MOST_SHIFTS) -> tuple[Floats, int]:
    """Move the counts before each sharp update one day back. Returns them and the steps taken."""
    recovered = recovered.copy()
    days = np.arange(_FIRST_SHIFT_DAY, len(recovered) - 7)
    for shifts in range(most):
        next_week = np.maximum(1, (recovered[days + 7] - recovered[days]) / 7)
        sharpness = (recovered[days] - recovered[days - 1]) / next_week
        if not (sharpness > _SHARP_UPDATE).any():
            return recovered, shifts
        day = days[np.argmax(sharpness)]
        recovered[: day - 1] = recovered[1:day]
        recovered[day - 1] = (recovered[day - 1] + recovered[day]) / 2
    return recovered, most


def calibrate(
    total: Floats, deaths: Floats, recovered: Floats, most_shifts: int = MOST_SHIFTS
) -> Calibration:
    """Minimise Σ(Ŷ − Y*)² / max(1, Y*) over the removal rate and the lag of recoveries."""
    recovered, shifts = shift_back(recovered, most_shifts)
    later = np.arange(len(total)) + np.arange(LONGEST_LAG + 1)[:, None]
    reported = total - deaths - recovered[np.minimum(later, len(total) - 1)]
    weights = 1 / np.maximum(1, reported)

    def cost(rates: Floats) -> Floats:
        """Row i of `rates` is tried with lag i."""
        distinct, place = np.unique(rates, return_inverse=True)
        modelled = infected_from(total, distinct)
        costs = weights @ modelled**2 - 2 * (weights * reported) @ modelled
        costs += (weights * reported**2).sum(axis=1, keepdims=True)
        return np.take_along_axis(costs, place.reshape(rates.shape), axis=1)

    rates = zoom(cost, np.tile(np.geomspace(*REMOVAL_RATES, 80), (len(reported), 1)), rounds=3)
    lag = int(np.argmin(cost(rates[:, None])))
    rate = float(rates[lag])
    misfit = np.abs(infected_from(total, rate) - reported[lag]).sum()
    return Calibration(
        rate, shifts, lag, reported[lag], float(misfit / max(1, np.abs(reported[lag]).sum()))
    )


def calibrated(calibration: Calibration) -> Removal:
    days = "day" if calibration.delay == 1 else "days"
    reason = f"Fitted to the recovered counts, which are reported {calibration.delay} {days} late."
    return Removal(calibration.rate, "recovered", reason, calibration)


def choose_removal(
    total: Floats,
    deaths: Floats,
    recovered: Floats | None,
    default_rate: float = DEFAULT_REMOVAL_RATE,
) -> Removal:
    """The rate that the recovered counts give if they can be trusted, and else the default."""
    default = Removal(default_rate, "default", "There are no recovered counts.")
    rises = np.empty(0, int) if recovered is None else np.flatnonzero(np.diff(recovered) > 0) + 1
    if recovered is None or len(rises) == 0:
        return default
    # Many agencies stopped counting recoveries, so judge the counts up to their last rise.
    last = int(rises[-1])
    total, deaths, recovered = (counts[: last + 1] for counts in (total, deaths, recovered))
    if last < 60 or total[last - 60] < 100:
        flaw = "they end less than 60 days after the 100th case"
    elif recovered[last] + deaths[last] < 0.7 * total[last - 30]:
        flaw = "with deaths they account for under 70% of the cases older than 30 days"
    elif len(rises) < np.count_nonzero(np.diff(total) > 0) / 2:
        flaw = "they are updated less than half as often as cases"
    else:
        calibration = calibrate(total, deaths, recovered)
        if not _PLAUSIBLE_RATES[0] <= calibration.rate <= _PLAUSIBLE_RATES[1]:
            flaw = f"they give an implausible removal rate of {calibration.rate:.3f} a day"
        elif calibration.misfit > _LARGEST_MISFIT:
            flaw = f"a constant removal rate misses them by {calibration.misfit:.0%}"
        else:
            return calibrated(calibration)
    return replace(default, reason=f"The recovered counts are not used: {flaw}.")
