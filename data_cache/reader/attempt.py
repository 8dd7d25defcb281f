"""One table's reading or refusal, and what may be kept of that table."""

from dataclasses import dataclass, replace

from data_cache.dataset import Dataset
from data_cache.reader.crosstabs import unfolded
from data_cache.reader.interpret import Origin, interpret
from data_cache.reader.kept import Found
from data_cache.reader.line_lists.shape import has_plain_counts
from data_cache.reader.line_lists.tally import anonymous, is_line_list, tally, with_numbers
from data_cache.reader.options import ReadError, ReadOptions
from data_cache.reader.report import Journal, Reading
from data_cache.reader.table import Table
from data_cache.reader.text import listed, quoted, words


@dataclass(frozen=True)
class Attempt:
    """`safe` is the table, or the tally of a list; None where it may hold single cases."""

    outcome: tuple[Dataset, Reading] | ReadError
    safe: Found | None = None
    line_list: bool = False

    def result(self) -> tuple[Dataset, Reading]:
        if isinstance(self.outcome, ReadError):
            raise self.outcome
        return self.outcome


def attempt(found: Found, origin: Origin, options: ReadOptions) -> Attempt:
    """Never raises ReadError."""
    safe, listing = None, False
    try:
        if found.restored:
            safe, listing = found, found.table.weights is not None
            _refuse_what_was_not_kept(found, options)
        else:
            listing = options.counts == "rows"
            if not listing:
                folded, found = found.table, _unfolded(found)
                listing = found.table is folded and is_line_list(folded, options)
            if not listing:
                safe = found
            elif numbers := with_numbers(found.table, options):
                found = _narrowed(found, numbers)
            else:
                cases = anonymous(found.table, options)
                # What is to be kept must read as it will when it is read again.
                safe = found = _narrowed(found, tally(cases) if origin.to_keep else cases)
        origin = replace(origin, encoding=found.encoding, separator=found.separator)
        origin = replace(origin, sheet=found.sheet or origin.sheet)
        return Attempt(interpret(found.table, origin, options, _journal(found)), safe, listing)
    except ReadError as error:
        error.columns = found.table.names
        if origin.to_keep and not (listing or found.restored) and _may_be_a_list(found, error):
            safe = None
        return Attempt(error, safe, listing)


def _may_be_a_list(found: Found, refusal: ReadError) -> bool:
    """A refused table may have been misjudged. Without its dates, nothing shows its shape."""
    if refusal.option == "date_column":
        return not has_plain_counts(found.table)
    try:
        return is_line_list(found.table, ReadOptions(), perhaps=True)
    except ReadError:
        return True


def _unfolded(found: Found) -> Found:
    table = unfolded(found.table, journal := Journal())
    return replace(found, table=table, notes=(*found.notes, *journal.notes))


def _narrowed(found: Found, table: Table) -> Found:
    dropped = tuple(name for name in found.table.names if name not in table.names)
    return replace(found, table=table, dropped=dropped)


def _names_counts(options: ReadOptions) -> bool:
    """Whether the user says that the cells hold the counts, whatever the table's shape."""
    if options.counts == "rows":
        return False
    return bool(options.cases_column) or options.counts in ("cumulative", "rate")


def _journal(found: Found) -> Journal:
    journal = Journal(list(found.left_out), list(found.notes))
    if found.table.weights is not None:
        journal.weights = found.table.lines, found.table.weights
    if found.dropped:
        way = (
            "" if journal.weights is None else " If one holds counts, name it with --cases-column."
        )
        journal.notes.append(f"Columns that are not used: {listed(found.dropped, 30)}.{way}")
    return journal


def _refuse_what_was_not_kept(found: Found, options: ReadOptions) -> None:
    again = "Upload the file again, with this setting."
    if options.sheet and found.sheet and options.sheet.casefold() != found.sheet.casefold():
        raise ReadError(f"Only {quoted(found.sheet)} was kept of this file. {again}", "sheet")
    if found.table.weights is None:
        return
    asked = [("date_column", options.date_column), ("region_column", options.region_column)]
    asked += [("where", condition.partition("=")[0]) for condition in options.where]
    for option, name in asked:
        if name and words(name) in map(words, found.dropped) and name not in found.table.names:
            raise ReadError(f"The column {quoted(name)} was not kept of this list. {again}", option)
    if _names_counts(options):
        option = "cases_column" if options.cases_column else "counts"
        raise ReadError(f"Only the numbers of rows were kept of this list. {again}", option)
