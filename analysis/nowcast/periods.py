"""Days, weeks, months and years as consecutive numbers, the same whenever a dataset starts."""

import numpy as np
from numpy.typing import ArrayLike

from data_cache.dataset import Dataset
from models.arrays import Ints

_UNITS = {"monthly": "datetime64[M]", "yearly": "datetime64[Y]"}
# Day 0 of numpy's calendar is a Thursday.
_FIRST_WEEKDAY = 3


def period_of(dataset: Dataset, days: ArrayLike) -> Ints:
    """The period in which each of the dataset's days lies."""
    dates = np.datetime64(dataset.start) + np.asarray(days, np.intp)
    if unit := _UNITS.get(dataset.subject.cadence):
        return np.asarray(dates.astype(unit).astype(np.intp))
    length = dataset.subject.period_days
    return np.asarray((dates.astype(np.intp) - _first_end(dataset) + length - 1) // length)


def last_day_of(dataset: Dataset, periods: Ints) -> Ints:
    """The dataset's day on which each period's count stands."""
    if unit := _UNITS.get(dataset.subject.cadence):
        dates = (periods + 1).astype(unit).astype("datetime64[D]").astype(np.intp) - 1
    else:
        dates = periods * dataset.subject.period_days + _first_end(dataset)
    return np.asarray(dates - np.datetime64(dataset.start).astype(np.intp))


def _first_end(dataset: Dataset) -> int:
    weekday = dataset.subject.week_ends_on
    return 0 if weekday is None else (weekday - _FIRST_WEEKDAY) % dataset.subject.period_days
