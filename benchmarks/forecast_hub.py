"""The default forecast beside a forecast hub's ensemble such as Europe's for COVID-19."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.forecast import LEVELS, Forecast, forecast_regions
from benchmarks.forecast_data import rounds
from data_cache.dataset import Dataset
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


def forecasts_of(datasets: Iterable[Dataset]) -> Iterator[tuple[str, Forecast]]:
    """Every forecast that is not declined, with the file's own name for its region."""
    for dataset in datasets:
        for row, forecast in forecast_regions(dataset, range(len(dataset.regions))).items():
            if isinstance(forecast, Forecast):
                region = dataset.regions[row]
                yield region.source_code or region.code or region.source_name, forecast


def score_hub(hub: Path) -> HubScore:
    outcomes = {week: count for week, count in _outcomes(hub).items() if count > 0}
    return beside_ensemble(forecasts_of(rounds(hub)), hub / "forecasts.csv.gz", ENSEMBLE, outcomes)


def beside_ensemble(
    forecasts: Iterable[tuple[str, Forecast]],
    peers: Path,
    model: str,
    outcomes: Mapping[tuple[str, str], float],
) -> HubScore:
    """`outcomes` are by location and last day of the week."""
    ours = {
        (location, end.isoformat(), week + 1): forecast.weekly[week]
        for location, forecast in forecasts
        for week, end in enumerate(forecast.week_ends)
    }
    ensemble = _ensemble(peers, model)
    targets = [target for target in ensemble if target[:2] in outcomes]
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


def _ensemble(peers: Path, model: str) -> dict[Target, Floats]:
    rows = pd.read_csv(peers, dtype={"location": str})
    rows = rows[(rows["model"] == model) & (rows["output_type"] == "quantile")]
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
