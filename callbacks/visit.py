"""A URL, and what it asks for."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import unquote

from analysis.errors import USER_ERRORS
from analysis.parameter_kinds import LONGEST_TEXT, Parameter
from analysis.parameters import AS_OF, DATA
from analysis.series import Dataset, Series, cut, select
from analysis.sources import Served, Sources
from analysis.subject import viewed, with_defaults
from layouts.controls import QueryWithDefaults

T = TypeVar("T")
_MOST_KEYS = 200


class Visit:
    """One request for a page or a part. `asked` is the query as the URL has it.

    `location` comes from the browser, so nothing about its shape is taken for granted. A visit
    that is not `sourced` opens no source to find its defaults.
    """

    def __init__(self, sources: Sources, location: Any, sourced: bool = True) -> None:
        location = location if isinstance(location, dict) else {}
        path, query = location.get("path"), location.get("query")
        pairs = list(query.items())[:_MOST_KEYS] if isinstance(query, dict) else []
        self.sources, self.sourced = sources, sourced
        self.asked = {key: _text(value) for key, value in pairs if isinstance(value, str)}
        self.page, _, name = _text(path if isinstance(path, str) else "").partition("/")
        self.name = unquote(name.removesuffix("/"))

    def read(self, parameter: Parameter[T]) -> T:
        return parameter.read(self.query)

    @cached_property
    def query(self) -> QueryWithDefaults:
        """What was asked, and the disease's own values for what was not."""
        # A source that cannot be opened is reported by whatever needs its data.
        with suppress(*USER_ERRORS):
            if self.sourced:
                dataset = self.served.dataset
                defaults = with_defaults(dataset, {})
                return QueryWithDefaults(with_defaults(dataset, self.asked), defaults)
        return QueryWithDefaults(self.asked, {})

    @cached_property
    def source(self) -> Served:
        """The source as it is published."""
        return self.sources.open(DATA.read(self.asked))

    @cached_property
    def served(self) -> Served:
        """The source under the measure and disease that were asked for."""
        return replace(self.source, dataset=viewed(self.source.dataset, self.asked))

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
