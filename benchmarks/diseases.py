"""Γ beside Cori's Rt under each preset, on simulated epidemics with a known R.

Run as `python -m benchmarks.diseases`. It needs no data.
"""

from datetime import date

import numpy as np
from scipy.stats import gamma

from analysis.indicators import indicators
from analysis.rt import reproduction
from analysis.series import Series
from analysis.subject import DISEASES, Disease, Subject, with_defaults
from data_cache.dataset import Dataset, Region
from models.arrays import Floats

NUMBERS = (0.8, 1.2, 1.5, 2.0)
_MONDAY = date(2024, 5, 6)
_GENERATIONS = 14
_SMALLEST_DAILY_COUNT = 200


def renewal(disease: Disease, number: float, seed: int = 0) -> Floats:
    """Daily cases, each of which causes a Poisson number of others one serial interval later."""
    shape, scale = (
        (disease.serial_mean / disease.serial_sd) ** 2,
        disease.serial_sd**2 / disease.serial_mean,
    )
    edges = np.r_[0, np.arange(1.5, 6 * disease.serial_mean)]
    weights = np.diff(gamma.cdf(edges, shape, scale=scale))
    days = 7 * max(8, round(_GENERATIONS * disease.serial_mean / 7))
    start = _SMALLEST_DAILY_COUNT / min(1, number) ** (days / disease.serial_mean)
    cases, random = [start] * len(weights), np.random.default_rng(seed)
    for _ in range(days):
        cases.append(random.poisson(number * weights @ cases[: -len(weights) - 1 : -1]))
    return np.array(cases[-days:], float)


def estimates(key: str, number: float, *, weekly: bool) -> tuple[float, float]:
    """The medians of Γ and of Cori's Rt over the last three weeks that each is known."""
    totals = np.cumsum(renewal(DISEASES[key], number))
    subject = Subject(disease=key)
    if weekly:
        totals[np.arange(len(totals)) % 7 != 6] = np.nan
        subject = Subject(disease=key, cadence="weekly", week_ends_on=6)
    regions = (Region("Simulated", "Simulated"),)
    dataset = Dataset(key, _MONDAY, key, regions, totals[None], summed=True, subject=subject)
    series = Series(dataset, 0)
    total_rate = indicators(series, DISEASES[key].delta, False).total_rate.value.values
    cori = reproduction(series, False, with_defaults(dataset, {})).cori.value.values
    ours, theirs = (float(np.median(v[~np.isnan(v)][-21:])) for v in (total_rate, cori))
    return ours, theirs


def main() -> None:
    print("| preset | counts |", " | ".join(f"R = {number}" for number in NUMBERS), "|")
    print("| --- " * (2 + len(NUMBERS)) + "|")
    for key in DISEASES:
        for weekly in (False, True):
            pairs = (estimates(key, number, weekly=weekly) for number in NUMBERS)
            cells = " | ".join(f"{ours:.2f} / {theirs:.2f}" for ours, theirs in pairs)
            print(f"| `{key}` | {'weekly' if weekly else 'daily'} | {cells} |")


if __name__ == "__main__":
    main()
