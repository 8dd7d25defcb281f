"""Seasonal forecasts: beside FluSight's ensemble, and its chance of a passed peak."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from analysis.forecast import Forecast
from benchmarks import forecast_data as data
from benchmarks.forecast_hub import HubScore, beside_ensemble, forecasts_of
from benchmarks.measure import report

TARGETS = {"flu-2023-24": 0.88, "flu-2024-25": 0.97}
LONGEST_FALL = 4


@dataclass(frozen=True)
class PeakScore:
    """Brier scores of so many `chances`, of which lower is better, and of two plain baselines."""

    chances: int
    brier: float
    by_calendar: float
    by_fall: float


def main() -> None:
    for season, target in TARGETS.items():
        forecasts = list(forecasts_of(data.flusight_rounds(season)))
        score = score_flusight(season, forecasts)
        print(f"\n{season}")
        report(f"Answered of {score.targets} targets", 100 * score.answered, "%", target="≥ 99")
        report("Log-scale WIS ÷ ensemble", score.log_wis_ratio, "", target=f"≤ {target}")
        report("WIS ÷ ensemble", score.wis_ratio, "", target=f"≤ {target}")
        report("50% coverage", 100 * score.coverage[50], "%")
        report("95% coverage", 100 * score.coverage[95], "%", target="90–98")
        report_peaks(score_peaks(forecasts, final_counts(season)))


def final_counts(season: str) -> pd.DataFrame:
    """A column for each location, and a row for each week's last day."""
    path = data.DATA / "flusight" / season / "final.csv.gz"
    rows = pd.read_csv(path, dtype={"location": str}, parse_dates=["date"])
    return rows.pivot(index="date", columns="location", values="value")


def score_flusight(season: str, forecasts: Iterable[tuple[str, Forecast]]) -> HubScore:
    final = final_counts(season)
    outcomes = {
        (str(place), str(end)[:10]): count
        for place, counts in final.items()
        for end, count in counts.dropna().items()
    }
    peers = data.DATA / "flusight" / season / "forecasts.csv.gz"
    return beside_ensemble(forecasts, peers, "FluSight-ensemble", outcomes)


def score_peaks(forecasts: Iterable[tuple[str, Forecast]], final: pd.DataFrame) -> PeakScore:
    """Whether the highest week from July to June, in the `final` counts, had come by then.

    One baseline is the share of all regions' earlier winters that had peaked by that time of year.
    The other is the true share of passed peaks among the cases that had been below their record
    for as many weeks, which only hindsight knows.
    """
    seasons = final.groupby(_season(pd.DatetimeIndex(final.index)))
    peaks = {
        year: weeks.fillna(-1).idxmax()[weeks.max() > 0]
        for year, weeks in seasons
        if (pd.DatetimeIndex(weeks.index).month == 1).any()
    }
    cases = []
    for place, forecast in forecasts:
        last = pd.Timestamp(forecast.last_report)
        year = last.year - (last.month < 7)
        earlier = [days + pd.DateOffset(years=year - y) for y, days in peaks.items() if y < year]
        if forecast.peak_passed is None or place not in peaks.get(year, ()) or not earlier:
            continue
        fall = min((forecast.last_report - (forecast.peak_end or date.min)).days // 7, LONGEST_FALL)
        calendar = (pd.concat(earlier) <= last).mean()
        cases.append(
            (forecast.peak_passed, calendar, fall, pd.Timestamp(peaks[year][place]) <= last)
        )
    chance, calendar, falls, passed = np.array(cases, float).T
    by_fall = pd.Series(passed).groupby(falls).transform("mean").to_numpy()
    briers = (float(np.mean((said - passed) ** 2)) for said in (chance, calendar, by_fall))
    return PeakScore(len(cases), *briers)


def report_peaks(score: PeakScore) -> None:
    what = f"Brier score of {score.chances} chances that the peak had passed"
    report(what, score.brier, "", beside=("the calendar's", score.by_calendar))
    report(what, score.brier, "", beside=("that of weeks since the record", score.by_fall))


def _season(days: pd.DatetimeIndex) -> pd.Index:
    return days.year - (days.month < 7)


if __name__ == "__main__":
    main()
