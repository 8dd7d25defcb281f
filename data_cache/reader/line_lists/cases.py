"""The cases of a line list's tally, by region and date."""

from dataclasses import replace

import numpy as np

from data_cache.reader import vocabulary as terms
from data_cache.reader.breakdown import kept_apart
from data_cache.reader.dates import NO_DATE, strays
from data_cache.reader.extraction import Extract, melted, refuse_unread_dates
from data_cache.reader.filters import conditions, flag_for
from data_cache.reader.late.publication import Publication
from data_cache.reader.late.releases import accumulated
from data_cache.reader.layout import Layout, Source
from data_cache.reader.line_lists.places import case_places
from data_cache.reader.line_lists.roles import is_flag, is_place, names_counts
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.place_columns import holds_diseases, place_size, unplaced
from data_cache.reader.plan import Plan, asked_region
from data_cache.reader.report import Journal
from data_cache.reader.rows import Rows, groups
from data_cache.reader.table import Column, Indices, Mask, Table
from data_cache.reader.text import counted, listed, quoted
from data_cache.reader.timeline import Timeline, beside, date_columns, find_timeline

UNKNOWN_PLACE = "Unknown"

_ORDERLY_SHARE = 0.8
_NO_CASE = terms.Terms("negativ* neg discard* descart* not_a_case ruled_out")


def count_cases(table: Table, options: ReadOptions, journal: Journal) -> tuple[Plan, Extract]:
    """`table` is a tally, with the report's dates in its first column."""
    assert table.weights is not None
    plan = _plan(table, options, journal)
    days, keep = plan.timeline.days, np.ones(len(table.lines), bool)

    def leave_out(reason: str, faulty: Mask, remedy: str = "") -> None:
        journal.leave_out(reason, table.lines[keep & faulty], remedy)
        keep[faulty] = False

    refuse_unread_dates(plan, keep)
    way = (
        "Another date is chosen with --date-column."
        if len(date_columns(table, options)) > 1
        else ""
    )
    leave_out(f"no date in {quoted(plan.timeline.name)}", days == NO_DATE, way)
    leave_out("a date far from all others, perhaps a mistyped year", strays(days))
    picked = conditions(table, options.where)
    if kinds := [c.name for c in plan.spare_columns() if c.kind != "date" and c not in picked]:
        journal.notes.append(f"To count some of the rows only, --where can name {listed(kinds)}.")
    for column in plan.spare_columns():
        if (
            column not in picked
            and (zero := _no_cases(column, table, options, journal)) is not None
        ):
            leave_out(f"{quoted(column.name)} is 0", zero, "Count them with --counts rows.")
    if not keep.any():
        raise ReadError(
            f"No row has a date in {quoted(plan.timeline.name)}. Choose another column with "
            "--date-column.",
            "date_column",
        )

    names, regions = _regions(plan.region, table, journal)
    release = plan.publication.days if plan.publication else None
    values = table.weights[:, None].astype(float)
    one_kind = np.zeros(len(keep), np.int64)
    rows = Rows(np.arange(len(keep)), regions, one_kind, days, values, names, release)
    rows = rows.where(keep)
    for column in plan.spare_columns():
        if holds_diseases(column) or _has_namesakes(rows, column, plan.region):
            rows = kept_apart(rows, column, journal)
    rows = _added_up(rows)
    reports, all_names = melted(rows, (), None, table.lines)
    return plan, Extract(accumulated(reports), all_names, rows, None, 0)


def _added_up(rows: Rows) -> Rows:
    """A row for each region, day and release."""
    first_day = rows.day.min()
    # In place, since each new array of a long list costs more than its arithmetic.
    slots = rows.region * (rows.day.max() - first_day + 1)
    slots += rows.day
    slots -= first_day
    if rows.release is not None or slots.max() > len(slots):
        slots = groups(slots, *([] if rows.release is None else [rows.release]))
    sums = np.asarray(np.bincount(slots, rows.values[:, 0]), np.float64)
    last = np.zeros(len(sums), np.int64)
    last[slots] = np.arange(len(slots))
    keep = np.zeros(len(slots), bool)
    keep[last[sums > 0]] = True
    return replace(rows.where(keep), values=sums[slots[keep], None])


