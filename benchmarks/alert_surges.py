"""How well the surge chance is calibrated and ranks regions, and whether the forecast agrees."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from analysis.forecast.regions import forecast_regions
from analysis.forecast.result import Forecast
from benchmarks import alert_data as data
from benchmarks.alert_data import Corpus
from benchmarks.alert_learning import held_out
from benchmarks.alert_skill import FEEDS, evidence_of, large
from models.arrays import Bools, shift, trailing_sum
from models.calendar import WEEK
from models.status import FEWEST_WEEKLY_CASES
from models.surge.network import SURGE_DAYS, SURGE_FACTOR

SUNDAY = 6
FEWEST_IN_BIN = 100


@dataclass(frozen=True)
class SurgeSkill:
    """`top_hits` is the share of surges among each week's first regions, and `usual` among all."""

    weeks: int
    usual: float
    top_hits: float
    brier_skill: float
    worst_bin: float

    def __str__(self) -> str:
        return f"{self.top_hits:.3f}, {self.brier_skill:.3f}, {self.worst_bin:.3f}"


def surge_skill(
    corpus: Corpus, chance: NDArray[np.floating], days: Bools | None = None
) -> SurgeSkill:
    """On the last day of each week with 50 cases or more. A missing chance ranks last."""
    dataset, week = corpus.dataset, trailing_sum(corpus.daily, WEEK)
    later = shift(week, -SURGE_DAYS)
    last_day = SUNDAY if dataset.subject.week_ends_on is None else dataset.subject.week_ends_on
    scored = (week >= FEWEST_WEEKLY_CASES) & ~np.isnan(later) & (True if days is None else days)
    scored &= (np.arange(dataset.days) + dataset.start.weekday()) % WEEK == last_day
    surged = (later >= SURGE_FACTOR * week)[scored]
    order = np.where(scored, np.nan_to_num(chance, nan=-1), -2)
    rank = np.argsort(np.argsort(-order, axis=0, kind="stable"), axis=0)[scored]
    said = np.nan_to_num(chance[scored], nan=surged.mean())
    fifth = np.minimum(5 * said, 4).astype(int)
    sizes, gaps = np.bincount(fifth), np.bincount(fifth, said - surged)
    return SurgeSkill(
        len(surged),
        float(surged.mean()),
        float(surged[rank < (10 if len(week) >= 100 else 5)].mean()),
        float(1 - ((said - surged) ** 2).mean() / surged.var()),
        float((np.abs(gaps) / np.maximum(sizes, 1))[sizes >= FEWEST_IN_BIN].max(initial=0)),
    )


def chance_by_forecast(forecast: Forecast) -> float:
    """The chance of a surge, read off the forecast's quantiles of the week in question."""
    ahead = forecast.totals[forecast.total_ends.index(forecast.last_report + timedelta(SURGE_DAYS))]
    last = float(np.median(forecast.totals[0]))
    return 1 - float(np.interp(SURGE_FACTOR * last, ahead, forecast.levels))


def _agreement(name: str, corpus: Corpus, dates: list[date]) -> None:
    evidence, pairs = evidence_of(corpus), []
    for as_of in dates:
        day = corpus.dataset.day_of(as_of)
        judged = (evidence.period_count[:, day] >= FEWEST_WEEKLY_CASES) & ~evidence.stale[:, day]
        rows = np.flatnonzero(judged & ~np.isnan(evidence.surge_chance[:, day])).tolist()
        for row, made in forecast_regions(corpus.dataset.until(as_of), rows).items():
            if isinstance(made, Forecast):
                pairs.append((evidence.surge_chance[row, day], chance_by_forecast(made)))
    own, theirs = np.array(pairs).T
    opposed = (np.maximum(own, theirs) > 2 / 3) & (np.minimum(own, theirs) < 1 / 3)
    print(
        f"{name}, {len(own)} weeks beside the forecast: "
        f"median gap {np.median(abs(own - theirs)):.2f}, "
        f"over 0.3 in {np.mean(abs(own - theirs) > 0.3):.1%}, opposed in {opposed.mean():.1%}"
    )


def _compare(name: str, corpus: Corpus, days: Bools | None = None) -> None:
    shipped = evidence_of(corpus)
    unseen = surge_skill(corpus, evidence_of(corpus, networks=held_out()).surge_chance, days)
    by_rate = surge_skill(corpus, np.arctan(shipped.total_rate) / 2, days)
    print(
        f"{name} ({unseen.weeks} weeks, {unseen.usual:.1%} surges): places not seen {unseen}; "
        f"as shipped {surge_skill(corpus, shipped.surge_chance, days)}; "
        f"top hits by Γ {by_rate.top_hits:.3f}",
        flush=True,
    )


def main() -> None:
    print("Top hits, Brier skill, worst fifth  [target: 0.60, 0.25, 0.07]")
    countries = large()
    _compare("Countries", countries)
    _compare("Europe from March 2022", countries, ~countries.tuning_days)
    _compare("Provinces", large("province"))
    for name in FEEDS:
        _compare(name, data.feed(name))
    _agreement(
        "Countries", countries, [date(2020, 5, 3) + timedelta(weeks=8 * k) for k in range(17)]
    )
    flu = [date(2023, 10, 14) + timedelta(weeks=8 * k) for k in range(11)]
    _agreement("us-flu", data.feed("us-flu"), flu)


if __name__ == "__main__":
    main()
