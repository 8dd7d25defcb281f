"""The kinds of parameter, and how each reads and checks its text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, TypeVar

from analysis.errors import InputError

Query = Mapping[str, str]
T = TypeVar("T")
LONGEST_TEXT = 2000


@dataclass(frozen=True, kw_only=True)
class Parameter(Generic[T]):
    """One setting. `name` is its key in URLs and the API and, with dashes, its flag."""

    name: str
    label: str
    help: str
    default: T

    def read(self, query: Query) -> T:
        """Its value in `query`, or the default."""
        text = query.get(self.name, "").strip()
        if not text:
            return self.default
        try:
            return self.parse(text)
        except ValueError:
            shown = text if len(text) <= 40 else text[:40] + "…"
            raise InputError(
                f"{self.label} ({self.name}) must be {self.expected}, not “{shown}”."
            ) from None

    def read_or_default(self, query: Query) -> T:
        """For drawing a control, which must appear even when the URL is wrong."""
        try:
            return self.read(query)
        except InputError:
            return self.default

    @property
    def expected(self) -> str:
        return f"at most {LONGEST_TEXT} characters"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "string"}

    def parse(self, text: str) -> Any:
        if len(text) > LONGEST_TEXT:
            raise ValueError
        return text


@dataclass(frozen=True, kw_only=True)
class Number(Parameter[T]):
    """A default of None stands for a value fitted to the data. `step` is a slider's."""

    low: float
    high: float
    step: float
    symbol: str = ""

    @property
    def expected(self) -> str:
        return f"a number from {self.low:,.12g} to {self.high:,.12g}"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "number", "minimum": self.low, "maximum": self.high}

    def parse(self, text: str) -> Any:
        if not self.low <= (value := float(text)) <= self.high:
            raise ValueError
        return value


@dataclass(frozen=True, kw_only=True)
class Whole(Number[T]):
    step: float = 1

    @property
    def expected(self) -> str:
        return super().expected.replace("a number", "a whole number")

    @property
    def schema(self) -> dict[str, Any]:
        return super().schema | {"type": "integer"}

    def parse(self, text: str) -> Any:
        if not (value := super().parse(text)).is_integer():
            raise ValueError
        return int(value)


@dataclass(frozen=True, kw_only=True)
class Day(Parameter[date | None]):
    default: date | None = None

    @property
    def expected(self) -> str:
        return "a date such as 2020-07-18"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "string", "format": "date"}

    def parse(self, text: str) -> Any:
        # Years near the calendar's ends would overflow as soon as days are added.
        if not re.fullmatch(r"[12]\d{3}-\d\d-\d\d", text):
            raise ValueError
        return date.fromisoformat(text)


@dataclass(frozen=True, kw_only=True)
class Switch(Parameter[bool]):
    default: bool = False

    @property
    def expected(self) -> str:
        return "true or false"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "boolean"}

    def parse(self, text: str) -> Any:
        words = ("false", "true", "0", "1", "no", "yes", "off", "on")
        return words.index(text.lower()) % 2 == 1


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter[str]):
    """`choices` pairs each value with the words that a control shows for it."""

    choices: tuple[tuple[str, str], ...]

    @property
    def values(self) -> list[str]:
        return [value for value, _ in self.choices]

    @property
    def expected(self) -> str:
        return "one of " + ", ".join(self.values)

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "string", "enum": self.values}

    def parse(self, text: str) -> Any:
        return self.values[self.values.index(text.lower())]
