"""The commands that print one of the tables."""

from typing import Any

import click

from analysis import tables
from cli.options import common_flags, flags, query_of, selection_of
from cli.output import format_flag, write_table


def _command(table: tables.Table) -> click.Command:
    @click.command(table.name, help=table.summary)
    @flags(*table.parameters)
    @format_flag(*table.formats)
    @common_flags
    def command(**given: Any) -> None:
        # A mistyped value should not wait for a download to be told.
        for parameter in table.parameters:
            parameter.read(query_of(given))
        selection = selection_of(given)
        if table is not tables.REGIONS:
            selection.tell_caveats()
        write_table(table.builder(given["format"])(selection), given["format"])

    return command


COMMANDS = (
    _command(tables.REGIONS),
    _command(tables.CASES),
    _command(tables.INDICATORS),
    _command(tables.RT),
    _command(tables.STATUS),
    _command(tables.CROSSINGS),
    _command(tables.NOWCAST),
    _command(tables.FORECAST),
)
