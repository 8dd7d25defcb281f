"""From a source's name, a path or a DataFrame to `Data`, or to a running dashboard."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, TypedDict, Unpack

import pandas as pd

from analysis.source_states import sources_table
from analysis.sources import Sources, open_data
from analysis.subject import viewed
from data_cache import cache
from data_cache.reader import ReadOptions, read_frame
from data_cache.settings import Settings
from data_cache.subject import Measure
from hitwatch.arguments import check_names, log, query_of, with_dates
from hitwatch.data import Data
from hitwatch.shadowing import check_not_hidden


class FileOptions(TypedDict, total=False):
    """How to read a file or a DataFrame. Each is the command's flag of that name."""

    date_column: str
    region_column: str
    cases_column: str
    counts: Literal["daily", "cumulative", "rows", "rate"]
    date_format: str
    sheet: str
    decimal: Literal[".", ","]
    encoding: str
    population: float
    where: str | Sequence[str] | Mapping[str, str]
    year: int
    incomplete_days: int


def load(
    data: str | os.PathLike[str] | pd.DataFrame | None = None,
    *,
    measure: Measure | None = None,
    disease: str | None = None,
    **options: Unpack[FileOptions],
) -> Data:
    """Open a source by its name, a file or folder by its path, or a DataFrame.

    A source comes from the cache, and is downloaded if it is not there. Without `data`, the
    command's default is opened. How a file was read is logged, and kept in `Data.notes`.
    """
    reading, query = _read_options("load", options), query_of(measure=measure, disease=disease)
    notes: list[str] = []
    if isinstance(data, pd.DataFrame):
        dataset, report = read_frame(data, reading)
        notes += report.sentences()
    else:
        settings = _settings(data)
        dataset = open_data(
            settings, reading, lambda source: cache.fetch(source, settings).dataset, notes.append
        )
    for note in notes:
        log.warning("%s", note)
    return Data(viewed(dataset, query), tuple(notes))


def sources() -> pd.DataFrame:
    """The sources that `load` knows by name. Nothing is downloaded."""
    return with_dates(sources_table(Sources(replace(Settings.from_environment(), data=None))))


def serve(
    data: str | os.PathLike[str] | None = None,
    *,
    host: str = "127.0.0.1",
    port: int = 8050,
    **options: Unpack[FileOptions],
) -> None:
    """Run the dashboard in this process, for one person. `hitwatch serve` is for many."""
    reading = _read_options("serve", options)
    check_not_hidden("app", "api", "callbacks", "layouts")
    from app import create_app

    create_app(_settings(data), reading).run(host, port, debug=False)


def _settings(data: str | os.PathLike[str] | None) -> Settings:
    settings = Settings.from_environment()
    if data is None:
        return settings
    # A path object is a file even where its name is also a source's.
    named = data if isinstance(data, str) else os.path.abspath(data)  # noqa: PTH100
    return replace(settings, data=named)


def _read_options(function: str, options: Mapping[str, Any]) -> ReadOptions:
    check_names(function, options, [*FileOptions.__annotations__, "measure", "disease"])
    return ReadOptions(**options)
