"""Several named scenarios in one URL.

Each has a letter, and its keys begin with it: `b_contacts`. Those of the baseline, a, have no
prefix. A value comes from the URL, else from the preset, else from the baseline; only a scenario's
name and interventions are never the baseline's.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from analysis.parameter_kinds import Choice, Parameter, Query, Whole
from analysis.parameters import DELTA
from analysis.scenarios.changes import stage_parameters
from analysis.scenarios.parameters import DAYS, DURATION, PARAMETERS
from analysis.scenarios.presets import PRESETS, Preset

P = TypeVar("P", bound=Parameter[Any])
Edit = dict[str, object]

MOST_SCENARIOS, MOST_STAGES, LONGEST_NAME = 5, 4, 40
# A preset keeps its letters when its scenarios are removed, so there are some to spare.
LETTERS, BASELINE = "abcdefgh", "a"


@dataclass(frozen=True, kw_only=True)
class _Letters(Parameter[str]):
    @property
    def expected(self) -> str:
        return f"a, then up to {MOST_SCENARIOS - 1} of the letters b to {LETTERS[-1]}"

    def parse(self, text: str) -> Any:
        if not re.fullmatch(f"a[{LETTERS[1:]}]{{0,{MOST_SCENARIOS - 1}}}", text):
            raise ValueError
        return "".join(dict.fromkeys(text))


PRESET = Choice(
    name="preset",
    label="Example",
    help="The scenarios to begin with.",
    default="responses",
    choices=tuple((name, preset.title) for name, preset in PRESETS.items()),
)
SHOWN = _Letters(name="scenarios", label="Scenarios", help="Their letters, in order.", default="")
EDITED = Parameter[str](name="edit", label="Scenario to edit", help="Its letter.", default=BASELINE)
REGION = Parameter[str](
    name="region", label="Start from a region", help="A region whose present is day 0.", default=""
)
SCALE = Choice(
    name="scale",
    label="Scale",
    help="Of the case counts.",
    default="linear",
    choices=(("linear", "Linear"), ("log", "Log")),
)
NAME = Parameter[str](name="name", label="Name", help="Shown in the legends.", default="")
STAGES = Whole[int](
    name="changes", label="Interventions", help="How many.", default=0, low=0, high=MOST_STAGES
)
_OWN: tuple[Parameter[Any], ...] = (
    NAME,
    STAGES,
    *(parameter for number in range(MOST_STAGES) for parameter in stage_parameters(number + 1)),
)


def key(letter: str, parameter: Parameter[Any]) -> str:
    return parameter.name if letter == BASELINE else f"{letter}_{parameter.name}"


def of_each(*parameters: Parameter[Any]) -> tuple[Parameter[Any], ...]:
    """These parameters under the key of every letter."""
    return tuple(replace(p, name=key(letter, p)) for letter in LETTERS for p in parameters)


SETTINGS: tuple[Parameter[Any], ...] = (SHOWN, REGION, DELTA, DAYS, *of_each(*PARAMETERS, *_OWN))


@dataclass(frozen=True)
class Board:
    """Reads leniently, so that controls appear even for a wrong URL; running it is strict.

    An edit is the keys to write into the URL, with None for those to take out.
    """

    query: Query

    @cached_property
    def preset(self) -> Preset:
        return PRESETS[PRESET.read_or_default(self.query)]

    @cached_property
    def letters(self) -> str:
        return SHOWN.read_or_default(self.query) or LETTERS[: len(self.preset.scenarios)]

    @property
    def edited(self) -> str:
        letter = EDITED.read_or_default(self.query)
        return letter if letter in tuple(self.letters) else BASELINE

    @property
    def days(self) -> Whole[int]:
        return replace(DAYS, default=self.preset.days)

    @cached_property
    def names(self) -> dict[str, str]:
        """By letter. A repeated name is numbered, so that legends and downloads stay readable."""
        names: dict[str, str] = {}
        for letter in self.letters:
            given = " ".join(self.values(letter).get(NAME.name, "").split())[:LONGEST_NAME]
            name = given or f"Scenario {letter.upper()}"
            spellings = (name, *(f"{name} ({number + 2})" for number in range(MOST_SCENARIOS)))
            names[letter] = next(text for text in spellings if text not in names.values())
        return names

    def values(self, letter: str) -> dict[str, str]:
        """A scenario's settings under the parameters' own names."""
        return self._defaults(letter) | self._given(letter)

    def control(self, parameter: P) -> P:
        """The parameter of the edited scenario, with what it would be if the URL did not say."""
        default = parameter.read_or_default(self._defaults(self.edited))
        return replace(parameter, name=key(self.edited, parameter), default=default)

    def adding(self) -> Edit:
        return self._appending({STAGES.name: "1"})

    def duplicating(self) -> Edit:
        own = self._from_preset(self.edited) | self._given(self.edited)
        if self.edited == BASELINE:
            own = {p.name: own[p.name] for p in _OWN if p.name in own}
        return self._appending(own | {NAME.name: f"{self.names[self.edited][:35]} copy"})

    def removing(self) -> Edit:
        rest = self.letters.replace(self.edited, "")
        return self._clearing(self.edited) | {SHOWN.name: rest, EDITED.name: None}

    def _appending(self, values: dict[str, str]) -> Edit:
        letter = next(
            spare for spare in LETTERS[len(self.preset.scenarios) :] if spare not in self.letters
        )
        written = {f"{letter}_{name}": text for name, text in values.items()}
        listed = {SHOWN.name: self.letters + letter, EDITED.name: letter}
        return self._clearing(letter) | written | listed

    def _clearing(self, letter: str) -> Edit:
        return dict.fromkeys(key(letter, p) for p in (*PARAMETERS, *_OWN))

    def _defaults(self, letter: str) -> dict[str, str]:
        baseline = {} if letter == BASELINE else self.values(BASELINE)
        followed = {p.name: baseline[p.name] for p in PARAMETERS if p.name in baseline}
        if letter == BASELINE and REGION.read_or_default(self.query):
            # A region's outbreak is of its source's disease, whose holders spread it for Δ days.
            followed = {DURATION.name: str(DELTA.read_or_default(self.query))}
        return followed | self._from_preset(letter)

    def _from_preset(self, letter: str) -> dict[str, str]:
        values = dict(zip(LETTERS, self.preset.scenarios, strict=False)).get(letter, {})
        return {name: str(value) for name, value in values.items()}

    def _given(self, letter: str) -> dict[str, str]:
        texts = {p.name: self.query.get(key(letter, p), "").strip() for p in (*PARAMETERS, *_OWN)}
        return {name: text for name, text in texts.items() if text}
