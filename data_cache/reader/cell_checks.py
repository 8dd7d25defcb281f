"""What the cells of a measure hold besides plain counts: withheld ones, slips and fractions."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from data_cache.dataset import Counts
from data_cache.reader import vocabulary
from data_cache.reader.layout import Source
from data_cache.reader.measures import stated_counting
from data_cache.reader.numbers import Numbers
from data_cache.reader.options import RateError, ReadError
from data_cache.reader.plan import Plan
from data_cache.reader.report import Journal
from data_cache.reader.table import Mask
from data_cache.reader.text import counted, listed, plain, quoted
from data_cache.reader.withheld import codes_for_unknown

# More faulty rows than this are a misunderstanding of the file, not slips in it.
FAULT_SHARE = 0.1
FAULTS_FORGIVEN = 3


def with_unknowns(
    plan: Plan, source: Source, numbers: Numbers, rows: Mask, journal: Journal
) -> Numbers:
    """With codes such as -99 as withheld counts, and a note on all that are withheld in `rows`."""
    cumulative = (plan.options.counts or stated_counting(source.title)) == "cumulative"
    values = numbers.values
    if codes := codes_for_unknown(values if rows.all() else values[rows], cumulative):
        coded = np.isin(values, codes)
        values[coded] = np.nan
        numbers = replace(numbers, withheld=numbers.withheld | coded)
    if (bounded := numbers.bounded & rows[:, None]).any():
        taken = [
            f"{quoted(cell)} as {numbers.ranges[cell]:g}" for cell in _spellings(source, bounded)
        ]
        journal.notes.append(
            f"Only a range is given in {counted(bounded.sum(), 'cell')}, and its middle is taken: "
            f"{', '.join(taken[:5])}{' and so on' if len(taken) > 5 else ''}."
        )
    if (withheld := numbers.withheld & rows[:, None]).any():
        journal.notes.append(
            f"The count is taken as unknown in {counted(withheld.sum(), 'cell')} with "
            f"{listed(_spellings(source, withheld))}. Totals lack those cases."
        )
    return numbers


def _spellings(source: Source, cells: Mask) -> list[str]:
    found: set[str] = set()
    for at in np.flatnonzero(cells.any(axis=0)):
        found.update(pc.unique(source.columns[at].cells.filter(cells[:, at])).to_pylist())
    return sorted(set(map(plain, found)))


def check_numbers(
    plan: Plan, source: Source, numbers: Numbers, rows: Mask, journal: Journal
) -> None:
    def example(cells: Mask) -> str:
        row, column = np.unravel_index(cells.argmax(), cells.shape)
        cell = source.columns[column]
        return (
            f"{quoted(cell.cell(int(row)))} in {quoted(cell.name)} on line {plan.table.lines[row]}"
        )

    unreadable = numbers.unreadable & rows[:, None]
    read = int((~np.isnan(numbers.values))[rows].sum())
    if "%" in "".join(_spellings(source, unreadable)[:5]) and unreadable.sum() > read:
        raise RateError(
            f"The values are percentages, not counts of cases: {example(unreadable)}.",
            "choose counts with --cases-column",
        )
    if not read and not unreadable.any() and (words := numbers.withheld & rows[:, None]).any():
        raise ReadError(
            f"{example(words)} is not a number, nor is any other cell there. Check --cases-column, "
            "or set --counts rows if each row is one case.",
            "cases_column",
        )
    if unreadable.sum() > max(FAULTS_FORGIVEN, FAULT_SHARE * read):
        raise ReadError(
            f"{example(unreadable)} is not a number, nor are {unreadable.sum() - 1:,} more cells. "
            "Replace them, or check --cases-column and --decimal. An index needs --counts rate.",
            "cases_column",
        )
    if unreadable.any() and len(source.columns) > 1:
        journal.notes.append(
            f"Left out {counted(unreadable.sum(), 'cell')} without a number, such as "
            f"{example(unreadable)}."
        )

    if numbers.mark is None or plan.options.counts == "rate":
        return
    fractional = (np.abs(numbers.values - np.rint(numbers.values)) > 1e-6) & rows[:, None]
    if not fractional.any():
        return
    if not plan.options.decimal and _lost_their_zeros(numbers.values[rows]):
        raise ReadError(
            f"{example(fractional)} may be thousands that a spreadsheet took for a fraction. Use "
            "the original file, or set --decimal if it is a fraction.",
            "decimal",
        )
    vouched = plan.options.cases_column or vocabulary.CASES.within(source.title)
    doubted = vocabulary.RATES.within(source.title) or not (vouched or plan.options.decimal)
    if doubted and fractional.sum() > FAULT_SHARE * read:
        raise RateError(
            f"The values look like rates or averages, not counts of cases: {example(fractional)} "
            "is not whole.",
            "choose counts or estimates of them with --cases-column or --where",
        )
    journal.notes.append(f"Some counts are not whole numbers, such as {example(fractional)}.")


def _lost_their_zeros(values: Counts) -> bool:
    """987, 1.234, 1.3: the only fractions lie far below the whole numbers, which stop at 999."""
    positive = values[values > 0]
    whole = positive == np.rint(positive)
    if whole.all() or not whole.any() or positive.max() >= 1000 or positive.min() < 1:
        return False
    in_thousands = np.allclose(positive * 1000, np.rint(positive * 1000), rtol=0)
    return in_thousands and positive[whole].max() > 5 * positive[~whole].max()