def _plan(table: Table, options: ReadOptions, journal: Journal) -> Plan:
    dates = date_columns(table, options)
    report = table.columns[0] if table.columns[0] in dates else None
    name = options.date_column or (report.name if report else None)
    try:
        timeline = find_timeline(table, replace(options, date_column=name))
    except ReadError as error:
        timeline = _spelled_like_the_others(table, name, dates, options, error)
    others = table.without({*dates, *timeline.columns}).columns
    region = asked_region(table, options) if options.region_column else case_places(others, dates)
    publication = None
    if report and report not in timeline.columns:
        publication = _publication(table, timeline, report, options, journal)
    elif rivals := [column for column in dates if column not in timeline.columns]:
        journal.notes.append(
            f"Cases are counted by {quoted(timeline.name)}. With --date-column "
            f"{quoted(rivals[0].name)} they are counted by that date, as known on each day."
        )
    layout = Layout("long", {"cases": Source((), "")})
    return Plan(table, timeline, region, layout, options, publication)


def _spelled_like_the_others(
    table: Table, name: str | None, dates: list[Column], options: ReadOptions, error: ReadError
) -> Timeline:
    """Another column may show whether the day or the month comes first."""
    if name and error.option == "date_format" and not options.date_format:
        for column in dates:
            other = beside(Timeline((), np.empty(0, np.int64), ""), column, options)
            if other and (found := beside(other, table.named(name, "date_column"), options)):
                return found
    raise error


def _publication(
    table: Table, timeline: Timeline, report: Column, options: ReadOptions, journal: Journal
) -> Publication | None:
    if not (found := beside(timeline, report, options)):
        return None
    dated = (timeline.days != NO_DATE) & ~strays(timeline.days)
    known = (found.days != NO_DATE) & ~strays(found.days)
    both = dated & known
    if not both.any() or (found.days >= timeline.days)[both].mean() < _ORDERLY_SHARE:
        return None
    if lacking := journal.rows_on(table.lines[dated & ~known]):
        journal.notes.append(
            f"With no date in {quoted(report.name)}, "
            f"{counted(lacking, 'row')} count from the last release."
        )
    days = np.where(known, found.days, found.days[known].max())
    return Publication(report, np.maximum(days, timeline.days), adds=True)


def _no_cases(column: Column, table: Table, options: ReadOptions, journal: Journal) -> Mask | None:
    """The rows that a count of 0 rules out. Where only a label casts doubt, there is a note."""
    labels = column.names
    flag = names_counts(column) and is_flag(column)
    doubted = np.array([n in ("0", "0.0") if flag else _NO_CASE.within(n) for n in labels])
    if not doubted.any() or doubted.all():
        return None
    codes = column.labels[1]
    if flag and options.counts != "rows" and not terms.CONFIRMED.within(column.name):
        return doubted[codes]
    usual = labels[int(np.where(doubted, -1, np.bincount(codes, table.weights)).argmax())]
    journal.notes.append(
        f"Every row is counted, also {journal.rows_on(table.lines[doubted[codes]]):,} whose "
        f"{quoted(column.name)} is {quoted(labels[doubted.argmax()])}. To leave those out, set "
        f"{flag_for(column, usual)}."
    )
    return None


def _regions(column: Column | None, table: Table, journal: Journal) -> tuple[list[str], Indices]:
    """A case without a place is still a case."""
    if column is None:
        return [""], np.zeros(len(table.lines), np.int64)
    names, codes = column.labels
    if len(names) > 1:
        journal.notes.append("To add all places up, set --region-column none.")
    if not (blank := unplaced(column)).any():
        return names, codes
    names = names if UNKNOWN_PLACE in names else [*names, UNKNOWN_PLACE]
    lacking = counted(journal.rows_on(table.lines[blank]), "row")
    journal.notes.append(
        f"{quoted(UNKNOWN_PLACE)} has the {lacking} without {quoted(column.name)}."
    )
    return names, np.where(blank, names.index(UNKNOWN_PLACE), codes)


def _has_namesakes(rows: Rows, column: Column, region: Column | None) -> bool:
    """Whether `column` names larger places, a few of which share the name of a region."""
    size, own_size = place_size(column), place_size(region) if region else None
    if not is_place(column) or size is None or own_size is None or size >= own_size:
        return False
    pairs = groups(rows.region, column.labels[1][rows.at]).max() + 1
    return bool(pairs < 1.7 * (groups(rows.region).max() + 1)) and not unplaced(column).any()
