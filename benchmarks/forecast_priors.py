"""Learns the priors of the forecast by periods, and writes them beside the code that reads them.

Nothing after `LAST_DAY` is used, so that both FluSight seasons are scored on later dates.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

import analysis.forecast
from analysis.forecast.seasonal import PRIORS_FILE, period_counts
from analysis.series import adjusted
from benchmarks import forecast_data as data
from data_cache.dataset import Dataset
from models.forecast.periodic.counts import PeriodCounts
from models.forecast.periodic.fitting import (
    PERIOD_LEADS,
    Examples,
    PeriodFit,
    examples_of,
    fit_examples,
)
from models.forecast.periodic.predictors import describe_periods
from models.forecast.scores import LEVELS

LAST_DAY = date(2023, 9, 30)
# Each series is also shown without its neighbours, at this weight, for files of a single region.
ALONE = 0.3
# A dataset of n examples weighs as this many times n to this power, so that no large one rules.
DATASET_WEIGHT, DATASET_POWER = 300, 0.3
# How much the priors are pulled towards 0: growth, the size of errors, their shape.
SHRINKAGE = (50, 10, 0)


def main() -> None:
    # The feeds that begin in the pandemic years, when seasons came out of turn, weigh less.
    weekly = [
        (data.feed("world-flu"), 1.5),
        (data.feed("europe-flu"), 0.5),
        (data.feed("europe-rsv"), 1),
        (next(data.flusight_rounds("flu-2023-24")), 0.5),
        (data.dengue("Week"), 1),
        (data.in_periods(data.covid_outside_europe(), "weekly"), 0.7),
    ]
    monthly = [(data.dengue("Month"), 1.0), (data.measles(), 1.0)]
    monthly += [(data.in_periods(dataset, "monthly"), weight / 2) for dataset, weight in weekly]
    fits = {"weeks": learn(weekly), "months": learn(monthly)}
    stored = {
        step: {name: values.round(3).tolist() for name, values in vars(fit).items()}
        for step, fit in fits.items()
    }
    path = Path(analysis.forecast.__file__).with_name(PRIORS_FILE)
    path.write_text(json.dumps({"last_day": str(LAST_DAY)} | stored).replace("], ", "],\n") + "\n")
    print(f"Wrote {path}")


def learn(datasets: Sequence[tuple[Dataset, float]]) -> PeriodFit:
    described = [
        (counts, describe_periods(replace(counts, lenders=lenders)), weight * share)
        for dataset, weight in datasets
        for counts in [_counts(dataset)]
        for lenders, share in ((counts.lenders, 1), (0, ALONE))
    ]

    def by_lead() -> Iterator[Examples]:
        for lead in PERIOD_LEADS:
            parts = []
            for counts, predictors, weight in described:
                seen = examples_of(predictors, counts, lead)
                factor = weight * DATASET_WEIGHT * seen.weights.sum() ** (DATASET_POWER - 1)
                parts.append(vars(replace(seen, weights=factor * seen.weights)).values())
            yield Examples(*map(np.concatenate, zip(*parts, strict=True)))

    predictors, leads = described[0][1], len(PERIOD_LEADS)
    nothing = PeriodFit(
        np.zeros((leads, len(predictors.growth_by(1)))),
        np.zeros((leads, 2, len(predictors.spread))),
        np.zeros((leads, len(LEVELS))),
    )
    return fit_examples(by_lead(), nothing, SHRINKAGE)


def _counts(dataset: Dataset) -> PeriodCounts:
    past = dataset.until(min(LAST_DAY, dataset.end))
    rows = [row for row, region in enumerate(past.regions) if region.kind != "aggregate"]
    return period_counts(past, adjusted(past, rows), len(rows))[0]


if __name__ == "__main__":
    main()
