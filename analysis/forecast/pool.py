"""The regions that a forecast learns from."""

import numpy as np

from data_cache.dataset import Dataset

POOL_REGIONS = 100
# A pool of this many countries is not diluted with their own provinces.
ENOUGH_COUNTRIES = 20


def pool_of(dataset: Dataset, simulated: bool, days: int) -> list[int]:
    """Those with cases in the last `days`. Of too many, an even pick from small to large."""
    recent = dataset.totals[:, -days:]
    cases = np.fmax.reduce(recent, axis=-1) - np.fmin.reduce(recent, axis=-1)
    kinds = {
        row: region.kind
        for row, region in enumerate(dataset.regions)
        if region.simulated == simulated and region.kind != "aggregate" and cases[row] > 0
    }
    countries = [row for row, kind in kinds.items() if kind == "country"]
    ranked = sorted(countries if len(countries) >= ENOUGH_COUNTRIES else kinds, key=cases.item)
    picks = np.linspace(0, len(ranked) - 1, min(len(ranked), POOL_REGIONS))
    return [ranked[round(pick)] for pick in picks]
