"""The reports whose counts are rare beside their references, and the spells that they begin."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from models.arrays import Bools, Floats, Ints, last_true, shift, trailing_max, trailing_sum
from models.artefacts import Adjusted
from models.calendar import WEEK
from models.unusual.reference import FEWEST_REFERENCE_PERIODS, SPORADIC_CASES, Reference, references

# A count is unusual if it is at least FEWEST_CASES, and as high a one has a chance under RARITY.
FEWEST_CASES = 5
RARITY = 0.001
# For up to a quarter of a year after a rare count, a spell goes on while counts stay this many
# standard deviations above what was then expected.
LASTING_DEVIATIONS = 3.0
# Where cases are common, a count under this share of the quarter's highest is not unusual.
SUBSIDING_SHARE = 0.7
# A batch of reports may hold the cases of a silence this long before it.
LONGEST_SILENCE_DAYS = 91

_PERIODS_A_YEAR = {1: 365.25 / WEEK, WEEK: 365.25 / WEEK, 31: 12.0, 366: 1.0}


@dataclass(frozen=True)
class Aberrations:
    """On each `unusual` report: the count `observed` in the last `days`, and that `expected`."""

    unusual: Bools
    observed: Floats
    expected: Floats
    days: Ints

    def mark(self, cells: tuple[Ints, ...], window: "_Window", expected: Floats) -> None:
        self.unusual[cells], self.days[cells] = True, window.days
        self.observed[cells], self.expected[cells] = window.observed[cells], expected


@dataclass(frozen=True)
class _Window:
    """The count of the `periods` up to each day: `observed`, and as far as a nowcast is `sure`."""

    periods: int
    days: int
    observed: Floats
    sure: Floats


def find_unusual(counts: Adjusted, first: int = 0) -> Aberrations:
    """Judge each report from those before it. A rate is never unusual: it has no chance scatter.

    Reports that no day from `first` on depends on may be left unjudged.
    """
    shape = counts.new.shape
    found = Aberrations(
        np.zeros(shape, bool), np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape, int)
    )
    yearly = _PERIODS_A_YEAR[counts.period_days]
    length, quarter = 365.25 / yearly, max(1, round(yearly / 4))
    if counts.is_rate or shape[-1] <= FEWEST_REFERENCE_PERIODS * length:
        return found
    values, period = _by_period(counts, length)
    usual, season, gap = references(values, yearly)
    windows, last_case = _windows(counts, length), last_true(counts.new > 0)
    judged = counts.last_report == np.arange(shape[-1])
    judged &= period >= period[counts.last_report[..., first, None].clip(0)] - quarter
    judged &= ~_subsiding(windows[0].observed, values, period, round(yearly))

    def reaching(window: _Window, level: Floats) -> tuple[tuple[Ints, ...], tuple[Ints, ...]]:
        """The reports not yet marked whose count reaches their period's level, and the periods."""
        least = np.maximum(level, FEWEST_CASES)[..., period]
        cells = np.nonzero(judged & (window.sure >= least) & ~found.unusual)
        return cells, (*cells[:-1], period[cells[-1]])

    expected = np.fmax(usual.mean, season.mean)
    for window in windows:
        # No count within three standard deviations is rare enough.
        level = window.periods * usual.mean + 3 * np.sqrt(usual.variance(window.periods))
        cells, periods = reaching(window, np.where(gap >= window.periods, level, np.inf))
        opens = np.maximum(cells[-1] - window.days, 0)
        silence = np.minimum(opens - last_case[(*cells[:-1], opens)], LONGEST_SILENCE_DAYS) / length
        rare = np.all(
            [_rare(window, cells, each.at(periods), silence) for each in (usual, season)], axis=0
        )
        rare_cells = tuple(index[rare] for index in cells)
        found.mark(rare_cells, window, window.periods * expected[periods][rare])

    window, began = windows[-1], np.zeros(values.shape, bool)
    *series, day = np.nonzero(found.unusual)
    began[(*series, period[day])] = True
    level = window.periods * expected + LASTING_DEVIATIONS * np.sqrt(usual.variance(window.periods))
    level, expected = (
        _least_before(np.where(began, v, np.nan), quarter) for v in (level, expected)
    )
    # A season that has begun meanwhile ends a spell.
    in_season = 2 * window.periods * np.nan_to_num(season.mean)
    cells, periods = reaching(window, np.maximum(level, in_season))
    found.mark(cells, window, window.periods * np.fmax(expected, season.mean)[periods])
    return found


def _windows(counts: Adjusted, length: float) -> list[_Window]:
    """The last one, two and four weeks, or the last longer period."""
    sure = np.exp(-counts.log_error) if counts.log_error.any() else 1.0
    totals = {1: counts.period_total}
    if counts.period_days <= WEEK:
        totals[1] = trailing_sum(counts.new, WEEK)
        for weeks in (1, 2):
            totals[2 * weeks] = totals[weeks] + shift(totals[weeks], weeks * WEEK)
    # A whole count that was spread over days must not come back a hair short.
    return [
        _Window(n, round(n * length), total, total * sure + 1e-6) for n, total in totals.items()
    ]


def _rare(window: _Window, cells: tuple[Ints, ...], reference: Reference, silence: Floats) -> Bools:
    """Whether these counts are rare, if they may hold the cases of `silence` more periods."""
    # As far as the past came in batches too, its variance already allows for this one.
    owed = silence * reference.mean**2 / reference.passing
    mean, variance = window.periods * reference.mean, reference.variance(window.periods)
    return ~_plausible(window.sure[cells], mean + owed, variance + owed)


def _by_period(counts: Adjusted, length: float) -> tuple[Floats, Ints]:
    """A count for each `length` days from the first day on, and each day's place among them."""
    days = np.arange(counts.new.shape[-1])
    # Months and years differ in length, and are met without fail in their middle.
    offset = length / 2 if counts.period_days > WEEK else 0
    marks = np.arange(offset, len(days), length).astype(np.intp)
    if counts.period_days == 1:
        values = shift(trailing_sum(counts.new, WEEK), 1 - WEEK)[..., marks]
    else:
        values = counts.new[..., marks] * length
    return values, np.maximum(np.searchsorted(marks, days, side="right") - 1, 0)


def _subsiding(newest: Floats, values: Floats, period: Ints, year: int) -> Bools:
    """The days on which a wave is past its peak, where cases are common and so that is no news."""
    quarter, running = max(1, year // 4), np.nancumsum(values, axis=-1)
    last_year = shift(running - shift(running, year, fill=0), 1 + quarter // 2)
    peak = np.where(last_year > SPORADIC_CASES * year, shift(trailing_max(values, quarter), 1), 0)
    return np.asarray(newest < SUBSIDING_SHARE * peak[..., period])


def _plausible(count: Floats, mean: Floats, variance: Floats) -> Bools:
    """Whether a negative binomial gives at least `count` with a chance of RARITY or more."""
    # Far out in the tail the answer is known, and the incomplete beta function is slow.
    plausible = count < mean + 4 * np.sqrt(variance) + 5 * variance / mean
    count, mean, variance = count[plausible], mean[plausible], variance[plausible]
    chance = betainc(count, mean**2 / (variance - mean), 1 - mean / variance)
    plausible[plausible.copy()] = chance >= RARITY
    return np.asarray(plausible)


def _least_before(values: Floats, periods: int) -> Floats:
    """The least known value of the `periods` before each one."""
    return -shift(trailing_max(-values, periods), 1)
