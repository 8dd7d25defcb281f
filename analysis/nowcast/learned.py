"""The remainder that a dataset's own earlier releases lead one to expect."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.memo import memoised
from analysis.nowcast.periods import last_day_of
from analysis.nowcast.remainder import Offsets, Remainder, counts_on
from analysis.nowcast.triangles import DelaySteps, steps_of, triangle_of
from data_cache.dataset import Dataset
from models.arrays import Floats, divide
from models.nowcast.calibration import ErrorRecord, Track, calibrate, lookback, track_of
from models.nowcast.ladder import completeness
from models.nowcast.level import expected_counts
from models.nowcast.triangle import Triangle, delays_of

# Learning starts anew one to two blocks of periods back, on fixed dates. That bounds the work for
# one date, and gives it the very result that it has in a history of any length.
DAILY_BLOCK = 90
PERIOD_BLOCK = 26
# The pairs of successive releases needed; more, where the source says how complete it is.
FEWEST_PAIRS = 2
FEWEST_PAIRS_TO_OVERRULE = 6
# A triangle takes about 150 bytes a cell while it is worked on. This allows 472 regions with daily
# counts, and 12,820 with weekly ones.
MOST_CELLS = 4_000_000
# A region whose newest total would change by less than this share stays as it was published.
NEGLIGIBLE = 0.005
# A rate is learned from as a count of about this size, which chance hardly moves.
RATE_AS_COUNT = 10_000


@dataclass(frozen=True)
class Lesson:
    """The nowcasts of a run of steps, before calibration. None depends on a later step.

    Its values are `scale` times the dataset's, which is 1 for counts.
    """

    first_period: int
    triangle: Triangle
    expected: Floats
    track: Track
    scale: float


def too_large(dataset: Dataset) -> bool:
    cells = (
        len(dataset.regions) * 2 * _block_length(dataset) * delays_of(dataset.subject.period_days)
    )
    return cells > MOST_CELLS


def learned(dataset: Dataset, day: int, totals: Floats) -> tuple[Remainder, Offsets] | None:
    """For `totals`, the counts known on `day`. None if the releases by then are too few."""
    if dataset.releases is None or too_large(dataset):
        return None
    steps = _steps(dataset)
    periods = steps.period[steps.day <= day]
    if len(periods) <= FEWEST_PAIRS:
        return None
    block = int(periods[-1]) // _block_length(dataset)
    lesson = _lesson(dataset, block)
    triangle, step = lesson.triangle, int(periods[-1]) - lesson.first_period
    gaps = np.diff(periods[periods >= periods[-1] - lookback(lesson.track.daily)])
    if (gaps <= triangle.longest_gap).sum() < _pairs_needed(dataset):
        return None
    calibration = calibrate(lesson.track, step)
    days = last_day_of(dataset, periods[-1] - np.arange(triangle.known.shape[2]))

    def offsets(levels: Floats, width: int) -> Floats:
        found = calibration
        if width != triangle.window:
            found = calibrate(track_of(triangle, lesson.expected, width), step)
        return np.nan_to_num(found.offsets(levels)).transpose(1, 0, 2) / lesson.scale

    reported = counts_on(totals, days)
    rest, deviation = _still_to_come(lesson, step, calibration, reported)
    return Remainder("releases", days, reported, rest, deviation), offsets


def _still_to_come(
    lesson: Lesson, step: int, calibration: ErrorRecord, reported: Floats
) -> tuple[Floats, Floats]:
    """By region and delay: what is expected on top of `reported`, and its standard error."""
    triangle = lesson.triangle
    delays = np.arange(reported.shape[1])
    first, eventual = triangle.known[step] / lesson.scale, lesson.expected[step] / lesson.scale
    # A period is trusted like the total in whose middle it lies.
    middle = np.clip(delays - triangle.window // 2, 0, triangle.horizon - 1)
    rest = np.nan_to_num(calibration.trust[middle].T * (eventual - first))
    # What a second release in the same period brought is no longer to come.
    came = np.nan_to_num(reported - first).round(8)
    rest = np.clip(rest - came, np.minimum(rest, 0), np.maximum(rest, 0))
    rest[np.isnan(reported)] = 0

    # Each region's newest total decides whether it is late, and how unsure.
    lag = np.isnan(first).argmin(axis=1)
    newest = delays < lag[:, None] + triangle.window
    expected = np.nan_to_num(reported) + rest
    late = np.abs((rest * newest).sum(axis=1)) > NEGLIGIBLE * np.abs(expected * newest).sum(axis=1)
    rest[~late] = 0
    of_total = calibration.deviation[np.minimum(lag, triangle.horizon - 1), np.arange(len(lag))]
    portion = np.where(np.abs(rest) > NEGLIGIBLE * np.abs(expected), np.abs(rest), 0)
    portion = divide(portion, (portion * newest).sum(axis=1, keepdims=True), otherwise=0)
    return rest, np.minimum(portion, 1) * np.nan_to_num(of_total)[:, None] / lesson.scale


def _block_length(dataset: Dataset) -> int:
    return DAILY_BLOCK if dataset.subject.cadence == "daily" else PERIOD_BLOCK


def _pairs_needed(dataset: Dataset) -> int:
    subject = dataset.subject
    if subject.completeness_of_total or subject.completeness_of_parts or subject.incomplete_days:
        return max(FEWEST_PAIRS_TO_OVERRULE, subject.incomplete_days // subject.period_days + 1)
    return FEWEST_PAIRS


@memoised(1)
def _steps(dataset: Dataset) -> DelaySteps:
    assert dataset.releases is not None
    return steps_of(dataset, dataset.releases)


@memoised(24)
def _lesson(dataset: Dataset, block: int) -> Lesson:
    assert dataset.releases is not None
    steps = _steps(dataset)
    used = np.isin(steps.period // _block_length(dataset), (block - 1, block))
    triangle = triangle_of(
        dataset, dataset.releases, DelaySteps(steps.day[used], steps.period[used])
    )
    scale = 1.0
    if dataset.subject.is_rate and (size := np.nanmax(np.abs(triangle.known[0]), initial=0)) > 0:
        scale = float(RATE_AS_COUNT / size)
        triangle = replace(triangle, known=triangle.known * scale)
    expected = expected_counts(triangle, completeness(triangle))
    track = track_of(triangle, expected, triangle.window)
    return Lesson(int(steps.period[used][0]), triangle, expected, track, scale)
