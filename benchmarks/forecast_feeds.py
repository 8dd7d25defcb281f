"""The forecast of other diseases, places and cadences, beside no change."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from analysis.backtest import backtest
from analysis.forecast.outcomes import past_origins
from analysis.series import adjusted
from benchmarks import forecast_data as data
from benchmarks.forecast_hub import forecasts_of
from benchmarks.forecast_priors import LAST_DAY
from benchmarks.forecast_seasons import report_peaks, score_peaks
from benchmarks.forecast_skill import in_words
from data_cache.dataset import Dataset

RESPIRATORY = ("europe-flu", "europe-rsv", "germany-flu", "germany-rsv", "us-covid", "us-rsv")


def main() -> None:
    print(f"From dates after {LAST_DAY}, which the priors have not seen")
    for name, dataset, step in _datasets():
        (scores,) = backtest(dataset, _rows(dataset), _dates(dataset, step), ["default"])
        print(f"{name}: {in_words(scores.overall)}", flush=True)
    for name in ("europe-flu", "europe-rsv", "germany-flu"):
        dataset = data.feed(name)
        days = pd.date_range(dataset.start, dataset.end)
        places = [r.source_code or r.code or r.source_name for r in dataset.regions]
        final = pd.DataFrame(adjusted(dataset).period_total.T, days, places).dropna(how="all")
        print(f"\n{name}")
        report_peaks(score_peaks(forecasts_of(map(dataset.until, _dates(dataset, 2))), final))


def _datasets() -> Iterator[tuple[str, Dataset, int]]:
    """Each with the number of periods from one forecast to the next."""
    for name in RESPIRATORY:
        yield name, data.feed(name), 2
    flu = data.feed("us-flu")
    people = np.array([[region.population or np.nan] for region in flu.regions])
    rate = replace(flu.subject, unit="per 100,000")
    yield "us-flu, as a rate", replace(flu, totals=flu.totals / people * 1e5, subject=rate), 4
    total = [row for row, region in enumerate(flu.regions) if region.kind == "aggregate"]
    alone = replace(flu.regions[total[0]], kind="area")
    yield "us-flu, its total alone", replace(flu, regions=(alone,), totals=flu.totals[total]), 1
    yield "Dengue, weekly", data.dengue("Week"), 3
    yield "Dengue, monthly", data.dengue("Month"), 1
    yield "Measles, monthly", data.measles(), 2


def _rows(dataset: Dataset) -> range:
    return range(len(dataset.regions))


def _dates(dataset: Dataset, step: int) -> Sequence[date]:
    first = dataset.date_of(dataset.releases.published[0]) if dataset.releases else LAST_DAY
    return [day for day in past_origins(dataset, dataset.days) if day > first][::step]


if __name__ == "__main__":
    main()
