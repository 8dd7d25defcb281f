"""How long forecasts take, from cold and once their week's fit is known."""

import subprocess
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import numpy as np

from analysis.backtest import forecast_record
from analysis.forecast import forecast_region, forecast_regions
from analysis.series import adjusted
from benchmarks.measure import SHARED, report, seconds
from benchmarks.server import HITWATCH
from data_cache.jhu import read_jhu
from data_cache.reader import read_file
from models.artefacts import adjust

AS_OF = date(2022, 2, 16)
MANY_REGIONS = 3300
FLUSIGHT_FILE = SHARED / "data" / "flusight" / "flu-2024-25" / "known-on" / "2025-05-25.csv.gz"


def main() -> None:
    flu = read_file(FLUSIGHT_FILE)[0]
    places = range(len(flu.regions))
    cold = seconds(lambda: forecast_regions(flu, places))
    floor = ("adjusting their counts", seconds(lambda: adjusted(flu), 5))
    report(f"{len(places)} weekly locations from cold", cold, "s", target="< 3 s", beside=floor)
    command = [*HITWATCH, "forecast", "--format", "hub", "--data", str(FLUSIGHT_FILE)]
    whole = seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    start = seconds(lambda: subprocess.run([*HITWATCH, "--help"], check=True, capture_output=True))
    report("The same as a command", whole, "s", target="< 3 s", beside=("starting it", start))

    jhu = read_jhu(SHARED / "data" / "jhu")
    dataset = jhu.until(AS_OF)
    countries = [row for row, region in enumerate(jhu.regions) if region.kind == "country"]
    largest = sorted(countries, key=lambda row: -dataset.totals[row, -1])[:20]

    cold = seconds(lambda: forecast_regions(dataset, countries))
    floor = ("adjusting their counts", seconds(lambda: adjust(dataset.totals[countries]), 5))
    report(f"{len(countries)} countries from cold", cold, "s", target="< 0.5 s", beside=floor)

    warm = 1000 * max(seconds(partial(forecast_region, dataset, row)) for row in largest)
    floor = ("adjusting its counts", 1000 * seconds(lambda: adjust(dataset.totals[0]), 20))
    report("One region after that, slowest of 20", warm, "ms", target="≤ 50 ms", beside=floor)

    weeks = [jhu.until(AS_OF - timedelta(weeks=back)) for back in range(30, 40)]
    fresh = float(
        np.median([seconds(partial(forecast_region, past, largest[0])) for past in weeks])
    )
    report("One region in a new week", 1000 * fresh, "ms", target="≤ 150 ms", beside=floor)

    record = seconds(lambda: forecast_record(dataset, largest[0]))
    report("A forecast record from cold", record, "s", target="≤ 2 s", beside=("a new week", fresh))

    rows = np.resize(countries, MANY_REGIONS)
    many = replace(
        dataset,
        key="many",
        regions=tuple(dataset.regions[row] for row in rows),
        totals=dataset.totals[rows],
        deaths=None,
        recovered=None,
    )
    first = seconds(lambda: forecast_region(many, countries.index(largest[0])))
    report(f"One of {MANY_REGIONS} regions from cold", first, "s", beside=("one of JHU's", fresh))
    every = seconds(lambda: forecast_regions(many, range(MANY_REGIONS)))
    report(f"All {MANY_REGIONS} regions", every, "s", beside=("JHU's countries", cold))


if __name__ == "__main__":
    main()
