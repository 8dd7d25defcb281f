"""The outcomes of a board's scenarios, side by side."""

from dataclasses import dataclass
from datetime import date

from analysis.errors import USER_ERRORS, InputError
from analysis.scenarios.board import PRESET, SHOWN, STAGES, Board
from analysis.scenarios.changes import read_stage
from analysis.scenarios.parameters import CONTACTS, DAYS, INITIAL, PROBABILITY
from analysis.scenarios.run import Run, day_zero, lead_up, run
from analysis.series import Dated, Series

# From a region only the product of contacts and probability matters, and its growth sets that.
SET_BY_REGION = (CONTACTS, PROBABILITY, INITIAL)


@dataclass(frozen=True)
class Entry:
    """`place` is its position on the board, which gives it its colour."""

    place: int
    name: str
    run: Run


@dataclass(frozen=True)
class Present:
    region: str
    day_zero: date
    lead_up: Dated
    population_known: bool
    measure: str = "cases"


@dataclass(frozen=True)
class Comparison:
    """`problems` say which scenarios could not be run, and why."""

    entries: tuple[Entry, ...]
    problems: tuple[str, ...]
    days: int
    present: Present | None


def compare(board: Board, start: Series | None = None) -> Comparison:
    for parameter in (PRESET, SHOWN):
        parameter.read(board.query)
    days = board.days.read(board.query)
    present = None
    if start:
        start.require_waves("A start from a region")
        region, measure = start.region, start.subject.measure
        known = bool(region.population)
        present = Present(region.name, day_zero(start), lead_up(start), known, measure)
    unused = [parameter.name for parameter in SET_BY_REGION] if start else []
    entries, failed = [], dict[str, list[str]]()
    for place, (letter, name) in enumerate(board.names.items()):
        values = {key: text for key, text in board.values(letter).items() if key not in unused}
        try:
            stages = [read_stage(number + 1, values) for number in range(STAGES.read(values))]
            entries.append(Entry(place, name, run(values | {DAYS.name: str(days)}, stages, start)))
        except USER_ERRORS as error:
            failed.setdefault(str(error), []).append(name)
    problems = tuple(f"{', '.join(names)}: {reason}" for reason, names in failed.items())
    if not entries:
        raise InputError(" ".join(failed if len(failed) == 1 else problems))
    return Comparison(tuple(entries), problems, days, present)
