"""A table, as a dataset and the report of how it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from data_cache.dataset import Counts, Dataset
from data_cache.reader import limits
from data_cache.reader.assembly import (
    Reports,
    cadence_of,
    carried,
    omitted_zeros,
    totals_table,
    without_repeats,
)
from data_cache.reader.counting import (
    decide_counting,
    is_neutral,
    note_restarts,
    note_thin_evidence,
    refuse_rolling_sums,
    refuse_totals_beside_new_deaths,
)
from data_cache.reader.extraction import extract
from data_cache.reader.layout import Source
from data_cache.reader.measures import Measure, measure_of, stated_counting
from data_cache.reader.options import Counting, ReadError, ReadOptions
from data_cache.reader.place_columns import find_population_column
from data_cache.reader.plan import Plan, plan_table
from data_cache.reader.regions import describe_regions
from data_cache.reader.report import Journal, Reading
from data_cache.reader.table import Table
from data_cache.reader.text import quoted
from data_cache.reader.vocabulary import TOTALLED

# More new counts than this do not keep rising by chance.
_MOST_DOUBTED_REPORTS = 200


@dataclass(frozen=True)
class Origin:
    """Where a table came from."""

    file_name: str
    key: str
    sheet: str | None
    sheets: tuple[str, ...]
    encoding: str | None = None
    separator: str | None = None


def interpret(
    table: Table, origin: Origin, options: ReadOptions, journal: Journal
) -> tuple[Dataset, Reading]:
    plan = plan_table(table, options, journal)
    sources = plan.layout.sources
    cases = extract(plan, sources["cases"], journal)
    counting, reason = options.counts, "you said so"
    if counting is None:
        counting, reason = decide_counting(sources["cases"].title, cases.reports)
    reports = without_repeats(cases.reports, counting, options.counts is not None, journal)

    present = np.flatnonzero(np.bincount(reports.region)).tolist()
    limits.REGIONS.check(len(present))
    present.sort(key=lambda number: cases.names[number].casefold())
    start, end = int(reports.day.min()), int(reports.day.max())
    limits.DAYS.check(end - start)
    shape = (len(present), end - start + 1)
    limits.REGION_DAYS.check(shape[0] * shape[1])

    order = {cases.names[number]: row for row, number in enumerate(present)}
    totals = totals_table(_renumbered(reports, cases.names, order), counting, shape, start)
    if counting == "daily" and plan.layout.shape == "long":
        zeros = omitted_zeros(reports, totals, start, cases.first_blank)
        if zeros.any():
            totals = np.where(zeros, carried(totals), totals)
            journal.notes.append(
                "The file omits rows of zero cases, so a missing day after a small count is 0."
            )
    if counting == "cumulative":
        note_restarts(reports, journal)
        if options.counts is None and is_neutral(sources["cases"].title):
            _doubt_totals(plan, reports, journal)
    elif options.counts is None and cadence_of(totals) == "daily":
        refuse_rolling_sums(sources["cases"].title)
    extras = {
        measure: _beside(plan, source, counting, order, shape, start, journal)
        for measure, source in sources.items()
        if measure != "cases"
    }

    population = find_population_column(plan.spare_columns())
    names = {number: cases.names[number] or "All" for number in present}
    dataset = Dataset(
        key=origin.key,
        start=date.fromordinal(start),
        title=origin.file_name,
        regions=describe_regions(plan, cases.rows, names, population),
        totals=totals,
        deaths=extras.get("deaths"),
        recovered=extras.get("recovered"),
        summed=counting == "daily",
    )

    def column_of(measure: Measure) -> str | None:
        used = plan.layout.shape == "long" and (
            measure == "cases" or extras.get(measure) is not None
        )
        return sources[measure].columns[0].name if used else None

    indicator = plan.layout.indicator
    named = measure_of(origin.sheet or origin.file_name)
    if plan.layout.shape != "long" and named in ("deaths", "recovered"):
        journal.notes.append("The name suggests that these are not cases, but they are taken so.")
    return dataset, Reading(
        file_name=origin.file_name,
        layout=plan.layout.shape,
        encoding=origin.encoding,
        separator=origin.separator,
        sheet=origin.sheet,
        sheets=origin.sheets,
        columns=table.names,
        date_column=plan.timeline.name,
        region_column=plan.region.name if plan.region else None,
        cases_column=column_of("cases"),
        deaths_column=column_of("deaths"),
        recovered_column=column_of("recovered"),
        population_column=population.name if population else None,
        counts=counting,
        counts_reason=reason,
        date_order=plan.timeline.order,
        decimal=cases.mark,
        cadence=cadence_of(totals),
        regions=len(present),
        start=dataset.start,
        end=dataset.end,
        rows=len(table.lines),
        left_out=tuple(journal.left_out),
        notes=tuple(journal.notes),
        indicators=tuple(filter(None, indicator.labels[0])) if indicator else (),
    )


def _doubt_totals(plan: Plan, cases: Reports, journal: Journal) -> None:
    """Counts that only their rise marks as totals may be the new cases of a young outbreak."""
    note_thin_evidence(cases, journal)
    deaths = plan.layout.sources.get("deaths")
    if deaths and is_neutral(deaths.title) and len(cases.day) <= _MOST_DOUBTED_REPORTS:
        try:
            witness = extract(plan, deaths, Journal()).reports
        except ReadError:
            return
        refuse_totals_beside_new_deaths(plan.layout.sources["cases"].title, witness)


def _renumbered(reports: Reports, names: Sequence[str], order: dict[str, int]) -> Reports:
    region = np.array([order.get(name, -1) for name in names], np.int32)[reports.region]
    return replace(reports, region=region)


def _beside(
    plan: Plan,
    source: Source,
    of_cases: Counting,
    order: dict[str, int],
    shape: tuple[int, int],
    start: int,
    journal: Journal,
) -> Counts | None:
    """Deaths or recoveries on the regions and days of the cases, or None if they cannot be read."""
    try:
        found = extract(plan, source, Journal())
        counting = _counting_beside(source, plan.layout.sources["cases"], of_cases, found.reports)
        reports = without_repeats(found.reports, counting, bool(plan.options.counts), Journal())
    except ReadError:
        journal.notes.append(f"{quoted(source.title)} could not be read, and is not used.")
        return None
    reports = _renumbered(reports, found.names, order)
    reports = reports.where((reports.region >= 0) & (reports.day < start + shape[1]))
    # What was reported before the first case is part of the first day's total.
    reports = replace(reports, day=np.maximum(reports.day, start))
    return totals_table(reports, counting, shape, start) if len(reports.day) else None


def _counting_beside(
    source: Source, cases: Source, of_cases: Counting, reports: Reports
) -> Counting:
    """Columns that are named alike count alike. Deaths are often too few to show their own kind."""
    if stated := stated_counting(source.title):
        return stated
    if stated_counting(cases.title) is None and TOTALLED.within(source.title) == TOTALLED.within(
        cases.title
    ):
        return of_cases
    try:
        return decide_counting(source.title, reports)[0]
    except ReadError:
        return of_cases
