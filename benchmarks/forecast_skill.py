"""Every accuracy figure in docs/forecast.md. No European count after February 2022 is scored,
apart from the outcomes of the hub's 52 rounds.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from analysis.backtest import Score, backtest, reported_weeks
from analysis.forecast import Forecast, forecast_regions
from benchmarks.forecast_data import outside_europe
from benchmarks.forecast_hub import score_hub
from benchmarks.measure import SHARED, report
from data_cache.dataset import Dataset
from data_cache.jhu import read_jhu
from data_cache.reader import read_file
from models.arrays import Floats, last_true
from models.artefacts import adjust
from models.forecast.scores import covers

HUB = SHARED / "data" / "hub"
LARGE_COUNTRIES = 32


def main() -> None:
    hub = score_hub(HUB)
    report(f"Hub, answered of {hub.targets} targets", 100 * hub.answered, "%", target="≥ 99")
    report("Hub, log-scale WIS ÷ ensemble", hub.log_wis_ratio, "", target="≤ 0.82")
    report("Hub, WIS ÷ ensemble", hub.wis_ratio, "", target="≤ 1.05")
    report("Hub, 50% coverage", 100 * hub.coverage[50], "%", target="45–55")
    report("Hub, 95% coverage", 100 * hub.coverage[95], "%", target="91–98")

    jhu = read_jhu(SHARED / "data" / "jhu")
    rows = outside_europe(jhu)
    print(f"\n{len(rows)} countries outside Europe  [target: 95% coverage within 90–98]")
    for year in (2020, 2021, 2022):
        _backtest(f"{year}", jhu, rows, _sundays(date(year, 1, 1), date(year, 12, 31)))
    late = _sundays(date(2022, 7, 1), date(2022, 12, 31))
    largest = sorted(rows, key=lambda row: jhu.totals[row, -1])[-LARGE_COUNTRIES:]
    _backtest("The largest, July to December 2022", jhu, largest, late)
    monthly = _sundays(date(2020, 4, 1), date(2022, 12, 31))[::4]
    _backtest("The largest, every fourth week", jhu, largest, monthly, ("hit", "recurrence"))
    _daily(jhu, rows, [sunday + timedelta(days=week % 7) for week, sunday in enumerate(monthly)])
    _short_series(jhu, largest, monthly)

    print("\nThe hub's countries, March 2021 to February 2022")
    europe = read_file(HUB / "known-on" / "2022-02-27.csv.gz")[0]
    sundays = _sundays(date(2021, 3, 1), europe.end)
    for name, dataset in (("As reported", europe), ("Thinned to weekly", _thinned(europe))):
        _backtest(name, dataset, range(len(europe.regions)), sundays)


def _sundays(first: date, last: date) -> list[date]:
    days = (first + timedelta(days=day) for day in range((last - first).days + 1))
    return [day for day in days if day.weekday() == 6]


def _thinned(dataset: Dataset) -> Dataset:
    """Each region reports on one weekday, and a day late in one week out of ten."""
    days = np.arange(dataset.days)
    rows = np.arange(len(dataset.regions))[:, None]
    late = np.random.default_rng(0).random((len(rows), dataset.days // 7 + 2)) < 0.1
    week, weekday = np.divmod(days + rows % 7, 7)
    reports = last_true((weekday == late[rows, week]) | (days == 0))
    return replace(dataset, key="thinned", totals=dataset.totals[rows, reports])


def _backtest(
    name: str,
    dataset: Dataset,
    rows: Sequence[int],
    dates: Sequence[date],
    others: Sequence[str] = (),
) -> None:
    for scores in backtest(dataset, rows, dates, ("default", *others)):
        print(f"{name}, {scores.model}: {in_words(scores.overall)}", flush=True)


def in_words(score: Score) -> str:
    coverage = " / ".join(f"{share:.1%}" for share in score.coverage.values()) or "none"
    return (
        f"{score.forecasts} forecasts, log-scale WIS {score.relative_log_wis:.2f} and WIS "
        f"{score.relative_wis:.2f} × no change, coverage {coverage}"
    )


def _daily(dataset: Dataset, rows: Sequence[int], dates: Sequence[date]) -> None:
    adjusted = adjust(dataset.totals).new
    pairs = [
        (forecast.daily, adjusted[row, dataset.day_of(forecast.dates[0]) :][: len(forecast.daily)])
        for as_of in dates
        for row, forecast in forecast_regions(dataset.until(as_of), rows).items()
        if isinstance(forecast, Forecast)
    ]
    _coverage("Daily adjusted counts, from all weekdays", pairs)


def _short_series(dataset: Dataset, rows: Sequence[int], dates: Sequence[date]) -> None:
    pairs = []
    for as_of in dates:
        for row in rows:
            alone = Dataset(
                key=f"alone-{row}",
                start=as_of - timedelta(days=27),
                title="One region",
                regions=(dataset.regions[row],),
                totals=dataset.until(as_of).totals[[row], -28:],
            )
            if isinstance(forecast := forecast_regions(alone, [0])[0], Forecast):
                pairs.append(
                    (forecast.weekly, reported_weeks(dataset, [row], forecast.week_ends)[0])
                )
    _coverage("One series of 28 days, with nothing else to learn from", pairs)


def _coverage(name: str, pairs: list[tuple[Floats, Floats]]) -> None:
    quantiles, observed = map(np.concatenate, zip(*pairs, strict=True))
    known = ~np.isnan(observed)
    shares = (covers(quantiles, observed, band)[known].mean() for band in (50, 80, 95))
    print(f"{name}: {known.sum()} forecasts, coverage {' / '.join(f'{s:.1%}' for s in shares)}")


if __name__ == "__main__":
    main()
