"""The nowcast as a table of quantiles, in the layout of the German nowcast hub."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analysis.nowcast.completion import estimated, newest_release
from analysis.nowcast.periods import last_day_of, period_of
from analysis.nowcast.totals import eventual_totals
from data_cache.dataset import Dataset
from models.arrays import Floats
from models.nowcast.triangle import window_of

LEVELS = np.array([0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975])
DAYS_BACK = 28


def nowcast_table(dataset: Dataset, rows: Sequence[int], history: bool = False) -> pd.DataFrame:
    """Quantiles of the eventual seven-day total that ends on each of the last 29 dates.

    `as_of` is the day of the newest release of the cut dataset, or with `history` of each release.
    A weekly or monthly series has its own periods' totals, and always at least its newest.
    """
    picked = np.array(rows, np.intp)
    parts = [_release(dataset, day, totals, picked) for day, totals in _releases(dataset, history)]
    place, as_of, day, reported, values = (
        np.concatenate(each) for each in zip(*parts, strict=True)
    )
    order = np.argsort(place, kind="stable")
    names = np.array([(each.name, each.source_name) for each in dataset.regions], object)[picked]
    dates = (np.datetime64(dataset.start) + np.arange(dataset.days)).astype(str).astype(object)
    each = np.repeat(order, len(LEVELS))
    return pd.DataFrame(
        {
            "region": names[place[each], 0],
            "source_name": names[place[each], 1],
            "as_of": dates[as_of[each]],
            "date": dates[day[each]],
            "reported": reported[each],
            "level": np.tile(LEVELS, len(order)),
            "value": values[order].ravel(),
        }
    )


def _releases(dataset: Dataset, history: bool) -> Iterator[tuple[int, Floats]]:
    """Days of publication, with the cumulative counts known on each."""
    if history and dataset.releases and newest_release(dataset) >= 0:
        for day, totals in dataset.releases.vintages(dataset.totals.shape):
            if day >= 0:
                yield day, totals[:, : day + 1]
    else:
        day = max(newest_release(dataset), 0)
        yield day, dataset.totals[:, : day + 1]


def _release(
    dataset: Dataset, day: int, totals: Floats, rows: NDArray[Any]
) -> tuple[NDArray[Any], ...]:
    """For each total: its place in `rows`, the two days, what is reported, and the quantiles."""
    newest = np.flatnonzero(~np.isnan(totals).all(axis=0)).max(initial=0)
    days = last_day_of(dataset, period_of(dataset, newest) - np.arange(DAYS_BACK + 1))
    days = days[: max(1, int((days >= day - DAYS_BACK).sum()))]
    width = window_of(dataset.subject.period_days)
    found = eventual_totals(totals, estimated(dataset, day, totals), days, width, LEVELS)
    reported, quantiles = found.reported[rows, ::-1], found.quantiles[rows, ::-1]
    place, column = np.nonzero(~np.isnan(reported))
    values = quantiles[place, column].round(6 if dataset.subject.is_rate else 2)
    return place, np.full(len(place), day), days[::-1][column], reported[place, column], values
