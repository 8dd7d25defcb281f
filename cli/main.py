"""The command's entry point."""

import sys

import click

from analysis.errors import USER_ERRORS
from cli import tables
from cli.backtest import backtest
from cli.fetch import fetch
from cli.fit import fit
from cli.notify import notify
from cli.papers import papers
from cli.refresh import refresh
from cli.serve import serve
from cli.simulate import simulate
from cli.sources import sources


@click.group(
    commands=[
        *(serve, sources, fetch, refresh, notify),
        *(*tables.COMMANDS, backtest, fit, simulate, papers),
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="hitwatch")
def hitwatch() -> None:
    """Is the epidemic growing, how sure is that, and what comes next?"""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Names and symbols are UTF-8 whatever the console's code page.
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    try:
        hitwatch(prog_name="hitwatch")
    except USER_ERRORS as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(1)
