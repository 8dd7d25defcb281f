"""Each day's status as it was known on that day, for one region or a whole dataset."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from analysis.memo import memoised
from analysis.nowcast.vintages import Span, Stack, beyond_limit, first_days, paste, stacks
from analysis.series import Series, adjusted_from, cut
from analysis.threads import map_in_threads
from data_cache.dataset import Dataset, Region
from data_cache.subject import Subject
from models.arrays import Bools, last_true
from models.artefacts import Adjusted
from models.signs import Signs, read_signs
from models.status import Evidence, NewestRate, Status, classify, gather, newest_rate, weigh

# Unusual days with no more than this many others between them are one spell.
SPELL_BREAK_DAYS = 14
# `replay_recent` follows a run back to its start for at most so many regions × days × releases.
RUN_CELLS = 1_000_000
# A dataset of up to so many regions × days is replayed whole in a tenth of a second or two.
WHOLE_CELLS = 100_000
# The days of Γ that a standing shows.
TREND_DAYS = 56

_Columns = TypeVar("_Columns", Evidence, Signs, NewestRate)


@dataclass(frozen=True)
class Replay:
    """A row per region and a column per day from `start`. No column depends on a later one.

    Where a dataset has releases, each column comes from that day's release and its nowcast.
    """

    regions: tuple[Region, ...]
    start: date
    delay: int
    threshold: float
    evidence: Evidence
    status: NDArray[np.int8]
    subject: Subject = field(default_factory=Subject)


def replay_region(
    series: Series, delay: int, threshold: float, as_of: date | None = None
) -> Replay:
    """One region up to `as_of`, which like `replay_all` is served from the one replay of it."""
    whole, days = _whole_and_days(series.dataset, as_of)
    evidence = _shortened(_region_evidence(Series(whole, series.row), delay), days)
    status = classify(evidence, threshold)
    return Replay((series.region,), whole.start, delay, threshold, evidence, status, whole.subject)


def replay_all(dataset: Dataset, delay: int, threshold: float, as_of: date | None = None) -> Replay:
    """Every region up to `as_of`.

    An earlier date is served as the first columns of the one replay of `dataset`, which is what
    makes stepping through time instant. It equals the replay of the data cut at that date.
    """
    whole, days = _whole_and_days(dataset, as_of)
    evidence = _shortened(_evidence(whole, delay), days)
    status = _status(whole, delay, threshold)[:, :days]
    return Replay(whole.regions, whole.start, delay, threshold, evidence, status, whole.subject)


def replay_recent(
    dataset: Dataset, delay: int, threshold: float, as_of: date | None, days: int
) -> Replay:
    """`replay_all` for where regions stand on `as_of`, in a time that no long history adds to.

    The last `days` days and the one before are as they were known. So is each judged region's
    present run of one status or of unusual counts, as far back as RUN_CELLS allows.
    Earlier days are as the newest release has them, or for a large dataset without releases are
    not to be read.
    """
    if dataset.releases:
        return _recent(cut(dataset, as_of), delay, threshold, days)
    # Whoever asks for one past date goes on to others, which the one whole replay serves at once.
    if as_of in (None, dataset.end) and dataset.totals.size > WHOLE_CELLS:
        return _last_months(dataset, delay, threshold, max(days, TREND_DAYS))
    return replay_all(dataset, delay, threshold, as_of)


def _whole_and_days(dataset: Dataset, as_of: date | None) -> tuple[Dataset, int]:
    """The dataset to replay for `as_of`, and how many of its days lead up to that."""
    if as_of and (not dataset.start <= as_of <= dataset.end or beyond_limit(dataset)):
        dataset = cut(dataset, as_of)
    return dataset, dataset.day_of(as_of or dataset.end) + 1


def _shortened(evidence: Evidence, days: int) -> Evidence:
    return Evidence(**{name: values[:, :days] for name, values in vars(evidence).items()})


@memoised(8)
def _region_evidence(series: Series, delay: int) -> Evidence:
    signs, stacked = _before_delay(series)
    rates = ((spans, newest_rate(counts, delay, spans[0].days.start)) for spans, counts in stacked)
    return weigh(signs, _stitched(rates, signs.age.shape))


@memoised(32)
def _before_delay(series: Series) -> tuple[Signs, list[tuple[tuple[Span, ...], Adjusted]]]:
    """What a move of Δ leaves alone: a region's signs, and the counts of each of its releases."""
    signs, kept = [], []
    for stack in stacks(series.dataset, [series.row]):
        counts = _counts_of(stack)
        signs.append((stack.spans, read_signs(counts, stack.first_day)))
        unused = np.broadcast_to(0.0, counts.new.shape)
        kept.append((stack.spans, replace(counts, reported=unused, set_aside=unused, late=unused)))
    return _stitched(signs, (1, series.dataset.days)), kept


@memoised(48)
def _evidence(dataset: Dataset, delay: int) -> Evidence:
    return _gathered(stacks(dataset, range(len(dataset.regions))), dataset, delay)


@memoised(16)
def _status(dataset: Dataset, delay: int, threshold: float) -> NDArray[np.int8]:
    return classify(_evidence(dataset, delay), threshold)


