"""Which cells of a table hold the counts of cases, deaths and recoveries."""

import re
from dataclasses import dataclass

import numpy as np

from data_cache.reader import vocabulary as terms
from data_cache.reader.dates import NO_DATE
from data_cache.reader.filters import flag_for
from data_cache.reader.indicators import MEASURES, find_indicator, taking_turns
from data_cache.reader.measures import (
    Measure,
    is_admissions,
    is_amount,
    is_other_measure,
    is_rate,
    is_unknown,
    likeliest,
    measure_of,
    qualifiers,
)
from data_cache.reader.options import NoCountsError, RateError, ReadError, ReadOptions
from data_cache.reader.region_columns import by_region
from data_cache.reader.report import Journal, Shape
from data_cache.reader.rows import groups
from data_cache.reader.source import Source
from data_cache.reader.table import Column, Table
from data_cache.reader.text import listed, quoted
from data_cache.reader.timeline import Timeline, holds_compact_dates, is_calendar_name


@dataclass(frozen=True)
class Layout:
    shape: Shape
    sources: dict[Measure, Source]
    indicator: Column | None = None
    labels: tuple[str, ...] = ()


def find_layout(
    table: Table, timeline: Timeline, region: Column | None, options: ReadOptions, journal: Journal
) -> Layout:
    taken = {*timeline.columns, region}
    rest = [column for column in table.columns if column not in taken]
    indicator, labels = find_indicator(rest, options)
    chosen = options.cases_column if options.cases_column not in labels.values() else None

    shape: Shape = "long"
    if timeline.in_header:
        shape, sources = "wide by date", {MEASURES[0]: Source(timeline.columns, "")}
    else:
        numeric = [column for column in rest if may_hold_counts(column)]
        if chosen:
            column = table.named(chosen, "cases_column")
            sources = _by_name(numeric, journal, column)
        elif options.counts == "rate" and (rate := _rate_column(numeric, region)):
            sources = {"cases": Source((rate,), rate.name)}
        elif region is None and (sources := by_region(numeric)):
            shape = "wide by region"
        else:
            sources = _by_name(numeric, journal, None)
    if not indicator or (
        shape == "long" and measure_of(sources["cases"].title) and len(sources) > 1
    ):
        return Layout(shape, sources)

    names, codes = indicator.labels
    every = sources["cases"]
    rows = {measure: codes == names.index(label) for measure, label in labels.items()}
    of_cases = [labels["cases"]]
    if options.cases_column not in names:
        places = region.labels[1] if region else np.zeros(len(codes), np.int64)
        slots = places if timeline.in_header else groups(places, timeline.days - NO_DATE)
        of_cases = taking_turns(indicator, labels["cases"], slots)
        rows["cases"] = np.isin(codes, [names.index(label) for label in of_cases])
    if len(of_cases) > 1:
        journal.notes.append(
            f"In {quoted(indicator.name)}, {listed(of_cases)} take turns, and are one series."
        )
    elif len(names) > 1:
        journal.notes.append(
            f"Cases are the rows in which {quoted(indicator.name)} is {quoted(labels['cases'])}."
        )
    if others := [name for name in names if name not in (*of_cases, *labels.values())]:
        journal.leave_out(
            f"{quoted(indicator.name)} is {listed(others)}",
            table.lines[~np.any(list(rows.values()), axis=0)],
            f"Read them with {flag_for(indicator, others[0])}.",
        )
    titles = dict(labels)
    if len(of_cases) > 1:
        titles["cases"] = ""
    sources = {
        measure: Source(
            every.columns, f"{every.title} {title}".strip(), every.regions, rows[measure]
        )
        for measure, title in titles.items()
    }
    return Layout(shape, sources, indicator, tuple(of_cases))


def may_hold_counts(column: Column) -> bool:
    """Whether a column has numbers that are no dates, codes, populations or row numbers."""
    if column.kind != "number":
        return column.kind == "text" and measure_of(column.name) == "cases" and _has_digits(column)
    if re.fullmatch("[A-Z]{2}", column.name) and column.name not in ("ID", "NR"):
        return True
    if holds_compact_dates(column):
        return False
    described = (terms.LATITUDE, terms.LONGITUDE, terms.CODES)
    if is_calendar_name(column.name) or any(t.is_all_of(column.name) for t in described):
        return False
    if terms.POPULATION.within(column.name) and not is_other_measure(column.name):
        return False
    unnamed = terms.INDEX.is_all_of(re.sub(r"\d+", "", column.name) or "x")
    return not (unnamed and (terms.CODES.within(column.name) or _numbers_rows(column)))


