"""Flags made from the parameters' declarations, and the data that the common ones select."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import click

from analysis.errors import InputError
from analysis.parameter_kinds import Choice, Day, Number, Parameter, Switch
from analysis.parameters import AS_OF, DISEASE, MEASURE
from analysis.series import Series, cut
from analysis.sources import open_data
from analysis.subject import follows_disease
from analysis.tables import Selection
from cli.fetch import download
from data_cache.reader import ReadOptions
from data_cache.settings import Settings

F = TypeVar("F", bound=Callable[..., Any])
Flags = Mapping[str, Any]

_DATA_FLAGS = (
    click.option(
        "--data", metavar="SOURCE|PATH", help="A name that `hitwatch sources` lists, or a path."
    ),
    click.option("--date-column", metavar="NAME", help="Own file: the column of dates."),
    click.option("--region-column", metavar="NAME", help="Own file: the column of regions."),
    click.option("--cases-column", metavar="NAME", help="Own file: the column of cases."),
    click.option(
        "--counts",
        type=click.Choice(["daily", "cumulative", "rows", "rate"]),
        help="Own file: new counts, totals, a row for each case, or a rate or index.",
    ),
    click.option(
        "--where", multiple=True, metavar="COLUMN=VALUE", help="Own file: rows to use; repeatable."
    ),
    click.option("--year", type=int, help="Own file: the year of dates that have none."),
    click.option(
        "--incomplete-days", type=int, metavar="N", help="Own file: its last N days are incomplete."
    ),
    click.option("--date-format", help="Own file: day-first, month-first or like %d/%m/%Y."),
    click.option("--sheet", metavar="NAME", help="Own file: the sheet, or the file in a zip."),
    click.option("--decimal", type=click.Choice([".", ","]), help="Own file: the decimal mark."),
    click.option("--encoding", metavar="NAME", help="Own file: its encoding, such as cp1250."),
    click.option("--population", type=float, help="Own file of one region: its population."),
)
_REGION_FLAG = click.option(
    "--region", multiple=True, metavar="NAME", help="Name or code; repeatable. Default: all."
)


def tell(remark: str) -> None:
    click.echo(remark, err=True)


def stacked(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def flags(*parameters: Parameter[Any]) -> Callable[[F], F]:
    """A flag for each parameter. Values stay text, for the declaration to read and check."""
    return stacked(*map(_flag, parameters))


def data_flags(command: F) -> F:
    return stacked(*_DATA_FLAGS)(command)


def common_flags(command: F) -> F:
    return stacked(_REGION_FLAG, flags(AS_OF, MEASURE, DISEASE), *_DATA_FLAGS)(command)


def query_of(given: Flags) -> dict[str, str]:
    return {name: str(value) for name, value in given.items() if isinstance(value, str | bool)}


def settings_of(given: Flags) -> Settings:
    settings = Settings.from_environment()
    return replace(settings, data=given["data"] or settings.data)


def read_options_of(given: Flags) -> ReadOptions:
    names = [option.name for option in fields(ReadOptions)]
    return ReadOptions(**{name: given[name] for name in names if name in given})


def selection_of(given: Flags) -> Selection:
    """What `common_flags` ask for. Nothing after the as-of date gets past this point."""
    settings, query = settings_of(given), query_of(given)
    as_of = AS_OF.read(query)
    whole = open_data(
        settings, read_options_of(given), lambda s: download(s, settings).dataset, tell
    )
    return Selection.of(cut(whole, as_of), given["region"], query, tell)


def series_of(given: Flags) -> Series:
    """For a command that works on one region."""
    selection = selection_of(given)
    if len(selection.rows) != 1:
        raise InputError("This command works on one region: name it with --region.")
    return Series(selection.dataset, selection.rows[0])


def _flag(parameter: Parameter[Any]) -> Callable[[F], F]:
    name = "--" + parameter.name.replace("_", "-")
    if isinstance(parameter, Switch):
        return click.option(name, is_flag=True, help=parameter.help)
    remarks = [] if parameter.default in (None, "") else [f"default {parameter.default}"]
    if follows_disease(parameter):
        remarks = [f"default: the disease's, else {parameter.default}"]
    metavar = "DATE" if isinstance(parameter, Day) else "TEXT"
    if isinstance(parameter, Number):
        metavar, remarks = "N", [f"{parameter.low:,.12g} to {parameter.high:,.12g}", *remarks]
    if isinstance(parameter, Choice):
        metavar = "|".join(parameter.values)
    remark = f" [{'; '.join(remarks)}]" if remarks else ""
    return click.option(name, metavar=metavar, help=parameter.help + remark)
