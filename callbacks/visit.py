"""A URL, and what it asks for."""

from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import unquote

from analysis.parameter_kinds import LONGEST_TEXT, Parameter
from analysis.parameters import AS_OF, DATA
from analysis.series import Dataset, Series, cut, select
from analysis.sources import Served, Sources

T = TypeVar("T")
_MOST_KEYS = 200


class Visit:
    """`location` comes from the browser, so nothing about its shape is taken for granted."""

    def __init__(self, sources: Sources, location: Any) -> None:
        location = location if isinstance(location, dict) else {}
        path, query = location.get("path"), location.get("query")
        pairs = list(query.items())[:_MOST_KEYS] if isinstance(query, dict) else []
        self.sources = sources
        self.query = {key: _text(value) for key, value in pairs if isinstance(value, str)}
        self.page, _, name = _text(path if isinstance(path, str) else "").partition("/")
        self.name = unquote(name.removesuffix("/"))

    def read(self, parameter: Parameter[T]) -> T:
        return parameter.read(self.query)

    @cached_property
    def served(self) -> Served:
        return self.sources.open(self.read(DATA))

    @cached_property
    def dataset(self) -> Dataset:
        """The data as it was known on the as-of date."""
        return cut(self.served.dataset, self.read(AS_OF))

    @cached_property
    def series(self) -> Series:
        return select(self.dataset, self.name)


def _text(value: str) -> str:
    # One character past the limit is enough for a parameter to refuse it.
    return value[: LONGEST_TEXT + 1].encode(errors="replace").decode()
