"""One scenario, from its parameters or from a region's present, to its outcome."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import cast

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.memo import memoised
from analysis.parameter_kinds import Query
from analysis.scenarios import parameters as p
from analysis.scenarios.changes import Intervention
from analysis.series import Dated, Series
from models.arrays import trailing_sum
from models.limits import MOST_CASES
from models.viral import Kind, Outcome, Scenario, Vaccination, simulate, start_from

_PAST = timedelta(days=42)


@dataclass(frozen=True)
class Run:
    scenario: Scenario
    outcome: Outcome

    @property
    def infection_ends(self) -> bool:
        """Where it never does, a case infects without limit and R0 and Rt mean nothing."""
        return self.scenario.kind in ("fixed", "gaussian")

    @property
    def caveats(self) -> list[str]:
        said = []
        if self.outcome.capped:
            said.append(f"The exponential model was stopped at {MOST_CASES:,.0f} cases.")
        if self.outcome.never_removed > 0.005:
            said.append(
                f"With so wide a spread, {self.outcome.never_removed:.1%} of cases never recover. "
                "Keep the spread under a third of the infectious period."
            )
        return said

    def table(self) -> pd.DataFrame:
        names = ("active", "new", "removed", "susceptible", "rt", "exposed", "deaths", "vaccinated")
        columns = {name: getattr(self.outcome, name) for name in names}
        return pd.DataFrame({"day": np.arange(self.scenario.days + 1), **columns})


def run(query: Query, interventions: Sequence[Intervention], start: Series | None = None) -> Run:
    """From a region's `start`, the initial cases and the probability come from its reports."""
    kind = cast(Kind, p.MODEL.read(query))
    deviation = p.DURATION_SD.read(query)
    scenario = Scenario(
        contacts=p.CONTACTS.read(query),
        probability=p.PROBABILITY.read(query),
        duration=p.DURATION.read(query),
        population=p.POPULATION.read(query),
        initial=0 if start else p.INITIAL.read(query),
        days=p.DAYS.read(query),
        kind=kind,
        duration_deviation=deviation if kind == "gaussian" else 0,
        latent=p.LATENT.read(query),
        immune=p.IMMUNE.read(query),
        vaccination=Vaccination(
            p.VACCINATION_START.read(query),
            p.VACCINATION_PACE.read(query),
            p.VACCINATION_COVERAGE.read(query),
        ),
        death_rate=p.DEATH_RATE.read(query),
        seasonality=p.SEASONALITY.read(query),
        season_peak=p.SEASON_PEAK.read(query),
    )
    if start:
        new = start.curve(raw=False)
        scenario = replace(scenario, population=start.region.population or scenario.population)
        scenario = start_from(scenario, new, start.opening + float(np.nansum(new)))
    changes = tuple(intervention.change_to(scenario) for intervention in interventions)
    return _simulated(replace(scenario, changes=changes))


def day_zero(start: Series) -> date:
    """The region's last report."""
    if (newest := start.dated(start.daily(raw=False)).newest()) is None:
        raise InputError(f"{start.region.name} had reported nothing by {start.as_of}.")
    return newest[0]


def lead_up(start: Series) -> Dated:
    """The weekly mean of the cases up to day 0, each dated by the middle of its week."""
    means = start.dated(trailing_sum(start.curve(raw=False), 7) / 7, first_day=-3)
    return means.between(day_zero(start) - _PAST, day_zero(start) - timedelta(days=3))


@memoised(8)
def _simulated(scenario: Scenario) -> Run:
    return Run(scenario, simulate(scenario))
