"""How well alerts warn of the waves that hindsight shows, and how seldom noise raises one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from analysis.parameters import DELTA
from analysis.subject import with_defaults
from benchmarks import alert_data as data
from benchmarks.alert_data import Corpus
from benchmarks.alert_learning import held_out
from data_cache.dataset import Dataset
from models.arrays import Bools, shift, take, trailing_sum
from models.calendar import WEEK
from models.rates import interval
from models.signs import read_signs
from models.status import Evidence, Status, classify, gather, newest_rate, weigh
from models.surge.network import LEARNED, Network

LAST_DAY = date(2022, 12, 31)
FEWEST_CASES = 100_000
# Nothing was learned from the last four.
FEEDS = ("us-flu", "world-flu", "us-covid", "us-rsv", "germany-flu", "europe-flu")


@dataclass(frozen=True)
class Skill:
    waves: int
    warned: float
    false_per_year: float
    quiet_days_under_alert: float

    def __str__(self) -> str:
        return f"{self.warned:.1%}, {self.false_per_year:.2f}, {self.quiet_days_under_alert:.1%}"


def scored_rows(dataset: Dataset, kind: str = "country") -> list[int]:
    """The regions of a kind with 100,000 cases or more, in the order of the source's names."""
    rows = [
        row
        for row, region in enumerate(dataset.regions)
        if region.kind == kind and dataset.totals[row, -1] >= FEWEST_CASES
    ]
    return sorted(rows, key=lambda row: dataset.regions[row].source_name)


def large(kind: str = "country") -> Corpus:
    """JHU's scored regions of a kind, up to LAST_DAY."""
    return data.jhu().rows(scored_rows(data.jhu().dataset, kind)).until(LAST_DAY)


def evidence_of(
    corpus: Corpus, delay: int = 10, networks: Sequence[Network] = (LEARNED,)
) -> Evidence:
    """The evidence by which each fold of places is judged by its own one of `networks`."""
    whole = gather(corpus.counts, delay)
    for fold, network in enumerate(networks):
        rows = np.flatnonzero(corpus.places % len(networks) == fold)
        if len(rows) and network is not LEARNED:
            counts = corpus.counts.rows(rows)
            part = weigh(read_signs(counts, network=network), newest_rate(counts, delay))
            for name, values in vars(part).items():
                getattr(whole, name)[rows] = values
    return whole


def score(corpus: Corpus, alerts: Bools, days: Bools | None = None) -> Skill:
    """The skill of `alerts` on the given days, by default all with a count."""
    scored = ~np.isnan(corpus.daily) if days is None else days
    doubled, quiet = corpus.waves.doubled & scored, corpus.waves.quiet & scored
    raised = np.diff(alerts.astype(int), prepend=0) == 1
    return Skill(
        int(doubled.sum()),
        float(alerts[doubled].mean()),
        float(365 * raised[quiet].sum() / scored.sum()),
        float(alerts[quiet].mean()),
    )


def skill(dataset: Dataset, rows: list[int]) -> Skill:
    """The skill of the shipped rule on these rows, up to LAST_DAY."""
    corpus = Corpus.of(dataset).rows(rows).until(LAST_DAY)
    return score(corpus, _alerts(evidence_of(corpus)))


def alerts_on_noise(level: float, period: int = 1, delay: int = 10, scatter: float = 0) -> float:
    """The share of days under alert in flat epidemics with Poisson noise.

    The mean of each period varies by the share `scatter`.
    """
    random, shape = np.random.default_rng(0), (60, 399 // period)
    noise = random.gamma(scatter**-2, scatter**2, shape) if scatter else np.ones(shape)
    corpus = data.made_up(random.poisson(level * noise.repeat(period, axis=1)))
    corpus = corpus if period == 1 else data.by_week(corpus)
    return float(_alerts(evidence_of(corpus, delay))[:, 50:].mean())


def _alerts(evidence: Evidence) -> Bools:
    return np.asarray(classify(evidence) == Status.GROWING)


def _peers(corpus: Corpus, evidence: Evidence) -> dict[str, Bools]:
    """Γ alone, which no rule that needs it can warn more often than, and a rule without learning.

    That one needs 50 cases a week (15 if Γ is over 1.5), and Γ's interval above 1 or the last three
    days 8% and 3/√(weekly cases) above the same days of the three weeks before.
    """
    counts, rate = corpus.counts, evidence.total_rate
    latest = trailing_sum(counts.new, 3)
    usual = sum(shift(latest, weeks * WEEK) for weeks in (1, 2, 3)) / 3
    rise = take(np.log((latest + 1) / (usual + 1)), counts.last_report)
    risen = rise > np.maximum(0.08, 3 / np.sqrt(evidence.weekly_cases + 1))
    enough = evidence.weekly_cases >= np.where(rate > 1.5, 15, 50)
    risen = enough & (risen | (interval(rate, evidence.error)[0] > 1))
    return {
        "three-day rule": _alerts(replace(evidence, risen=risen, faded=~enough)),
        "Γ > 1 alone": (rate > 1 + 1e-9) & ~evidence.stale,
    }


def _compare(name: str, corpus: Corpus, delay: int = 10, days: Bools | None = None) -> None:
    shipped = evidence_of(corpus, delay)
    rules = {
        "places not seen": _alerts(evidence_of(corpus, delay, held_out())),
        "as shipped": _alerts(shipped),
        **_peers(corpus, shipped),
    }
    found = {rule: score(corpus, alerts, days) for rule, alerts in rules.items()}
    print(f"{name}, Δ = {delay}, {found['as shipped'].waves} waves")
    print(*(f"  {rule}: {each}" for rule, each in found.items()), sep="\n", flush=True)


def main() -> None:
    print("Warned, false alerts a year, quiet days under alert  [target: 78%, 1.1, 9%]")
    countries = large()
    for delay in (10, 5, 20):
        _compare("Countries", countries, delay)
    _compare("Europe from March 2022", countries, days=~countries.tuning_days)
    _compare("Provinces", large("province"))
    for name in FEEDS:
        feed = data.feed(name)
        _compare(name, feed, DELTA.read(with_defaults(feed.dataset, {})))
    for period, cadence in ((1, "daily"), (WEEK, "weekly")):
        worst = max(
            alerts_on_noise(level, period, delay)
            for level in (2, 5, 10, 20, 100, 1000)
            for delay in (4, 10, 22)
        )
        print(f"Flat Poisson noise, {cadence}: at most {worst:.1%} under alert  [target: 3%]")
        for scatter in (0.1, 0.2, 0.4):
            share = alerts_on_noise(100, period, scatter=scatter)
            print(f"  with {scatter:.0%} more scatter, at 100 a day: {share:.1%}")


if __name__ == "__main__":
    main()
