"""Learn the network behind the surge chance and the alerts, and write `models/surge/weights.py`.

Its chances of a surge and of a wave are learned as probabilities. Its score for starting an alert
is learned on the cost of the alerts that it would raise, since one false start spoils a stretch of
many days and one timely start saves it.
"""

import textwrap
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.alert_examples import Examples, all_examples
from benchmarks.measure import ROOT
from models.arrays import Floats
from models.surge.network import Network

FOLDS = 4
CHANCE_UNITS, CHANCE_PENALTY = 24, 15.0
START_UNITS, START_PENALTY = 6, 0.6
# In the chance of a wave: the weights of days near a doubling, when an alert must not end, of days
# just after a peak, and of simulated days.
NEAR_WEIGHT, AFTER_PEAK_WEIGHT, SIMULATED_WEIGHT = 20.0, 0.1, 2.0
# Beside a false alert's cost of 1: that of a day under alert, if it is quiet, rising, near a
# doubling, or the day of one. A warned wave is so worth eight false alerts.
DAY_COSTS = np.array([0.005, -0.024, -0.8, -1.6])
# A little of the plain cross-entropy steadies the start's score.
STEADYING = 0.005

# From the sums of the output units: a loss, and its slope with respect to each sum.
Loss = Callable[[Floats], tuple[float, Floats]]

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


def cross_entropy(outcomes: Floats, weights: Floats) -> Loss:
    outcomes, weights = outcomes.astype(np.float32), weights.astype(np.float32)

    def loss(sums: Floats) -> tuple[float, Floats]:
        entropy = np.log1p(np.exp(-np.abs(sums))) + np.maximum(sums, 0) - outcomes * sums
        return float((weights * entropy).sum(dtype=float)), weights * (expit(sums) - outcomes)

    return loss


def cost_of_alerts(examples: Examples) -> Loss:
    """The expected cost, if each report starts an alert with its chance, for all its stretch."""
    opens = np.diff(examples.stretch, prepend=-1) != 0
    firsts, own = np.flatnonzero(opens), np.cumsum(opens) - 1
    first, last = firsts[own], np.append(firsts[1:] - 1, len(opens) - 1)[own]
    # Summed over the reports on which an alert stands, this is 1 if it started on a quiet day.
    false_start = examples.quiet - 1.0 * np.append(examples.quiet[1:] & ~opens[1:], False)
    cost = examples.start_weight * (false_start + DAY_COSTS @ examples.covered)

    def loss(sums: Floats) -> tuple[float, Floats]:
        hazard = np.logaddexp(0, sums[0], dtype=float) * examples.beyond_chance
        running = np.cumsum(hazard)
        spared = cost * np.exp((running - hazard)[first] - running)
        so_far = np.cumsum(spared)
        slope = (so_far[last] - so_far + spared) * expit(sums) * examples.beyond_chance
        return float((cost - spared).sum()), slope

    return loss


def descend(
    network: Network, features: Floats, losses: list[Loss], penalty: float, steps: int
) -> Network:
    """Lower the sum of `losses` and of a penalty on squared weights, starting from `network`."""

    def unpacked(flat: Floats) -> Network:
        hidden, output = np.split(flat, [network.hidden.size])
        return Network(hidden.reshape(network.hidden.shape), output.reshape(network.output.shape))

    def total(flat: Floats) -> tuple[float, Floats]:
        trial = unpacked(flat.astype(np.float32))
        units = trial.units(features)
        sums = trial.output[:, :-1] @ units + trial.output[:, -1:]
        values, slopes = zip(*(loss(sums) for loss in losses), strict=True)
        outer, slack = np.sum(slopes, axis=0, dtype=np.float32), 1 - units * units
        inner = (trial.output[:, :-1].T @ outer) * slack * np.sqrt(slack)
        by_layer = [
            np.column_stack([slope @ inputs.T, slope.sum(axis=1)]).ravel()
            for slope, inputs in ((inner, features), (outer, units))
        ]
        value = float(sum(values) + penalty * flat @ flat / 2)
        return value, np.concatenate(by_layer) + penalty * flat

    start = np.concatenate([network.hidden.ravel(), network.output.ravel()])
    best = minimize(total, start, jac=True, method="L-BFGS-B", options={"maxiter": steps})
    return unpacked(best.x.round(3))


def _guess(examples: Examples, units: int, outputs: int) -> Network:
    random = np.random.default_rng(0)
    shapes = (units, len(examples.features) + 1), (outputs, units + 1)
    return Network(*(random.normal(0, 0.2, shape) for shape in shapes))


def _learn_chances(examples: Examples) -> Network:
    examples = examples.only(examples.chance_weight > 0)
    for_surge = ~np.isnan(examples.surge) * np.where(examples.simulated, 0.3, 1)
    for_wave = np.select(
        [examples.near, examples.rise | examples.quiet], [NEAR_WEIGHT, 1], AFTER_PEAK_WEIGHT
    ) * np.where(examples.simulated, SIMULATED_WEIGHT, 1)
    loss = cross_entropy(
        np.stack([np.nan_to_num(examples.surge), examples.rise]),
        examples.chance_weight * np.stack([for_surge, for_wave]),
    )
    return descend(
        _guess(examples, CHANCE_UNITS, 2), examples.features, [loss], CHANCE_PENALTY, 200
    )


def _learn_start(examples: Examples) -> Network:
    examples = examples.only(examples.stretch >= 0)
    days = np.array([1, 1, 4, 0]) @ examples.covered
    plain = cross_entropy(
        examples.rise[None].astype(float), STEADYING * examples.start_weight * days[None]
    )
    network = _guess(examples, START_UNITS, 1)
    for losses, steps in (([plain], 60), ([plain, cost_of_alerts(examples)], 120)):
        network = descend(network, examples.features, losses, START_PENALTY, steps)
    return network


def learn(without_fold: int | None = None) -> Network:
    """Both parts as one network, from all places or from all but one fold of them."""
    examples = all_examples().only(all_examples().places % FOLDS != without_fold)
    parts = _learn_chances(examples), _learn_start(examples)
    weights = block_diag(*(part.output[:, :-1] for part in parts))
    constants = np.concatenate([part.output[:, -1] for part in parts])
    return Network(
        np.vstack([part.hidden for part in parts]), np.column_stack([weights, constants])
    )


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
