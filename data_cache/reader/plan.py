"""The role of each column of a table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from data_cache.reader.dates import NO_DATE
from data_cache.reader.layout import Layout, find_indicator, find_layout
from data_cache.reader.options import ReadOptions
from data_cache.reader.place_columns import find_region_column
from data_cache.reader.report import Journal
from data_cache.reader.table import Column, Table
from data_cache.reader.timeline import Timeline, find_timeline

_NEIGHBOURS = 30


@dataclass(frozen=True)
class Plan:
    table: Table
    timeline: Timeline
    region: Column | None
    layout: Layout
    options: ReadOptions

    def spare_columns(self) -> list[Column]:
        used = {self.region, self.layout.indicator, *self.timeline.columns}
        used.update(column for source in self.layout.sources.values() for column in source.columns)
        return [column for column in self.table.columns if column not in used]

    def neighbours(self) -> Iterator[str]:
        for column in self.spare_columns()[:_NEIGHBOURS]:
            yield from column.sample if column.kind == "number" else ()


def plan_table(table: Table, options: ReadOptions, journal: Journal) -> Plan:
    timeline = find_timeline(table, options)
    region = _region_column(table, timeline, options)
    layout = find_layout(table, timeline, region, options, journal)
    return Plan(table, timeline, region, layout, options)


def _region_column(table: Table, timeline: Timeline, options: ReadOptions) -> Column | None:
    if options.region_column:
        return table.named(options.region_column, "region_column")
    rows, repeats = np.ones(len(table.lines), bool), True
    if not timeline.in_header:
        rows = timeline.days != NO_DATE
        repeats = len(np.unique(timeline.days[rows])) < 0.9 * rows.sum()
    dates = set(timeline.columns)
    others = [column for column in table.columns if column not in dates]
    indicator, _ = find_indicator(others, options)
    return find_region_column([c for c in others if c is not indicator], rows, repeats)
