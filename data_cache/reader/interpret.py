"""A table, as a dataset and the report of how it was read."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from data_cache.dataset import Dataset
from data_cache.reader.assembly import cadence_of
from data_cache.reader.extraction import Extract, extract
from data_cache.reader.filters import choices, picked
from data_cache.reader.late.incomplete import incomplete_days
from data_cache.reader.line_lists.cases import count_cases
from data_cache.reader.measures import Measure, measure_of
from data_cache.reader.options import ReadError, ReadOptions, RowChoice
from data_cache.reader.place_columns import find_population_column
from data_cache.reader.plan import Plan, plan_table
from data_cache.reader.regions import describe_regions, describing_columns
from data_cache.reader.report import Journal, Reading
from data_cache.reader.subject import subject_of
from data_cache.reader.table import Table
from data_cache.reader.tabulation import Tabulation, tabulate
from data_cache.reader.text import quoted
from data_cache.subject import Subject
from data_cache.subject.cadence import with_cadence


@dataclass(frozen=True)
class Origin:
    """Where a table came from, and whether it is `to_keep` on a server."""

    file_name: str
    key: str
    sheet: str | None
    sheets: tuple[str, ...]
    encoding: str | None = None
    separator: str | None = None
    to_keep: bool = False


def interpret(
    table: Table, origin: Origin, options: ReadOptions, journal: Journal
) -> tuple[Dataset, Reading]:
    """Raises ReadError, with the choices that `--where` has."""
    offered: tuple[RowChoice, ...] = ()
    try:
        rows, picks = picked(table, options.where, journal)
        offered = choices(table, picks)
        if table.weights is None:
            plan = plan_table(rows, options, journal)
            cases = extract(plan, plan.layout.sources["cases"], journal)
        else:
            plan, cases = count_cases(rows, options, journal)
        dataset, reading = _read(plan, cases, origin, journal)
    except ReadError as error:
        error.choices = offered or choices(table, {})
        raise
    if indicator := plan.layout.indicator:
        offered = choices(table, {indicator.name: plan.layout.labels} | picks)
    return dataset, replace(reading, rows=journal.rows_on(table.lines), choices=offered)


def _read(plan: Plan, cases: Extract, origin: Origin, journal: Journal) -> tuple[Dataset, Reading]:
    counts = tabulate(plan, cases, journal)
    population = find_population_column(plan.spare_columns())
    names = {number: cases.names[number] or "All" for number in counts.numbers}
    dataset = Dataset(
        key=origin.key,
        start=date.fromordinal(counts.start),
        title=origin.file_name,
        regions=describe_regions(plan, cases.rows, names, population, counts.totals["cases"]),
        totals=counts.totals["cases"],
        deaths=counts.totals.get("deaths"),
        recovered=counts.totals.get("recovered"),
        summed=counts.counting == "daily",
        subject=_subject(plan, cases, counts, journal),
        releases=counts.releases["cases"],
        death_releases=counts.releases.get("deaths"),
    )

    def column_of(measure: Measure) -> str | None:
        used = plan.layout.shape == "long" and measure in counts.totals and not line_list
        return plan.layout.sources[measure].columns[0].name if used else None

    cadence = dataset.subject.cadence
    indicator, line_list = plan.layout.indicator, plan.table.weights is not None
    named = measure_of(origin.sheet or origin.file_name)
    if plan.layout.shape != "long" and named in ("deaths", "recovered"):
        journal.notes.append("The name suggests that these are not cases, but they are taken so.")
    if plan.publication and dataset.releases:
        published = dataset.releases.published
        journal.notes.append(
            f"{quoted(plan.publication.column.name)} gives {len(published):,} releases, from "
            f"{dataset.date_of(published[0])} to {dataset.date_of(published[-1])}. Each date shows "
            "what was known by then."
        )
    used = {population, *describing_columns(plan, cases.rows), *cases.rows.told_apart_by}
    unused = [c.name for c in plan.spare_columns() if c.kind == "number" and c not in used]
    return dataset, Reading(
        file_name=origin.file_name,
        layout=plan.layout.shape,
        encoding=origin.encoding,
        separator=origin.separator,
        sheet=origin.sheet,
        sheets=origin.sheets,
        columns=plan.table.names,
        date_column=plan.timeline.name,
        region_column=plan.region.name if plan.region else None,
        cases_column=column_of("cases"),
        deaths_column=column_of("deaths"),
        recovered_column=column_of("recovered"),
        population_column=population.name if population else None,
        counts="rows" if line_list else plan.options.counts or counts.counting,
        counts_reason=counts.reason,
        date_order=plan.timeline.order,
        decimal=cases.mark,
        cadence=cadence_of(dataset.totals) if cadence == "daily" else cadence,
        regions=len(dataset.regions),
        start=dataset.start,
        end=date.fromordinal(int(cases.reports.day.max())),
        rows=len(plan.table.lines),
        left_out=tuple(journal.left_out),
        notes=(*plan.timeline.notes, *journal.notes),
        indicators=tuple(filter(None, indicator.names)) if indicator else (),
        line_list=line_list,
        unused_columns=() if line_list else tuple(unused),
        release_column=plan.publication.column.name if plan.publication else None,
    )


def _subject(plan: Plan, cases: Extract, counts: Tabulation, journal: Journal) -> Subject:
    incomplete = plan.options.incomplete_days
    if incomplete is None and plan.flag and not plan.timeline.in_header:
        column, marked = plan.flag
        incomplete = incomplete_days(column, marked[cases.rows.at], cases.rows.day, journal)
    subject = replace(subject_of(plan), incomplete_days=incomplete or 0)
    start = date.fromordinal(counts.start)
    subject = with_cadence(subject, counts.totals["cases"], start)
    if subject.cadence != "daily" or plan.table.weights is not None:
        return subject
    # Where most counts are withheld or omitted, the file's dates still show its step.
    dated = np.isin(np.arange(counts.totals["cases"].shape[1]) + counts.start, plan.timeline.days)
    return with_cadence(subject, np.where(dated, 0.0, np.nan)[None], start)
