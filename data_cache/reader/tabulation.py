"""The counts of a planned table, on a calendar: totals, deaths, recoveries and their releases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from data_cache.dataset import Counts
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
from data_cache.reader.extraction import Extract, extract
from data_cache.reader.late.releases import releases_of, with_withdrawals, with_zeros
from data_cache.reader.layout import Source
from data_cache.reader.measures import Measure, stated_counting
from data_cache.reader.options import Counting, ReadError
from data_cache.reader.periods import periods_between, through_new_year
from data_cache.reader.plan import Plan
from data_cache.reader.report import Journal
from data_cache.reader.table import Mask
from data_cache.reader.text import listed, quoted
from data_cache.reader.vocabulary import TOTALLED
from data_cache.reader.withheld import codes_for_unknown
from data_cache.releases.archive import Releases

# More new counts than this do not keep rising by chance.
_MOST_DOUBTED_REPORTS = 200


@dataclass(frozen=True)
class TableAxes:
    """The row of each region by its name, and the days from the ordinal `start`."""

    rows: dict[str, int]
    start: int
    days: int

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), self.days

    def placed(self, reports: Reports, names: Sequence[str]) -> Reports:
        """With each region's row for its number, or -1 if it has none."""
        region = np.array([self.rows.get(name, -1) for name in names], np.int32)
        if np.array_equal(region, np.arange(len(names))):
            return reports
        return replace(reports, region=region[reports.region])


@dataclass(frozen=True)
class Tabulation:
    """`numbers` are those of the regions in the extract, in the order of their rows."""

    numbers: list[int]
    start: int
    counting: Counting
    reason: str
    totals: dict[Measure, Counts]
    releases: dict[Measure, Releases | None]


def tabulate(plan: Plan, cases: Extract, journal: Journal) -> Tabulation:
    title, told = plan.layout.sources["cases"].title, plan.options.counts
    counting, reason = _counting(plan, cases.reports.newest())
    reports = _settled(plan, cases.reports, counting, title, journal)

    numbers = np.flatnonzero(np.bincount(reports.region)).tolist()
    limits.REGIONS.check(len(numbers))
    numbers.sort(key=lambda number: cases.names[number].casefold())
    start, end = int(reports.day.min()), int(reports.day.max())
    if reports.release is not None:
        end = max(end, int(reports.release.max()))
    limits.DAYS.check(end - start)
    rows = {cases.names[number]: row for row, number in enumerate(numbers)}
    grid = TableAxes(rows, start, end - start + 1)
    limits.REGION_DAYS.check(len(rows) * grid.days)

    reports = grid.placed(reports, cases.names)
    newest = reports.newest()
    totals: dict[Measure, Counts] = {"cases": totals_table(newest, counting, grid.shape, start)}
    releases: dict[Measure, Releases | None] = {"cases": releases_of(reports, counting, start)}
    if counting == "daily" and plan.layout.shape == "long" and told != "rate":
        zeros = _zeros(plan, cases, newest, totals["cases"], start, journal)
        if zeros.any():
            totals["cases"] = np.where(
                zeros, np.nan_to_num(carried(totals["cases"])), totals["cases"]
            )
        known, adds = releases["cases"], plan.publication and plan.publication.adds
        if known and (adds or zeros.any()):
            daily = plan.table.weights is not None
            releases["cases"] = with_zeros(known, ~np.isnan(totals["cases"]), daily)
    if counting == "cumulative":
        note_restarts(newest, journal)
        if told is None and is_neutral(title):
            _doubt_totals(plan, newest, journal)
    elif told is None and cadence_of(totals["cases"]) == "daily":
        refuse_rolling_sums(title)

    found = Tabulation(numbers, start, counting, reason, totals, releases)
    for measure, source in plan.layout.sources.items():
        if measure != "cases" and (beside := _beside(plan, source, counting, grid, journal)):
            found.totals[measure], found.releases[measure] = beside
    return found


def _counting(plan: Plan, reports: Reports) -> tuple[Counting, str]:
    title, told = plan.layout.sources["cases"].title, plan.options.counts
    if told == "daily" or told == "cumulative":
        return told, "you said so"
    if told == "rate":
        rising = TOTALLED.within(title) and _never_fall(reports)
        return stated_counting(title) or ("cumulative" if rising else "daily"), "you said so"
    if plan.table.weights is not None:
        return "daily", "you said so" if told else "its rows have the shape of single cases"
    if plan.publication and plan.publication.adds:
        return "daily", "each report adds to the count of its date"
    return decide_counting(title, reports)


