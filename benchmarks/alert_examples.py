"""Report days with their features and what followed, for learning the alerts' network."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from benchmarks import alert_data as data
from benchmarks.alert_data import Corpus
from models.arrays import Bools, Floats, Ints, last_true, shift, trailing_sum
from models.calendar import WEEK
from models.periods import bridged
from models.status import gather
from models.surge.features import beyond_chance, describe, past_of
from models.surge.network import SURGE_DAYS, SURGE_FACTOR
from models.surge.prospect import FEWEST_JUDGED_CASES, judgeable

# A wave is known only some weeks later, and no label may rest on a day that is not for tuning.
HINDSIGHT_DAYS = 28
TUNING_DELAY = 10


@dataclass(frozen=True)
class Examples:
    """A column for each report day, in the order of rows and then of days.

    `surge` is NaN where it is not known. `rise` and `quiet` are as in `Waves`, and `near` marks
    the eight days around a doubling. A `stretch` is a run of days on which Γ is above 1, so that an
    alert could stand; it is −1 on others. `covered` counts the days of each kind for which a report
    is the newest within its stretch: quiet, rising, near a doubling, and doubled.
    """

    features: Floats
    places: Ints
    chance_weight: Floats
    start_weight: Floats
    surge: Floats
    rise: Bools
    quiet: Bools
    near: Bools
    beyond_chance: Bools
    stretch: Ints
    covered: Floats
    simulated: Bools

    def only(self, kept: Bools) -> "Examples":
        return Examples(*(values[..., kept] for values in vars(self).values()))


def examples_of(corpus: Corpus, chance_weight: float, start_weight: float) -> Examples:
    """The report days of `corpus` that are for tuning, with their weight in each part."""
    counts = replace(corpus.counts, new=bridged(corpus.counts))
    rows, days = np.indices(counts.new.shape)
    usable = shift(corpus.tuning_days.astype(float), -HINDSIGHT_DAYS) > 0
    chosen = judgeable(counts) & usable
    past = past_of(counts.new, counts.last_report == days, chosen)
    weekly = trailing_sum(counts.new, WEEK)
    later = shift(weekly, -SURGE_DAYS)
    # Waves are found in the tuning days alone, so that later counts cannot shape one.
    waves = data.waves_in(np.where(corpus.tuning_days, corpus.daily, np.nan))
    near = (shift(trailing_sum(waves.doubled.astype(float), 8), -5) > 0) & waves.rise

    known = gather(corpus.counts, TUNING_DELAY)
    above = (known.total_rate > 1 + 1e-9) & (known.period_count >= FEWEST_JUDGED_CASES)
    above &= usable & ~known.stale
    inside = above & (last_true(chosen) > last_true(~above))
    newest = np.cumsum(chosen).reshape(chosen.shape)[inside] - 1
    kinds = (waves.quiet, waves.rise, near, waves.doubled)
    size = int(chosen.sum())
    return Examples(
        features=describe(past).astype(np.float32),
        places=corpus.places[np.nonzero(chosen)[0]],
        # Neighbouring days repeat one another, so the chances learn from every second.
        chance_weight=chance_weight * ((counts.period_days > 1) | (np.arange(size) % 2 == 0)),
        start_weight=np.full(size, start_weight),
        surge=np.where(np.isnan(later), np.nan, later >= SURGE_FACTOR * weekly)[chosen],
        rise=waves.rise[chosen],
        quiet=waves.quiet[chosen],
        near=near[chosen],
        beyond_chance=beyond_chance(past),
        stretch=np.where(above, rows * days.size + last_true(~above) + 1, -1)[chosen],
        covered=np.stack([np.bincount(newest, kind[inside], size) for kind in kinds]),
        simulated=np.full(size, corpus.dataset.key == data.SIMULATED),
    )


def simulated(period: int, series: int, days: int = 280) -> Corpus:
    """Flat series, of which every second turns to steady growth; from noiseless to very noisy.

    Real feeds have few such plain cases, and they must not be got wrong.
    """
    random = np.random.default_rng(period)

    def between(low: float, high: float) -> Floats:
        return np.exp(random.uniform(np.log(low), np.log(high), (series, 1)))

    growth = between(0.008, 0.1) * (np.arange(series)[:, None] // 4 % 2)
    rise = np.clip(growth * (np.arange(days) - random.integers(-20, 150, (series, 1))), 0, 5)
    mean, shape = between(1, 3000) * np.exp(rise), between(2, 300) * period**0.5
    noise = random.gamma(shape, 1 / shape, (series, days // period)).repeat(period, axis=1)
    daily = np.where(random.random((series, 1)) < 0.1, mean, random.poisson(mean * noise))
    return data.made_up(daily) if period == 1 else data.by_week(data.made_up(daily))


@cache
def all_examples() -> Examples:
    jhu = data.jhu()
    kinds = [region.kind for region in jhu.dataset.regions]
    jhu = jhu.rows(np.flatnonzero(np.isin(kinds, ["country", "province"])))
    parts = [
        examples_of(jhu, 1.0, 1.0),
        examples_of(data.by_week(jhu), 0.3, 0.12),
        examples_of(data.feed("us-flu"), 2.5, 0.4),
        examples_of(data.feed("world-flu"), 2.5, 0.4),
        examples_of(simulated(1, 120), 0.25, 0.2),
        examples_of(simulated(WEEK, 400), 0.5, 1.0),
    ]
    columns = zip(*(vars(part).values() for part in parts), strict=True)
    return Examples(*(np.concatenate(each, axis=-1) for each in columns))
