"""Interventions: changes of contacts and probability, to a value or to a share of the first one."""

from dataclasses import dataclass, replace

from analysis.errors import InputError
from analysis.parameter_kinds import Number, Query, Whole
from analysis.scenarios.parameters import CONTACTS, PROBABILITY
from models.viral import MOST_DAYS, Change, Scenario

_DAY = Whole[int](name="day", label="Starts on day", help="", default=30, low=0, high=MOST_DAYS)
_CONTACTS_SHARE = Number[float](
    name="contacts", label="Contacts, % of day 0", help="", default=70, low=0, high=1000, step=1
)
_PROBABILITY_SHARE = replace(
    _CONTACTS_SHARE, name="probability", label="Probability, % of day 0", default=100
)
_OVER = replace(_DAY, name="over", label="Days to phase in", default=0)


@dataclass(frozen=True)
class Level:
    """A value, or with `relative` a percentage of the value on day 0."""

    value: float
    relative: bool

    def resolved(self, start: float, highest: float) -> float:
        return min(start * self.value / 100, highest) if self.relative else self.value


@dataclass(frozen=True)
class Intervention:
    day: int
    contacts: Level
    probability: Level
    over: int

    def change_to(self, scenario: Scenario) -> Change:
        contacts = self.contacts.resolved(scenario.contacts, CONTACTS.high)
        probability = self.probability.resolved(scenario.probability, PROBABILITY.high)
        return Change(self.day, contacts, probability, self.over)


def stage_parameters(number: int) -> tuple[Whole[int], Number[float], Number[float], Whole[int]]:
    """The day, the two percentages and the length of a page's `number`th intervention."""
    prefix = f"change{number}_"
    return (
        replace(_DAY, name=prefix + _DAY.name, default=_DAY.default * number),
        replace(_CONTACTS_SHARE, name=prefix + _CONTACTS_SHARE.name),
        replace(_PROBABILITY_SHARE, name=prefix + _PROBABILITY_SHARE.name),
        replace(_OVER, name=prefix + _OVER.name),
    )


def read_stage(number: int, query: Query) -> Intervention:
    day, contacts, probability, over = stage_parameters(number)
    levels = Level(contacts.read(query), True), Level(probability.read(query), True)
    return Intervention(day.read(query), *levels, over.read(query))


def parse_intervention(text: str) -> Intervention:
    """From DAY:CONTACTS:PROBABILITY, with :DAYS for a gradual one. A level may be like 70%."""
    pieces = [piece.strip() for piece in text.split(":")]
    if len(pieces) not in (3, 4) or not all(piece.strip("% ") for piece in pieces):
        raise InputError(
            f"A change must be DAY:CONTACTS:PROBABILITY, such as 24:2:0.02, not “{text[:40]}”."
        )
    query = dict(zip(("day", "contacts", "probability", "over"), pieces, strict=False))

    def level(absolute: Number[float], share: Number[float]) -> Level:
        given = query[absolute.name]
        relative = given.endswith("%")
        parameter = share if relative else absolute
        return Level(parameter.read({parameter.name: given.removesuffix("%")}), relative)

    try:
        levels = level(CONTACTS, _CONTACTS_SHARE), level(PROBABILITY, _PROBABILITY_SHARE)
        return Intervention(_DAY.read(query), *levels, _OVER.read(query))
    except InputError as error:
        raise InputError(f"In the change {text[:40]}: {error}") from None
