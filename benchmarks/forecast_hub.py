"""The default forecast beside the European COVID-19 Forecast Hub's ensemble."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.forecast import LEVELS, Forecast, forecast_regions
from data_cache.dataset import Dataset
from data_cache.reader import read_file
from models.arrays import Floats
from models.forecast.scores import covers, weighted_interval_score

ENSEMBLE = "EuroCOVIDhub-ensemble"
Target = tuple[str, str, int]


@dataclass(frozen=True)
class HubScore:
    """`answered` is a share of the ensemble's `targets`; the ratios are over its scores."""

    targets: int
    answered: float
    log_wis_ratio: float
    wis_ratio: float
    coverage: dict[int, float]


def rounds(hub: Path) -> Iterator[Dataset]:
    """The counts as they were known in each round, up to its Sunday."""
    for path in sorted((hub / "known-on").glob("*.csv.gz")):
        yield read_file(path)[0].until(date.fromisoformat(path.name[:10]))


def score_hub(hub: Path) -> HubScore:
    ours: dict[Target, Floats] = {}
    for dataset in rounds(hub):
        for row, forecast in forecast_regions(dataset, range(len(dataset.regions))).items():
            if isinstance(forecast, Forecast):
                location = str(dataset.regions[row].code)
                for week, end in enumerate(forecast.week_ends):
                    ours[location, end.isoformat(), week + 1] = forecast.weekly[week]

    ensemble, outcomes = _ensemble(hub), _outcomes(hub)
    targets = [target for target in ensemble if outcomes.get(target[:2], 0) > 0]
    answered = [target for target in targets if target in ours]
    observed = np.array([outcomes[target[:2]] for target in answered])
    own, theirs = (np.array([table[target] for target in answered]) for table in (ours, ensemble))
    log_wis = [weighted_interval_score(np.log1p(q), np.log1p(observed)) for q in (own, theirs)]
    wis = [weighted_interval_score(q, observed) for q in (own, theirs)]
    return HubScore(
        targets=len(targets),
        answered=len(answered) / len(targets),
        log_wis_ratio=log_wis[0].mean() / log_wis[1].mean(),
        wis_ratio=wis[0].mean() / wis[1].mean(),
        coverage={band: float(covers(own, observed, band).mean()) for band in (50, 80, 95)},
    )


def _ensemble(hub: Path) -> dict[Target, Floats]:
    rows = pd.read_csv(hub / "forecasts.csv.gz")
    rows = rows[(rows["model"] == ENSEMBLE) & (rows["output_type"] == "quantile")]
    table = rows.pivot_table(
        index=["location", "target_end_date", "horizon"], columns="output_type_id", values="value"
    )
    table = table[list(LEVELS)].dropna()
    return dict(zip(table.index, table.to_numpy().clip(min=0), strict=True))


def _outcomes(hub: Path) -> dict[tuple[str, str], float]:
    daily = pd.read_csv(hub / "final.csv.gz").pivot(
        index="date", columns="location", values="value"
    )
    weeks = daily.rolling(7).sum().unstack()
    return dict(zip(weeks.index, weeks.to_numpy(), strict=True))