def _has_digits(column: Column) -> bool:
    return any(cell.isdecimal() for cell in column.sample)


def _numbers_rows(column: Column) -> bool:
    """Whether this is a data frame's index: all different, and with few numbers skipped."""
    numbers = [int(cell) for cell in column.sample if cell.isdecimal()]
    rows = int(column.filled.sum())
    unique = len(column.distinct[0]) >= 0.95 * rows
    return unique and (column.name == "column 1" or max(numbers, default=0) <= 1.1 * rows + 1)


def _by_name(
    numeric: list[Column], journal: Journal, cases: Column | None
) -> dict[Measure, Source]:
    columns = {column.name: column for column in numeric}
    filled = {column.name: int(column.filled.sum()) for column in numeric}
    sources: dict[Measure, Source] = {}
    for measure in MEASURES:
        best = likeliest([name for name in columns if measure_of(name) == measure], filled)
        if measure == "cases":
            cases = cases or _cases_column(best, columns, filled, journal)
            sources[measure] = Source((cases,), cases.name)
        elif best and not (len(best) > 1 and qualifiers(best[0])) and columns[best[0]] is not cases:
            sources[measure] = Source((columns[best[0]],), best[0])
    return sources


def _cases_column(
    best: list[str], columns: dict[str, Column], filled: dict[str, int], journal: Journal
) -> Column:
    amounts = likeliest([name for name in columns if is_amount(name)], filled)
    if amounts and (not best or qualifiers(best[0])):
        return columns[amounts[0]]
    bands = [n for n in columns if measure_of(n) == "cases" and "".join(qualifiers(n)).isdecimal()]
    if len(bands) > 1 and best[0] in bands:
        best = bands
    if len(best) == 1 or (best and len({tuple(qualifiers(name)) for name in best}) == 1):
        return columns[best[0]]
    admissions = likeliest(list(filter(is_admissions, columns)), filled)
    if not best and len(admissions) == 1:
        return columns[admissions[0]]
    unknown = [name for name in columns if is_unknown(name) and not terms.CODES.within(name)]
    if not best and len(unknown) == 1:
        journal.notes.append(f"{quoted(unknown[0])} is the only column that can hold the cases.")
        return columns[unknown[0]]
    if best or unknown:
        rivals = [*best, *(name for name in unknown if not best or terms.TOTALLED.within(name))]
        problem = f"Any of {listed(rivals)} may hold the cases. Choose one with --cases-column."
    elif rates := list(filter(is_rate, columns)):
        raise RateError(
            f"The values in {listed(rates, 3)} are rates or smoothed averages, not counts of "
            "cases.",
            "download the plain counts",
        )
    elif others := [name for name in columns if not terms.BREAKDOWNS.within(name)]:
        problem = (
            f"None of {listed(others)} is a count of new or total cases. To follow one all the "
            "same, name it with --cases-column."
        )
    else:
        raise NoCountsError(
            "No column holds counts of cases. If each row is one case, set --counts rows.", "counts"
        )
    raise ReadError(problem, "cases_column")


def _rate_column(numeric: list[Column], region: Column | None) -> Column | None:
    """The column that is named as a rate, or else the one with fractions. None if regions are."""
    named = [column for column in numeric if is_rate(column.name) and len(column.name) > 2]
    fractional = [c for c in numeric if any(re.search(r"[.,]\d*[1-9]", cell) for cell in c.sample)]
    rivals = {column.name: column for column in named or fractional}
    of_cases = [name for name in rivals if not terms.DEATHS.within(name)]
    best = [name for name in of_cases if terms.CASES.within(name)] or of_cases or list(rivals)
    if len(best) > 1 and (named or region):
        raise ReadError(
            f"Any of {listed(best)} may hold the rate. Choose one with --cases-column.",
            "cases_column",
        )
    return rivals[best[0]] if len(best) == 1 and (named or region or len(numeric) < 3) else None
