"""The command that runs one scenario."""

from dataclasses import fields
from typing import Any

import click

from analysis.errors import InputError
from analysis.parameters import AS_OF
from analysis.scenarios import parameters as p
from analysis.scenarios.changes import parse_intervention
from analysis.scenarios.run import day_zero, run
from analysis.series import Series
from cli.options import Flags, flags, query_of, series_of, tell
from cli.output import format_flag, write_table
from data_cache.reader import ReadOptions


@click.command()
@flags(p.DAYS, *p.PARAMETERS)
@click.option(
    "--change",
    multiple=True,
    metavar="DAY:CONTACTS:PROBABILITY[:DAYS]",
    help="New values from that day, phased in over DAYS; 70% is a share of day 0's. Repeatable.",
)
@click.option("--region", metavar="NAME", help="Start from this region's present state.")
@click.option("--data", metavar="jhu|owid|sample|PATH", help="The source for --region.")
@flags(AS_OF)
@format_flag()
def simulate(**given: Any) -> None:
    """Run a what-if scenario, day by day.

    --duration-sd selects the Gaussian model. With --region, day 0 is the region's last report, and
    its cases set the initial cases and the probability.
    """
    query = query_of(given)
    if given[p.DURATION_SD.name]:
        query.setdefault(p.MODEL.name, "gaussian")
        if p.MODEL.read(query) != "gaussian":
            raise InputError("--duration-sd belongs to the Gaussian model: drop it or --model.")
    interventions = [parse_intervention(text) for text in given["change"]]
    start = _start(given)
    result = run(query, interventions, start)
    if start:
        tell(
            f"Day 0 is {day_zero(start)} in {start.region.name}. "
            f"A probability of {result.scenario.probability:.4g} continues its trend."
        )
    for caveat in result.caveats:
        tell(caveat)
    write_table(result.table(), given["format"])


def _start(given: Flags) -> Series | None:
    if not given["region"]:
        if given["data"] or given[AS_OF.name]:
            raise InputError("--data and --as-of need a region to start from: add --region.")
        return None
    if given[p.PROBABILITY.name] or given[p.INITIAL.name]:
        raise InputError("A region's cases set --probability and --initial: leave both out.")
    # Here --population is the scenario's, so no flag says how to read a file.
    reading = dict.fromkeys(option.name for option in fields(ReadOptions))
    start = series_of({**given, **reading, "region": [given["region"]]})
    name, population = start.region.name, start.region.population
    if population and given[p.POPULATION.name]:
        raise InputError(f"{name} has a population of {population:,.0f}: leave --population out.")
    if not population and not given[p.POPULATION.name]:
        raise InputError(f"The source has no population for {name}: give it with --population.")
    return start