@memoised(16)
def _recent(dataset: Dataset, delay: int, threshold: float, days: int) -> Replay:
    """Go back through the releases, in longer and longer steps, for the regions that need it."""
    starts = first_days(dataset)
    rows, done = np.arange(len(dataset.regions)), len(starts) - 1
    newest = stacks(dataset, rows.tolist(), done, (0, dataset.days))
    evidence = _gathered(newest, dataset, delay)
    needed = dataset.days - days - 1
    rows = rows[~evidence.stale[:, -1] | _revised_since(dataset, needed)]
    cells_left = RUN_CELLS
    while done > 0:
        known = Evidence(
            **{name: part[rows, starts[done] :] for name, part in vars(evidence).items()}
        )
        in_doubt, open_run = _unsettled(known, threshold, days)
        skipped = max(
            0, min(bisect_right(starts, needed) - 1, done - (len(starts) - done + 1) // 2)
        )
        cells_left -= int((in_doubt | open_run).sum()) * (done - skipped) * dataset.days
        rows = rows[in_doubt | open_run if cells_left >= 0 else in_doubt]
        if len(rows) == 0:
            break
        earlier = stacks(dataset, rows.tolist(), skipped, starts[skipped : done + 1])
        evidence, done = _gathered(earlier, dataset, delay, evidence), skipped
    status = classify(evidence, threshold)
    return Replay(
        dataset.regions, dataset.start, delay, threshold, evidence, status, dataset.subject
    )


@memoised(48)
def _last_months(dataset: Dataset, delay: int, threshold: float, days: int) -> Replay:
    """Replay the last `days` days and a margin, and longer spans for the regions that need it."""
    rows, span, evidence = np.arange(len(dataset.regions)), 2 * days, None
    while True:
        first = max(0, dataset.days - span)
        stacked = stacks(dataset, rows.tolist(), edges=(first, dataset.days))
        fresh = evidence is None
        evidence = _gathered(stacked, dataset, delay, evidence)
        for part in vars(evidence).values() if fresh else ():
            part[:, :first] = part[:, first, None]
        known = Evidence(**{name: part[rows, first:] for name, part in vars(evidence).items()})
        in_doubt, open_run = _unsettled(known, threshold, days, every_run=True)
        rows, span = rows[in_doubt | open_run], 4 * span
        if first == 0 or len(rows) == 0:
            break
    status = classify(evidence, threshold)
    return Replay(
        dataset.regions, dataset.start, delay, threshold, evidence, status, dataset.subject
    )


def _revised_since(dataset: Dataset, day: int) -> Bools:
    """The regions of which a release after `day` brought anything but zeros."""
    rows, releases = np.arange(len(dataset.regions)), dataset.releases
    news = releases.row[(releases.released > day) & (releases.count != 0)] if releases else rows
    return np.isin(rows, news)


def _unsettled(
    evidence: Evidence, threshold: float, days: int, *, every_run: bool = False
) -> tuple[Bools, Bools]:
    """The regions for which earlier days can change the last `days`, and the start of a run.

    Without `every_run`, the run of a region that is not judged does not count.
    """
    status = classify(evidence, threshold)
    last_doubt = last_true(status != classify(evidence, threshold, latched=True))[:, -1]
    judged, last = status[:, -1] < Status.TOO_FEW_CASES, status.shape[1] - 1
    before_run = np.where(judged | every_run, last_true(status != status[:, -1:])[:, -1], last)
    # A spell is known to have begun once a whole break before it is known.
    quiet = np.arange(last + 1) - last_true(evidence.unusual) > SPELL_BREAK_DAYS
    before_spell = np.where(evidence.unusual[:, -1], last_true(quiet)[:, -1], last)
    return last_doubt >= last - days, last_doubt >= np.minimum(before_run, before_spell)


def _counts_of(stack: Stack) -> Adjusted:
    return adjusted_from(stack.dataset, slice(None), stack.expected, stack.log_error)


def _gathered(
    stacked: Iterable[Stack], dataset: Dataset, delay: int, over: Evidence | None = None
) -> Evidence:
    def evidence_of(stack: Stack) -> tuple[Sequence[Span], Evidence]:
        return stack.spans, gather(_counts_of(stack), delay, stack.first_day)

    # Going through releases is mostly Python's own work, which a second thread only slows down.
    threaded = dataset.totals.size > WHOLE_CELLS and not dataset.releases
    found = map_in_threads(evidence_of, stacked) if threaded else map(evidence_of, stacked)
    return _stitched(found, dataset.totals.shape, over)


def _stitched(
    found: Iterable[tuple[Sequence[Span], _Columns]],
    shape: tuple[int, ...],
    over: _Columns | None = None,
) -> _Columns:
    """Each day's figures from the release that stood on it, written `over` other figures."""
    whole: dict[str, Any] = dict(vars(over)) if over else {}
    for spans, columns in found:
        for name, values in vars(columns).items():
            if name not in whole:
                whole[name] = np.empty(shape, values.dtype)
            paste(spans, values, whole[name])
    return over or type(columns)(**whole)
