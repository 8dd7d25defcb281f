"""A dataset with a method for each of the command's tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import pandas as pd

from analysis import tables
from analysis.forecast.backtest_table import backtest_table
from analysis.parameter_kinds import Query
from analysis.subject import words
from data_cache.dataset import Dataset
from hitwatch.arguments import DateLike, Regions, log, names_of, query_of, with_dates
from hitwatch.shadowing import check_not_hidden

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Model = Literal["default", "baseline", "hit", "recurrence"]
Panel = Literal["total_rate", "holders", "daily_rate", "forecast", "isps"]


@dataclass(frozen=True, repr=False)
class Data:
    """What `hitwatch.load` returns. `notes` say how a file was read.

    Each table has the command's columns, with dates as datetimes, and takes its flags as keywords.
    `region` is a name or code, or a list of them; by default all. `as_of` uses no later report.
    A keyword left at None has the command's default, which for `delta` is the disease's.
    """

    dataset: Dataset
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        dataset, said = self.dataset, words(self.dataset.subject)
        regions = f"{len(dataset.regions):,} region{'s' * (len(dataset.regions) != 1)}"
        return (
            f"<{dataset.title}: {said.cadence} {said.topic}, {regions}, "
            f"{dataset.start} to {dataset.end}>"
        )

    def regions(self, region: Regions = None, *, as_of: DateLike = None) -> pd.DataFrame:
        """The regions, with their codes and populations."""
        return self._table(tables.REGIONS, region, as_of=as_of)

    def cases(self, region: Regions = None, *, as_of: DateLike = None) -> pd.DataFrame:
        """Reported and adjusted counts, with each change explained."""
        return self._table(tables.CASES, region, as_of=as_of)

    def indicators(
        self,
        region: Regions = None,
        *,
        as_of: DateLike = None,
        delta: int | None = None,
        raw: bool = False,
    ) -> pd.DataFrame:
        """H, I, γ and Γ, by the day that they describe."""
        return self._table(tables.INDICATORS, region, as_of=as_of, delta=delta, raw=raw)

    def rt(
        self,
        region: Regions = None,
        *,
        as_of: DateLike = None,
        raw: bool = False,
        duration: int | None = None,
        serial_mean: float | None = None,
        serial_sd: float | None = None,
    ) -> pd.DataFrame:
        """Reproduction numbers and the daily growth rate."""
        serial = {"serial_mean": serial_mean, "serial_sd": serial_sd}
        return self._table(tables.RT, region, as_of=as_of, raw=raw, duration=duration, **serial)

    def status(
        self,
        region: Regions = None,
        *,
        as_of: DateLike = None,
        delta: int | None = None,
        threshold: float | None = None,
        history: bool = False,
    ) -> pd.DataFrame:
        """Each region's status, or with `history` each day's as it was known on that day."""
        return self._table(
            tables.STATUS, region, as_of=as_of, delta=delta, threshold=threshold, history=history
        )

    def crossings(
        self,
        region: Regions = None,
        *,
        as_of: DateLike = None,
        delta: int | None = None,
        threshold: float | None = None,
    ) -> pd.DataFrame:
        """The days on which alerts started and ended."""
        return self._table(tables.CROSSINGS, region, as_of=as_of, delta=delta, threshold=threshold)

    def nowcast(
        self, region: Regions = None, *, as_of: DateLike = None, history: bool = False
    ) -> pd.DataFrame:
        """Quantiles of what recent totals will become, or with `history` as of each release."""
        return self._table(tables.NOWCAST, region, as_of=as_of, history=history)

    def forecast(
        self,
        region: Regions = None,
        *,
        as_of: DateLike = None,
        model: Model = "default",
        format: Literal["hub", "hubverse"] | None = None,
        target: str | None = None,
    ) -> pd.DataFrame:
        """Quantiles of the counts to come. `format` gives weekly totals in a hub's layout."""
        return self._table(
            tables.FORECAST, region, as_of=as_of, model=model, format=format, target=target
        )

    def backtest(
        self,
        region: Regions = None,
        *,
        as_of: DateLike = None,
        weeks: int | None = None,
        model: Model | Sequence[Model] | None = None,
    ) -> pd.DataFrame:
        """Scores of each model's past forecasts against the no-change baseline."""
        selection = self._select(region, query_of(as_of=as_of, weeks=weeks))
        return backtest_table(selection, names_of(model))

    def plot(
        self,
        region: str,
        panel: Panel = "total_rate",
        *,
        as_of: DateLike = None,
        span: Literal["3m", "6m", "1y", "all"] | None = None,
        raw: bool = False,
        delta: int | None = None,
        threshold: float | None = None,
        gamma: float | None = None,
        gamma_from: int | None = None,
        a: float | None = None,
        b: float | None = None,
        q: int | None = None,
        reveal: bool = False,
    ) -> "Figure":
        """One of the dashboard's five panels. The keywords are its sliders and switches."""
        check_not_hidden("layouts", "callbacks")
        from hitwatch.figures import panel_figure

        view = query_of(as_of=as_of, span=span, raw=raw, reveal=reveal, threshold=threshold)
        sliders = query_of(delta=delta, gamma=gamma, gamma_from=gamma_from, a=a, b=b, q=q)
        return panel_figure(self.dataset, region, panel, view | sliders)

    def _table(self, table: tables.Table, region: Regions, **flags: object) -> pd.DataFrame:
        query = query_of(**flags)
        build = table.builder(query.get("format", "csv"))
        selection = self._select(region, query)
        if table is not tables.REGIONS:
            selection.tell_caveats()
        return with_dates(build(selection))

    def _select(self, region: Regions, query: Query) -> tables.Selection:
        return tables.Selection.of(self.dataset, names_of(region), query, log.warning)
