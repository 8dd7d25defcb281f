"""The role of each column of a table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from data_cache.reader.dates import NO_DATE
from data_cache.reader.indicators import find_indicator
from data_cache.reader.late.incomplete import find_flag
from data_cache.reader.late.publication import Publication, find_publication, publication_columns
from data_cache.reader.layout import Layout, find_layout, may_hold_counts
from data_cache.reader.measures import is_amount, is_unknown
from data_cache.reader.options import ReadOptions
from data_cache.reader.place_columns import find_region_column
from data_cache.reader.report import Journal
from data_cache.reader.rows import groups
from data_cache.reader.table import Column, Indices, Mask, Table
from data_cache.reader.timeline import Timeline, find_timeline
from data_cache.reader.vocabulary import BREAKDOWNS

# As `--region-column`, this adds all places up.
NO_REGION = "none"

_NEIGHBOURS = 30


@dataclass(frozen=True)
class Plan:
    table: Table
    timeline: Timeline
    region: Column | None
    layout: Layout
    options: ReadOptions
    publication: Publication | None = None
    # A column that marks incomplete counts, and the rows that it marks.
    flag: tuple[Column, Mask] | None = None

    def spare_columns(self) -> list[Column]:
        used = {
            self.region,
            self.layout.indicator,
            self.timeline.start_column,
            *self.timeline.columns,
        }
        used |= {self.publication.column} if self.publication else set()
        used |= {self.flag[0]} if self.flag else set()
        used.update(column for source in self.layout.sources.values() for column in source.columns)
        return [column for column in self.table.columns if column not in used]

    def neighbours(self) -> Iterator[str]:
        for column in self.spare_columns()[:_NEIGHBOURS]:
            yield from column.sample if column.kind == "number" else ()


def plan_table(table: Table, options: ReadOptions, journal: Journal) -> Plan:
    timeline = find_timeline(table, options)
    flag = find_flag(table.without(set(timeline.columns)))
    aside = [*publication_columns(table, timeline, options), *(flag[:1] if flag else ())]
    aside += [timeline.start_column] if timeline.start_column else []
    asked = (options.region_column, options.cases_column)
    rest = table.without({column for column in aside if column.name not in asked})
    region = _region_column(rest, timeline, options)
    layout = find_layout(rest, timeline, region, options, journal)
    cases = layout.sources["cases"]
    timeline, publication = find_publication(table, timeline, region, cases, options)
    return Plan(table, timeline, region, layout, options, publication, flag)


def asked_region(table: Table, options: ReadOptions) -> Column | None:
    """The column that `--region-column` names, if it names one."""
    name = options.region_column
    if not name or (name.casefold() == NO_REGION and name not in table.names):
        return None
    return table.named(name, "region_column")


def _region_column(table: Table, timeline: Timeline, options: ReadOptions) -> Column | None:
    if options.region_column:
        return asked_region(table, options)
    rows, repeats = np.ones(len(table.lines), bool), True
    if not timeline.in_header:
        rows = timeline.days != NO_DATE
        repeats = len(np.unique(timeline.days[rows])) < 0.9 * rows.sum()
    dates = set(timeline.columns)
    others = [column for column in table.columns if column not in dates]
    indicator, _ = find_indicator(others, options)
    found = find_region_column([c for c in others if c is not indicator], rows, repeats)
    labelled = any(c.kind == "text" and len(set(c.sample)) > 1 for c in others[:_NEIGHBOURS])
    if found or timeline.in_header or not repeats or labelled:
        return found
    return next((c for c in others[:_NEIGHBOURS] if _numbers_regions(c, timeline.days, rows)), None)


def _numbers_regions(column: Column, days: Indices, rows: Mask) -> bool:
    """Whether its numbers are codes: each date has each of them, once."""
    if not may_hold_counts(column) or not is_unknown(column.name) or is_amount(column.name):
        return False
    if BREAKDOWNS.within(column.name) or len(column.distinct[0]) > rows.sum() / 3:
        return False
    day, code = groups(days[rows]), groups(column.distinct[1][rows])
    full = len(day) >= 0.9 * (day.max() + 1) * (code.max() + 1)
    return bool(full and groups(day, code).max() + 1 == len(day))
