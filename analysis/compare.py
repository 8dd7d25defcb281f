"""Several regions on one as-of date."""

from dataclasses import dataclass

from analysis import parameters as p
from analysis.cases import cases
from analysis.errors import InputError
from analysis.indicators import indicators
from analysis.parameter_kinds import Parameter, Query, Switch
from analysis.regions import SEPARATOR, find, groups
from analysis.replay import replay_region
from analysis.series import Dated, Series
from analysis.status import Standing, standings
from data_cache.dataset import Dataset

MOST_REGIONS = 8
REGIONS = Parameter[str](
    name="regions", label="Regions", help=f"Up to {MOST_REGIONS} regions.", default=""
)
ABSOLUTE = Switch(name="absolute", label="Scale of counts", help="Counts, not rates per 100,000.")
LOG = Switch(name="log", label="Kind of axis", help="A logarithmic axis.")


@dataclass(frozen=True)
class Compared:
    standing: Standing
    total_rate: Dated
    weekly_mean: Dated
    holders: Dated


def chosen_rows(dataset: Dataset, query: Query) -> list[int]:
    """The regions in the query or, without any, the four largest of the main group."""
    names = list(filter(None, REGIONS.read(query).split(SEPARATOR)))
    if len(names) > MOST_REGIONS:
        raise InputError(f"At most {MOST_REGIONS} regions can be compared. Remove some.")
    if names:
        return list(dict.fromkeys(find(dataset, name) for name in names))
    rows = next(iter(groups(dataset).values()))
    return sorted(rows, key=lambda row: -(dataset.regions[row].population or 0))[:4]


def compare(dataset: Dataset, query: Query) -> list[Compared]:
    delay, raw, threshold = p.DELTA.read(query), p.RAW.read(query), p.THRESHOLD.read(query)

    def one(series: Series) -> Compared:
        rates = indicators(series, delay, raw)
        standing = standings(replay_region(series, delay, threshold))[0]
        mean = cases(series, raw).weekly_mean
        return Compared(standing, rates.total_rate.value, mean, rates.holders.value)

    return [one(Series(dataset, row)) for row in chosen_rows(dataset, query)]
