"""One published figure with ours, and the data that some of them need."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from analysis.errors import InputError
from analysis.series import Series, select
from data_cache.dataset import Dataset

JHU_START = date(2020, 1, 22)


@dataclass(frozen=True)
class Check:
    """`ours` is None where the model declines, and `remark` explains any known difference."""

    quantity: str
    published: float
    ours: float | None
    remark: str = ""


@dataclass(frozen=True)
class Study:
    """What a paper found in one region, from the reports up to `as_of`.

    `checks` takes that series, and whether its source goes on and so may hold later revisions.
    """

    region: str
    as_of: date
    checks: Callable[[Series, bool], list[Check]]

    def run(self, dataset: Dataset) -> list[Check]:
        if dataset.start != JHU_START or dataset.end < self.as_of:
            raise InputError(f"They need counts that start on {JHU_START} and reach {self.as_of}.")
        series = select(dataset.until(self.as_of), self.region)
        return self.checks(series, dataset.end > self.as_of)


@dataclass(frozen=True)
class Paper:
    """`checks` need no data but what is built in."""

    name: str
    checks: Callable[[], list[Check]] = list
    studies: tuple[Study, ...] = ()