def _never_fall(reports: Reports) -> bool:
    return bool((np.diff(reports.value)[np.diff(reports.series) == 0] >= 0).all())


def _settled(
    plan: Plan, reports: Reports, counting: Counting, title: str, journal: Journal
) -> Reports:
    """One report for each series, day and release, and totals that never start anew."""
    told = plan.options.counts
    if told == "rate":
        _refuse_rival_rates(reports)
        reports = without_repeats(reports, "cumulative", False, journal)
    else:
        reports = without_repeats(reports, counting, told is not None, journal).summed()
    if counting == "cumulative":
        if codes := codes_for_unknown(reports.value[reports.value < 0], cumulative=True):
            coded = np.isin(reports.value, codes)
            reason = f"a total of {listed([f'{code:.0f}' for code in codes])}, taken as unknown"
            journal.leave_out(reason, np.unique(reports.line[coded]))
            reports = reports.where(~coded | coded.all())
        return through_new_year(reports, title, journal)
    adds = plan.publication and plan.publication.adds
    return reports if adds or told == "rate" else with_withdrawals(reports)


def _refuse_rival_rates(reports: Reports) -> None:
    differing = reports.superseded() & (reports.value != np.roll(reports.value, -1))
    if differing.any():
        first, second = sorted(reports.line[differing.argmax() :][:2])
        raise ReadError(
            f"Lines {first} and {second} have different values for the same region and date, and "
            "rates cannot be added up. Tell them apart with --region-column or --where.",
            "region_column",
        )


def _zeros(
    plan: Plan, cases: Extract, reports: Reports, totals: Counts, start: int, journal: Journal
) -> Mask:
    """The days without a row that had no cases."""
    if plan.table.weights is not None:
        return np.isnan(totals) & periods_between(reports.day, plan.timeline.order, totals.shape[1])
    zeros = omitted_zeros(reports, totals, start, cases.first_blank, cases.smallest)
    if zeros.any():
        journal.notes.append(
            "The file omits rows of zero cases, so a missing day after a small count is 0."
        )
    return zeros


def _doubt_totals(plan: Plan, cases: Reports, journal: Journal) -> None:
    """Counts that only their rise marks as totals may be the new cases of a young outbreak."""
    note_thin_evidence(cases, journal)
    deaths = plan.layout.sources.get("deaths")
    if deaths and is_neutral(deaths.title) and len(cases.day) <= _MOST_DOUBTED_REPORTS:
        try:
            witness = extract(plan, deaths, Journal()).reports.newest()
        except ReadError:
            return
        refuse_totals_beside_new_deaths(plan.layout.sources["cases"].title, witness)


def _beside(
    plan: Plan, source: Source, of_cases: Counting, grid: TableAxes, journal: Journal
) -> tuple[Counts, Releases | None] | None:
    """Deaths or recoveries on the regions and days of the cases, or None if they cannot be read."""
    own = Journal()
    # Rows that hold cases too have been accounted for.
    apart = journal if source.rows is not None else Journal()
    try:
        found = extract(plan, source, own)
        cases = plan.layout.sources["cases"]
        counting = _counting_beside(source, cases, of_cases, found.reports.newest())
        reports = _settled(plan, found.reports, counting, source.title, own)
    except limits.LimitError:
        raise
    except ReadError:
        journal.notes.append(f"{quoted(source.title)} could not be read, and is not used.")
        apart.leave_out(quoted(source.title), plan.table.lines[source.rows].ravel())
        return None
    apart.left_out += own.left_out
    reports = grid.placed(reports, found.names)
    inside = (reports.region >= 0) & (reports.day < grid.start + grid.days)
    apart.leave_out(
        f"{quoted(source.title)} for a region or date without cases",
        np.setdiff1d(reports.line[~inside], reports.line[inside]) if not inside.all() else [],
    )
    reports = reports.where(inside)
    if not len(reports.day):
        return None

    def from_start(reports: Reports) -> Reports:
        # What was reported before the first case is part of the first day's total.
        return replace(reports, day=np.maximum(reports.day, grid.start))

    totals = totals_table(from_start(reports.newest()), counting, grid.shape, grid.start)
    return totals, releases_of(reports, counting, grid.start)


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
