"""Which cells of a table hold the counts of cases, deaths and recoveries."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from data_cache.places import identify
from data_cache.reader import vocabulary as terms
from data_cache.reader.measures import (
    Measure,
    is_amount,
    is_other_measure,
    likeliest,
    measure_of,
    qualifiers,
)
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.place_columns import place_size
from data_cache.reader.report import Journal, Shape
from data_cache.reader.table import Column, Mask, Table
from data_cache.reader.text import listed, quoted, words
from data_cache.reader.timeline import Timeline, holds_compact_dates, is_calendar_name

MEASURES: tuple[Measure, ...] = ("cases", "deaths", "recovered")

_MAX_INDICATORS = 60


@dataclass(frozen=True)
class Source:
    """One measure: its `columns`, in the `rows` that an indicator column gives to it.

    `title` is all that the file says of it, and `regions` name the columns if they are regions.
    """

    columns: tuple[Column, ...]
    title: str
    regions: tuple[str, ...] = ()
    rows: Mask | None = None


@dataclass(frozen=True)
class Layout:
    shape: Shape
    sources: dict[Measure, Source]
    indicator: Column | None = None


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
        numeric = [column for column in rest if _may_hold_counts(column)]
        if chosen:
            column = table.named(chosen, "cases_column")
            sources = _by_name(numeric, journal, column)
        elif region is None and (sources := _by_region(numeric, journal)):
            shape = "wide by region"
        else:
            sources = _by_name(numeric, journal, None)
    if not indicator or (
        shape == "long" and measure_of(sources["cases"].title) and len(sources) > 1
    ):
        return Layout(shape, sources)

    names, codes = indicator.labels
    every = sources["cases"]
    journal.notes.append(
        f"Cases are the rows in which {quoted(indicator.name)} is {quoted(labels['cases'])}."
    )
    sources = {
        measure: Source(
            every.columns, f"{every.title} {label}", every.regions, codes == names.index(label)
        )
        for measure, label in labels.items()
    }
    return Layout(shape, sources, indicator)


def _may_hold_counts(column: Column) -> bool:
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


def find_indicator(
    columns: Sequence[Column], options: ReadOptions
) -> tuple[Column | None, dict[Measure, str]]:
    """A column whose cells say what each row counts, and its cell for each measure."""
    for column in sorted(columns, key=lambda column: not terms.INDICATORS.within(column.name)):
        if column.kind != "text" or len(column.distinct[0]) > _MAX_INDICATORS:
            continue
        if terms.REMARKS.within(column.name) or place_size(column) not in (None, 2):
            continue
        names, codes = column.labels
        uses = dict(zip(names, np.bincount(codes).tolist(), strict=True))
        found = {m: [name for name in names if measure_of(name) == m] for m in MEASURES}
        labels = {m: likeliest(found[m], uses)[0] for m in MEASURES if found[m]}
        if options.cases_column in names:
            return column, labels | {"cases": options.cases_column or ""}
        if "cases" not in labels or uses[labels["cases"]] < 0.01 * len(codes):
            continue
        others = len(labels) > 1 or any(map(is_other_measure, names))
        # "Imported cases" and "local cases" are parts to add up, not rivals to choose between.
        if others or terms.INDICATORS.within(column.name) or not qualifiers(labels["cases"]):
            return column, labels
    return None, {}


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
    if len(best) == 1 or (best and len({tuple(qualifiers(name)) for name in best}) == 1):
        return columns[best[0]]
    unknown = [name for name in columns if _is_unknown(name) and not terms.CODES.within(name)]
    if not best and len(unknown) == 1:
        journal.notes.append(f"{quoted(unknown[0])} is the only column that can hold the cases.")
        return columns[unknown[0]]
    if best or unknown:
        problem = f"Any of {listed(best or unknown)} may hold the cases."
    elif rates := [name for name in columns if terms.NOT_COUNTS.within(name)]:
        problem = (
            f"The values in {listed(rates, 3)} are rates or smoothed averages, not counts of "
            "cases. Download the plain counts."
        )
    elif columns:
        problem = f"None of {listed(list(columns))} is a count of new or total cases."
    else:
        problem = "No column holds counts of cases. A list of single cases must be counted by date."
    raise ReadError(f"{problem} To choose a column, set --cases-column.", "cases_column")


def _is_unknown(name: str) -> bool:
    bound = terms.BOUNDS.within(name) and not terms.other_words(name, terms.BOUNDS, terms.CASES)
    return not (measure_of(name) or is_other_measure(name) or bound)


def _by_region(numeric: list[Column], journal: Journal) -> dict[Measure, Source]:
    """Regions as columns: `Guinea, Liberia`, or `Cases_Guinea, Cases_Liberia, Deaths_Guinea`."""
    of_cases = [column for column in numeric if measure_of(column.name) == "cases"]
    if len(of_cases) > 1 and (sources := _with_measure_in_name(numeric)):
        return sources
    places = [
        column
        for column in numeric
        if re.fullmatch("[A-Z]{2}", column.name)
        or (_is_unknown(column.name) and not is_amount(column.name))
    ]
    totals = of_cases or [column for column in numeric if is_amount(column.name)]
    total = next((c for c in totals if len(places) > 1 and _adds_up(places, c)), None)
    countries = sum(identify(column.name).kind == "country" for column in places[:50])
    if len(places) < 2 or (totals and not total and len(places) < 8 and countries < 2):
        return {}
    if of_cases and not total and countries < len(places[:50]) / 2:
        return {}
    columns = [*places, *([total] if total else [])]
    if ignored := [column.name for column in numeric if column not in set(columns)]:
        journal.notes.append(f"Not taken for regions: {listed(ignored)}.")
    names = ["Total" if column is total else column.name for column in columns]
    return {"cases": Source(tuple(columns), total.name if total else "", tuple(names))}


def _with_measure_in_name(numeric: list[Column]) -> dict[Measure, Source]:
    sources: dict[Measure, Source] = {}
    for measure in MEASURES:
        # The same words must surround every region, so new and total counts are never mixed.
        families: dict[str, dict[str, Column]] = {}
        for column in numeric:
            if measure_of(column.name) == measure:
                if not (own := qualifiers(column.name)):
                    if measure == "cases":
                        return {}
                    continue
                title = " ".join(word for word in words(column.name) if word not in own)
                # A header typed by hand may say `Case` for one region and `Cases` for the rest.
                title = next((t for t in families if t.rstrip("s") == title.rstrip("s")), title)
                pieces = re.findall(r"[^\W_]+", column.name)
                name = " ".join(piece for piece in pieces if set(words(piece)) & set(own))
                families.setdefault(title, {})[name or column.name] = column
        sizes = {title: len(family) for title, family in families.items() if len(family) > 1}
        for title in likeliest(list(sizes), sizes)[:1]:
            sources[measure] = Source(tuple(families[title].values()), title, (*families[title],))
    return sources if "cases" in sources else {}


def _adds_up(parts: list[Column], total: Column) -> bool:
    try:
        values = np.nan_to_num(parse_numbers([total, *parts], None, tuple).values)
    except ReadError:
        return False
    whole, summed = values[:, 0], values[:, 1:].sum(axis=1)
    close = np.abs(whole - summed)[whole > 0] <= 0.05 * whole[whole > 0]
    return len(close) > 0 and close.mean() >= 0.8
