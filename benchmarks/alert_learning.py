"""Learn the network behind the surge chance and the alerts, and write `models/surge/weights.py`."""

import textwrap
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks import alert_data as data
from benchmarks.alert_data import Corpus
from benchmarks.measure import ROOT
from models.arrays import Floats, Ints, shift, trailing_sum
from models.calendar import WEEK
from models.periods import bridged
from models.surge.features import describe, past_of
from models.surge.network import SURGE_DAYS, SURGE_FACTOR, Network
from models.surge.prospect import judgeable

SIM = 4
UNITS = 16
PENALTY = 15.0
STEPS = 200
FOLDS = 4
# For the wave's score: the weight of the days around a doubling, when a warning is worth most, and
# of those just after a peak, when Γ is about to end the alert anyway.
NEAR_DOUBLING_WEIGHT = 20.0
AFTER_PEAK_WEIGHT = 0.1
# A wave is known only some weeks later, and no label may rest on a day that is not for tuning.
HINDSIGHT_DAYS = 28

_FILE = '''"""The weights of `network.LEARNED`, written by `python -m benchmarks.alert_learning`.

A paragraph holds a unit's weights, in the order of `features.describe`, and then its constant.
docs/alerts.md says what they were learned from.
"""

HIDDEN = """
{hidden}
"""

OUTPUT = """
{output}
"""
'''


@dataclass(frozen=True)
class Examples:
    """A column per example. `outcomes` and `weights` have a row for surges and one for waves."""

    features: Floats
    outcomes: Floats
    weights: Floats
    places: Ints


def examples_of(corpus: Corpus, weight: float, every: int = 1) -> Examples:
    """The report days of `corpus` that are for tuning; of daily ones, each `every`-th."""
    counts = replace(corpus.counts, new=bridged(corpus.counts))
    last_days = np.cumprod(corpus.tuning_days, axis=1) > 0
    rows, days = np.indices(counts.new.shape)
    chosen = judgeable(counts) & (shift(last_days * 1.0, -HINDSIGHT_DAYS) > 0)
    chosen &= (rows + days) % every == 0
    weekly = trailing_sum(counts.new, WEEK)
    later = shift(weekly, -SURGE_DAYS)
    # Waves are found in the tuning days alone, so that later counts cannot shape one.
    waves = data.waves_in(np.where(last_days, corpus.daily, np.nan))
    near = shift(trailing_sum(waves.doubled * 1.0, 8), -5) > 0
    worth = np.where(waves.rise, np.where(near, NEAR_DOUBLING_WEIGHT, 1), AFTER_PEAK_WEIGHT)
    worth = np.where(waves.quiet, 1, worth)
    worth *= ~(weekly < 0.7 * shift(weekly, 2 * WEEK))
    return Examples(
        describe(past_of(counts.new, counts.last_report == days, chosen)),
        np.stack([(later >= SURGE_FACTOR * weekly)[chosen], waves.rise[chosen]]).astype(float),
        weight * np.stack([~np.isnan(later[chosen]), worth[chosen]]),
        corpus.places[rows[chosen]],
    )


def simulated(period: int, series: int = 240, days: int = 280) -> Corpus:
    """Flat series, of which every second turns to steady growth; from noiseless to very noisy.

    Real feeds have few such plain cases, and they must not be got wrong.
    """
    random = np.random.default_rng(period)

    def between(low: float, high: float) -> Floats:
        return np.exp(random.uniform(np.log(low), np.log(high), (series, 1)))

    growth = between(0.008, 0.1) * (np.arange(series)[:, None] % 2)
    rise = np.clip(growth * (np.arange(days) - random.integers(-20, 150, (series, 1))), 0, 5)
    mean, shape = between(1, 3000) * np.exp(rise), between(2, 300)
    shape *= period**0.5
    noise = random.gamma(shape, 1 / shape, (series, days // period)).repeat(period, axis=1)
    noisy = random.poisson(mean * noise)
    return data.made_up(np.where(random.random((series, 1)) < 0.1, mean, noisy))


@cache
def all_examples() -> Examples:
    jhu, plain, weekly = data.jhu(), simulated(1), data.by_week(simulated(WEEK))
    kinds = [region.kind for region in jhu.dataset.regions]
    jhu = jhu.rows(np.flatnonzero(np.isin(kinds, ["country", "province"])))
    parts = [
        examples_of(jhu, 1, every=2),
        examples_of(data.by_week(jhu), 0.3),
        examples_of(data.feed("us-flu"), 1),
        examples_of(data.feed("world-flu"), 1),
        *(
            replace(made, weights=made.weights * [[0.3], [SIM]])
            for made in (examples_of(plain, 1, every=9), examples_of(weekly, 1))
        ),
    ]
    columns = zip(*(vars(part).values() for part in parts), strict=True)
    return Examples(*(np.concatenate(each, axis=-1) for each in columns))


def learn(without_fold: int | None = None) -> Network:
    """Minimise the weighted cross-entropy of both outputs, with a penalty on squared weights."""
    examples = all_examples()
    kept = examples.places % FOLDS != without_fold
    inputs = np.vstack([examples.features[:, kept], np.ones(kept.sum())]).astype(np.float32)
    outcomes, weights = (
        v[:, kept].astype(np.float32) for v in (examples.outcomes, examples.weights)
    )

    def unpacked(flat: Floats) -> Network:
        hidden, output = np.split(flat, [UNITS * len(inputs)])
        return Network(hidden.reshape(UNITS, -1), output.reshape(2, -1))

    def loss(flat: Floats) -> tuple[float, Floats]:
        network = unpacked(flat.astype(np.float32))
        units = network.units(inputs[:-1])
        sums = network.output[:, :-1] @ units + network.output[:, -1:]
        misses = weights * (expit(sums) - outcomes)
        slack = 1 - units * units
        back = (network.output[:, :-1].T @ misses) * slack * np.sqrt(slack)
        slopes = [back @ inputs.T, np.column_stack([misses @ units.T, misses.sum(axis=1)])]
        entropy = np.log1p(np.exp(-np.abs(sums))) + np.maximum(sums, 0) - outcomes * sums
        return (
            float((weights * entropy).sum(dtype=float) + PENALTY * flat @ flat / 2),
            np.concatenate([slope.ravel() for slope in slopes]) + PENALTY * flat,
        )

    guess = np.random.default_rng(0).normal(0, 0.2, UNITS * len(inputs) + 2 * (UNITS + 1))
    best = minimize(loss, guess, jac=True, method="L-BFGS-B", options={"maxiter": STEPS})
    return unpacked(best.x.round(3))


@cache
def held_out() -> list[Network]:
    """For each fold of places, the network learned without it."""
    return [learn(fold) for fold in range(FOLDS)]


def main() -> None:
    def paragraphs(table: Floats) -> str:
        rows = (" ".join(f"{value:.3f}" for value in row) for row in table)
        return "\n\n".join(textwrap.fill(row, 96, break_on_hyphens=False) for row in rows)

    network, path = learn(), ROOT / "models" / "surge" / "weights.py"
    text = _FILE.format(hidden=paragraphs(network.hidden), output=paragraphs(network.output))
    path.write_text(text, encoding="utf-8")
    print(f"Learned from {len(all_examples().places):,} report days, and wrote {path}")


if __name__ == "__main__":
    main()
