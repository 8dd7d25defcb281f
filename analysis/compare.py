"""Several regions on one as-of date."""

from dataclasses import dataclass

from analysis import parameters as p
from analysis.board import board
from analysis.cases import cases
from analysis.errors import InputError
from analysis.indicators import indicators
from analysis.parameter_kinds import Parameter, Query, Switch
from analysis.regions import SEPARATOR, find
from analysis.replay import replay_region
from analysis.series import Dated, Series
from analysis.status import Standing, Status, standings
from data_cache.dataset import Dataset

MOST_REGIONS = 8
# Without a choice, so many regions are shown, and up to half of them are leading ones.
OPENING_REGIONS = 4
REGIONS = Parameter[str](
    name="regions", label="Regions", help=f"Up to {MOST_REGIONS} regions.", default=""
)
ABSOLUTE = Switch(name="absolute", label="Scale of counts", help="Counts, not rates per 100,000.")
LOG = Switch(name="log", label="Kind of axis", help="A logarithmic axis.")


@dataclass(frozen=True)
class Compared:
    """`period_totals` has each week's, month's or year's count on its last day, unless daily."""

    standing: Standing
    total_rate: Dated
    weekly_mean: Dated
    holders: Dated
    period_totals: Dated | None = None


def chosen_rows(dataset: Dataset, query: Query) -> list[int]:
    """The regions in the query or, without any, a few with something to show on its as-of date."""
    names = list(filter(None, REGIONS.read(query).split(SEPARATOR)))
    if len(names) > MOST_REGIONS:
        raise InputError(f"At most {MOST_REGIONS} regions can be compared. Remove some.")
    if names:
        return list(dict.fromkeys(find(dataset, name) for name in names))
    shown = board(dataset, query)
    judged = [each for each in shown.leading if each.status < Status.TOO_FEW_CASES]
    by_size = sorted(
        shown.standings,
        key=lambda each: (each.status < Status.TOO_FEW_CASES, each.period_count or 0),
        reverse=True,
    )
    picked = [each.region.name for each in (*judged[: OPENING_REGIONS // 2], *by_size)]
    return [find(dataset, name) for name in list(dict.fromkeys(picked))[:OPENING_REGIONS]]


def compare(dataset: Dataset, query: Query, whole: Dataset | None = None) -> list[Compared]:
    """The chosen regions of a cut dataset. With the `whole` one, all dates share one replay."""
    whole = whole or dataset
    delay, raw, threshold = p.DELTA.read(query), p.RAW.read(query), p.THRESHOLD.read(query)

    def one(series: Series) -> Compared:
        rates = indicators(series, delay, raw)
        standing = standings(
            replay_region(Series(whole, series.row), delay, threshold, dataset.end)
        )[0]
        mean = cases(series, raw).weekly_mean
        totals = series.counts.reported if raw else series.counts.period_total
        by_period = None if dataset.subject.cadence == "daily" else series.dated(totals)
        return Compared(standing, rates.total_rate.value, mean, rates.holders.value, by_period)

    return [one(Series(dataset, row)) for row in chosen_rows(whole, query)]
