"""A column whose cells say what each row counts."""

from collections.abc import Sequence

import numpy as np

from data_cache.reader import vocabulary as terms
from data_cache.reader.filters import MAX_VALUES
from data_cache.reader.measures import (
    Measure,
    is_admissions,
    is_other_measure,
    is_rate,
    likeliest,
    measure_of,
    qualifiers,
)
from data_cache.reader.options import ReadOptions
from data_cache.reader.place_columns import place_size
from data_cache.reader.rows import groups
from data_cache.reader.table import Column, Indices

MEASURES: tuple[Measure, ...] = ("cases", "deaths", "recovered")

# Where one label hands over to another, a date or two may have both.
_OVERLAP_SHARE = 0.02


def find_indicator(
    columns: Sequence[Column], options: ReadOptions
) -> tuple[Column | None, dict[Measure, str]]:
    """A column whose cells say what each row counts, and its cell for each measure."""
    for column in sorted(columns, key=lambda column: not terms.INDICATORS.within(column.name)):
        if column.kind != "text" or len(column.distinct[0]) > MAX_VALUES:
            continue
        if terms.REMARKS.within(column.name) or place_size(column) not in (None, 2):
            continue
        names, codes = column.labels
        uses = dict(zip(names, np.bincount(codes).tolist(), strict=True))
        found = {m: [name for name in names if measure_of(name) == m] for m in MEASURES}
        named = terms.INDICATORS.within(column.name)
        if options.counts == "rate" and any(map(is_rate, names)):
            found = {"cases": list(filter(is_rate, names))}
        elif not found["cases"] and (named or found["deaths"]):
            found["cases"] = _in_place_of_cases(names, named)
        labels = {m: likeliest(among, uses)[0] for m, among in found.items() if among}
        # "Imported cases" and "local cases" are parts to add up, not rivals to choose between.
        rivals = named or len(labels) > 1 or any(map(is_other_measure, names))
        if options.cases_column in names:
            labels["cases"] = options.cases_column or ""
        elif "cases" not in labels or (not rivals and qualifiers(labels["cases"])):
            continue
        if not (named or options.cases_column) and uses[labels["cases"]] < 0.01 * len(codes):
            continue
        return column, {m: n for m, n in labels.items() if m == "cases" or n != labels["cases"]}
    return None, {}


def _in_place_of_cases(names: list[str], named: bool) -> list[str]:
    """Admissions, or else the one label of an indicator that may be a count."""
    counts = [name for name in names if not (is_other_measure(name) or measure_of(name))]
    only = names if len(names) == 1 else counts if len(counts) == 1 else []
    return list(filter(is_admissions, names)) or (only if named else [])


def taking_turns(indicator: Column, label: str, slots: Indices) -> list[str]:
    """`label`, and with it the other names for cases if they keep to other places or dates."""
    names, codes = indicator.labels
    alike = [
        name == label or not (is_other_measure(name) or measure_of(name) in MEASURES[1:])
        for name in names
    ]
    rows = np.array(alike)[codes]
    taken = groups(slots[rows]).max() + 1
    overlaps = groups(slots[rows], codes[rows]).max() + 1 - taken
    others = int((codes[rows] != names.index(label)).sum())
    if measure_of(label) != "cases" or overlaps > _OVERLAP_SHARE * min(taken, 10 * others):
        return [label]
    return [name for name, fits in zip(names, alike, strict=True) if fits]
