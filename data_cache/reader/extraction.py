"""The reports of one measure, taken out of a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from data_cache.dataset import Counts
from data_cache.reader import limits, vocabulary
from data_cache.reader.assembly import Numbering, Reports
from data_cache.reader.breakdown import separate
from data_cache.reader.dates import NO_DATE, strays
from data_cache.reader.layout import Source
from data_cache.reader.numbers import Numbers, parse_numbers
from data_cache.reader.options import Mark, ReadError
from data_cache.reader.place_columns import holds_codes
from data_cache.reader.plan import Plan
from data_cache.reader.report import Journal
from data_cache.reader.rows import Rows, groups
from data_cache.reader.table import Indices, Mask
from data_cache.reader.text import counted, is_missing, listed, quoted
from data_cache.reader.timeline import Timeline

# More faulty rows than this are a misunderstanding of the file, not slips in it.
_FAULT_SHARE = 0.1
_FAULTS_FORGIVEN = 3


@dataclass(frozen=True)
class Extract:
    """`names` has the name of each region number; it is empty for a file's only region."""

    reports: Reports
    names: Sequence[str]
    rows: Rows
    mark: Mark | None
    first_blank: int


def extract(plan: Plan, source: Source, journal: Journal) -> Extract:
    table, timeline = plan.table, plan.timeline
    numbers = parse_numbers(source.columns, plan.options.decimal, plan.neighbours)
    keep = np.ones(len(table.lines), bool) if source.rows is None else source.rows.copy()
    values = numbers.values
    has_count = np.asarray(~np.isnan(values).all(axis=1))

    def leave_out(reason: str, faulty: Mask) -> None:
        journal.leave_out(reason, table.lines[keep & faulty])
        keep[faulty] = False

    days = np.zeros(len(keep), np.int64)
    if timeline.in_header:
        dated = _dated_columns(timeline, journal)
        values = values if dated.all() else values[:, dated]
        leave_out("no counts", ~has_count)
    else:
        days = timeline.days
        _refuse_unread_dates(plan, keep & has_count)
        leave_out("no date", days == NO_DATE)
        leave_out("a date far from all others, perhaps a mistyped year", strays(days))
    _check_numbers(plan, source, numbers, keep, journal)
    if values.shape[1] == 1:
        leave_out("a count that is not a number", numbers.unreadable[:, 0])

    names, regions = [""], np.zeros(len(keep), np.int64)
    if plan.region:
        names, regions = plan.region.labels
        coded = holds_codes(plan.region)
        blank = np.array([is_missing(name) and not (coded and name == "NA") for name in names])
        leave_out("no region", blank[regions])
    first_blank = int(days[keep & ~has_count].min(initial=np.iinfo(np.int32).max))
    leave_out("no count", ~has_count)
    if not keep.any():
        raise ReadError(
            "No row has both a date and a count of cases. Check --date-column and --cases-column.",
            "cases_column",
        )

    rows = Rows(np.arange(len(keep)), regions, np.zeros_like(regions), days, values, names).where(
        keep
    )
    rows = separate(rows, table, plan.spare_columns(), plan.region, journal)
    header_days = timeline.days[dated] if timeline.in_header else None
    reports, all_names = _melted(rows, source.regions, header_days, table.lines)
    return Extract(reports, all_names, rows, numbers.mark, first_blank)


def _dated_columns(timeline: Timeline, journal: Journal) -> Mask:
    faulty = (timeline.days == NO_DATE) | strays(timeline.days)
    names = [column.name for column, bad in zip(timeline.columns, faulty, strict=True) if bad]
    if faulty.all() or len(names) > max(_FAULTS_FORGIVEN, _FAULT_SHARE * len(faulty)):
        raise ReadError(
            f"The dates {listed(names, 3)} in the header cannot be read. Check --date-format.",
            "date_format",
        )
    if names:
        journal.notes.append(f"Left out, as their dates seem mistyped: columns {listed(names)}.")
    return ~faulty


def _refuse_unread_dates(plan: Plan, rows: Mask) -> None:
    column, days = plan.timeline.columns[0], plan.timeline.days
    if not (rows & (days == NO_DATE)).any():
        return
    labels, codes = column.labels
    written = np.array([any(map(str.isdigit, label)) for label in labels])[codes]
    unread = rows & written & (days == NO_DATE)
    if unread.sum() > max(_FAULTS_FORGIVEN, _FAULT_SHARE * rows.sum()) or (
        unread.any() and (days[rows] == NO_DATE).all()
    ):
        row = int(unread.argmax())
        raise ReadError(
            f"{quoted(column.cell(row))} on line {plan.table.lines[row]} cannot be read as a date, "
            f"like {counted(unread.sum() - 1, 'other row')}. Give the pattern with --date-format, "
            "such as %d/%m/%Y.",
            "date_format",
        )


def _check_numbers(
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
    if unreadable.sum() > max(_FAULTS_FORGIVEN, _FAULT_SHARE * read):
        raise ReadError(
            f"{example(unreadable)} is not a number, nor are {unreadable.sum() - 1:,} more cells. "
            "Replace them, or check --cases-column and --decimal.",
            "cases_column",
        )
    if unreadable.any() and len(source.columns) > 1:
        journal.notes.append(
            f"Left out {counted(unreadable.sum(), 'cell')} without a number, such as "
            f"{example(unreadable)}."
        )

    if numbers.mark is None:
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
    if doubted and fractional.sum() > _FAULT_SHARE * read:
        raise ReadError(
            f"The values look like rates or averages, not counts of cases: {example(fractional)} "
            "is not whole. Choose counts or estimates of them with --cases-column.",
            "cases_column",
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


def _melted(
    rows: Rows, column_regions: Sequence[str], column_days: Indices | None, lines: Indices
) -> tuple[Reports, Sequence[str]]:
    reported = ~np.isnan(rows.values)

    def spread(numbers: Indices) -> Numbering:
        return np.broadcast_to(numbers.astype(np.int32), reported.shape)[reported]

    series, region, names = (
        groups(rows.region, rows.part)[:, None],
        rows.region[:, None],
        rows.names,
    )
    if column_regions:
        width = len(column_regions)
        limits.REGIONS.check(width * len(names))
        series, region = series * width + np.arange(width), region * width + np.arange(width)
        names = [", ".join(filter(None, (own, name))) for name in names for own in column_regions]
    day = rows.day[:, None] if column_days is None else column_days
    line = lines[rows.at, None]
    reports = Reports(
        spread(series), spread(region), spread(day), rows.values[reported], spread(line)
    )
    return reports.in_order(), names
