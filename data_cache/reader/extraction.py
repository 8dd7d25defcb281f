"""The reports of one measure, taken out of a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import DTypeLike

from data_cache.reader import limits
from data_cache.reader.assembly import Numbering, Reports
from data_cache.reader.breakdown import separate
from data_cache.reader.cell_checks import FAULT_SHARE, FAULTS_FORGIVEN, check_numbers, with_unknowns
from data_cache.reader.dates import NO_DATE, strays
from data_cache.reader.filters import way_to_one_length
from data_cache.reader.late.releases import accumulated
from data_cache.reader.layout import Source
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import Mark, ReadError
from data_cache.reader.periods import enclosing
from data_cache.reader.place_columns import holds_diseases, unplaced
from data_cache.reader.plan import Plan
from data_cache.reader.report import Journal
from data_cache.reader.rows import Rows, groups
from data_cache.reader.table import Indices, Mask
from data_cache.reader.text import counted, listed, quoted
from data_cache.reader.timeline import Timeline

_UNEVEN_MONTHS = 7


@dataclass(frozen=True)
class Extract:
    """`names` has the name of each region number; it is empty for a file's only region.

    `smallest` is the value that a count of 1 has, which differs where small counts are withheld.
    """

    reports: Reports
    names: Sequence[str]
    rows: Rows
    mark: Mark | None
    first_blank: int
    smallest: float = 1


def extract(plan: Plan, source: Source, journal: Journal) -> Extract:
    table, timeline = plan.table, plan.timeline
    rates = plan.options.counts == "rate"
    numbers = parse_numbers(source.columns, plan.options.decimal, plan.neighbours, rates)
    keep = np.ones(len(table.lines), bool) if source.rows is None else source.rows.copy()
    numbers = with_unknowns(plan, source, numbers, keep, journal)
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
        refuse_unread_dates(plan, keep & has_count)
        leave_out("no date", days == NO_DATE)
        if timeline.starts is None:
            leave_out("a date far from all others, perhaps a mistyped year", strays(days))
    check_numbers(plan, source, numbers, keep, journal)
    if values.shape[1] == 1:
        leave_out("a count that is not a number", numbers.unreadable[:, 0])

    names, regions = [""], np.zeros(len(keep), np.int64)
    if plan.region:
        names, regions = plan.region.labels
        leave_out("no region", unplaced(plan.region))
    first_blank = int(days[keep & ~has_count].min(initial=np.iinfo(np.int32).max))
    leave_out("a withheld count", ~has_count & numbers.withheld.any(axis=1))
    leave_out("no count", ~has_count)
    release = None
    if plan.publication:
        leave_out(f"no {quoted(plan.publication.column.name)}", plan.publication.days == NO_DATE)
        release = plan.publication.days
        leave_out("a release far from all others, perhaps a mistyped year", strays(release))
    if not keep.any():
        raise ReadError(
            "No row has both a date and a count of cases. Check --date-column and --cases-column.",
            "cases_column",
        )

    one_part = np.broadcast_to(np.int64(0), len(keep))
    rows = Rows(np.arange(len(keep)), regions, one_part, days, values, names, release)
    rows = rows.where(keep)
    if timeline.starts is not None:
        starts = np.where(timeline.starts == NO_DATE, days, timeline.starts)[rows.at]
        longer = enclosing(_series(plan, rows), starts, rows.day)
        journal.leave_out("a period that is also given in parts", table.lines[rows.at[longer]])
        rows = rows.where(~longer)
        if np.ptp((rows.day - starts[~longer]).clip(0, 400)) > _UNEVEN_MONTHS:
            way = way_to_one_length(plan.spare_columns(), rows.at, rows.day - starts[~longer])
            journal.notes.append(f"The rows cover periods of different lengths. {way}")
            first_blank = 0
    rows = separate(rows, table, plan.spare_columns(), plan.region, journal, rates)
    header_days = timeline.days[dated] if timeline.in_header else None
    reports, all_names = melted(rows, source.regions, header_days, table.lines)
    if plan.publication and plan.publication.adds:
        reports = accumulated(reports)
    return Extract(
        reports, all_names, rows, numbers.mark, first_blank, min(numbers.ranges.values(), default=1)
    )


def _series(plan: Plan, rows: Rows) -> Indices:
    """The region, and the disease: one may be reported by the week and another by the year."""
    diseases = filter(holds_diseases, plan.spare_columns())
    return groups(rows.region, *(column.labels[1][rows.at] for column in islice(diseases, 2)))


def _dated_columns(timeline: Timeline, journal: Journal) -> Mask:
    faulty = (timeline.days == NO_DATE) | strays(timeline.days)
    names = [column.name for column, bad in zip(timeline.columns, faulty, strict=True) if bad]
    if faulty.all() or len(names) > max(FAULTS_FORGIVEN, FAULT_SHARE * len(faulty)):
        raise ReadError(
            f"The dates {listed(names, 3)} in the header cannot be read. Check --date-format.",
            "date_format",
        )
    if names:
        journal.notes.append(f"Left out, as their dates seem mistyped: columns {listed(names)}.")
    return ~faulty


def refuse_unread_dates(plan: Plan, rows: Mask) -> None:
    column, days = plan.timeline.columns[0], plan.timeline.days
    if not (rows & (days == NO_DATE)).any():
        return
    labels, codes = column.labels
    written = np.array([any(map(str.isdigit, label)) for label in labels])[codes]
    unread = rows & written & (days == NO_DATE)
    if unread.sum() > max(FAULTS_FORGIVEN, FAULT_SHARE * rows.sum()) or (
        unread.any() and (days[rows] == NO_DATE).all()
    ):
        row = int(unread.argmax())
        raise ReadError(
            f"{quoted(column.cell(row))} on line {plan.table.lines[row]} cannot be read as a date, "
            f"like {counted(unread.sum() - 1, 'other row')}. Give the pattern with --date-format, "
            "such as %d/%m/%Y.",
            "date_format",
        )


def melted(
    rows: Rows, column_regions: Sequence[str], column_days: Indices | None, lines: Indices
) -> tuple[Reports, Sequence[str]]:
    reported = ~np.isnan(rows.values)

    def spread(numbers: Indices | Numbering, kind: DTypeLike = np.int32) -> Numbering:
        return np.broadcast_to(numbers.astype(kind), reported.shape)[reported]

    series = groups(rows.region, rows.part).astype(np.int32)[:, None]
    region, names = rows.region[:, None], rows.names
    if column_regions:
        width = len(column_regions)
        limits.REGIONS.check(width * len(names))
        series, region = series * width + np.arange(width), region * width + np.arange(width)
        names = [", ".join(filter(None, (own, name))) for name in names for own in column_regions]
    day = rows.day[:, None] if column_days is None else column_days
    line = lines.astype(np.int32)[rows.at, None]
    release = None if rows.release is None else spread(rows.release[:, None])
    values = rows.values.ravel() if reported.all() else rows.values[reported]
    regions = spread(region)
    numbers = regions if np.array_equal(series, region) else spread(series)
    reports = Reports(
        numbers, regions, spread(day), values, spread(line, np.min_scalar_type(line.max())), release
    )
    del series, line
    return reports.in_order(), names
