"""The four what-if models of Homem's "Viraly", with interventions, vaccination and seasons."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtr

from models.arrays import Floats, trailing_sum
from models.errors import ModelError
from models.limits import MOST_CASES, require_between

Kind = Literal["exponential", "logistic", "fixed", "gaussian"]
KINDS: tuple[Kind, ...] = get_args(Kind)
MOST_DAYS = 3650
MOST_CHANGES = 50
_YEAR = 365.25


@dataclass(frozen=True)
class Change:
    """Contacts and probability move to new values, from `day` on and in a line `over` some days.

    A sudden change on day t first affects the new cases of day t + 1.
    """

    day: int
    contacts: float
    probability: float
    over: int = 0

    def __post_init__(self) -> None:
        require_between("The day of a change", self.day, 0, MOST_DAYS)
        require_between("The length of a change", self.over, 0, MOST_DAYS)
        _require_transmission(self.contacts, self.probability)


@dataclass(frozen=True)
class Vaccination:
    """From day `start`, the share `pace` of the population becomes immune each day.

    It ends at the share `coverage`, or when nobody is susceptible.
    """

    start: int
    pace: float
    coverage: float = 1.0

    def __post_init__(self) -> None:
        require_between("The first day of vaccination", self.start, 0, MOST_DAYS)
        require_between("The daily share vaccinated", self.pace, 0, 1)
        require_between("The vaccination coverage", self.coverage, 0, 1)


@dataclass(frozen=True)
class Scenario:
    """The paper's h, p, T, M and N0, then L as `duration_deviation`.

    Infection never ends in the exponential and logistic kinds. A `latent` period of 1 means no
    wait. `immune` is a share of the population and `death_rate` a share of the removed.
    Transmission swings by the share `seasonality` over a year, and peaks on day `season_peak`.
    `earlier` cases became active on the days before day 0, oldest first, and `incubating` ones
    will on the days after it; `start_from` sets both.
    """

    contacts: float
    probability: float
    duration: int
    population: float
    initial: float
    days: int
    kind: Kind = "fixed"
    duration_deviation: float = 0.0
    latent: int = 1
    changes: tuple[Change, ...] = ()
    immune: float = 0.0
    vaccination: Vaccination | None = None
    death_rate: float = 0.0
    seasonality: float = 0.0
    season_peak: int = 0
    earlier: tuple[float, ...] = ()
    incubating: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise ModelError(f"The model must be one of {', '.join(KINDS)}, not {self.kind!r}.")
        _require_transmission(self.contacts, self.probability)
        require_between("The infectious period", self.duration, 1, 365)
        require_between("The population", self.population, 1, MOST_CASES)
        require_between("The initial cases", self.initial, 0, self.population)
        require_between("The number of days", self.days, 1, MOST_DAYS)
        require_between("The deviation of the duration", self.duration_deviation, 0, self.duration)
        require_between("The latent period", self.latent, 1, 365)
        require_between("The number of changes", len(self.changes), 0, MOST_CHANGES)
        require_between("The immune share", self.immune, 0, 1)
        require_between("The death rate", self.death_rate, 0, 1)
        require_between("The seasonal swing", self.seasonality, 0, 1)
        require_between("The day of the seasonal peak", self.season_peak, 0, 366)
        cases = self.initial + sum(self.earlier) + sum(self.incubating)
        require_between("The cases at the start", cases, 0, self.population)

    @property
    def reproduction(self) -> float:
        """R0 = h·p·T."""
        return self.contacts * self.probability * self.duration

    @property
    def immunity_threshold(self) -> float:
        """1 − 1/R0, the immune share above which cases fall; 0 if they fall anyway."""
        return 1 - 1 / max(self.reproduction, 1)


@dataclass(frozen=True)
class Outcome:
    """Series for days 0 to `days`.

    `new` counts infections on the day they happen, the initial cases included. `removed`, `deaths`
    and `vaccinated` are running totals. `capped` says that the exponential model, which ignores the
    population, was stopped at `MOST_CASES`. `never_removed` is the share of cases that a wide
    Gaussian duration puts before day 0, and that so stay active for ever.
    """

    active: Floats
    new: Floats
    exposed: Floats
    removed: Floats
    deaths: Floats
    susceptible: Floats
    vaccinated: Floats
    rt: Floats
    capped: bool
    never_removed: float

    @property
    def peak_day(self) -> int:
        return int(np.argmax(self.active))

    @property
    def peak(self) -> float:
        return float(self.active.max())

    @property
    def transmissions(self) -> float:
        return float(self.new[1:].sum())

    @property
    def recoveries(self) -> float:
        return float(self.removed[-1] - self.deaths[-1])


def simulate(scenario: Scenario) -> Outcome:
    """n(t) = β·N(t−1)·S(t−1)/M new cases, with β = h·p; those of a day leave as `kind` says."""
    days, population, past = scenario.days + 1, scenario.population, len(scenario.earlier)
    transmission = _transmission(scenario)
    offered = np.diff(_vaccinated(scenario), prepend=0)
    staying = _staying(scenario, past + days)
    # The cases that become active on each day, from the oldest of the earlier ones on.
    given = (*scenario.earlier, scenario.initial, *scenario.incubating)
    cohorts = np.concatenate([given, np.zeros(days + scenario.latent)])
    new, active, susceptible, vaccinated = np.zeros((4, days))
    new[0] = scenario.initial
    remaining = max(population * (1 - scenario.immune) - sum(given), 0)
    room = MOST_CASES - sum(given)
    for day in range(days):
        if day > 0:
            pressure = transmission[day - 1] * active[day - 1]
            if scenario.kind == "exponential":
                new[day] = min(pressure, room)
            else:
                new[day] = remaining * min(pressure / population, 1)
            room -= new[day]
            remaining = max(remaining - new[day], 0)
            cohorts[past + day + scenario.latent - 1] += new[day]
        vaccinated[day] = min(offered[day], remaining)
        remaining -= vaccinated[day]
        susceptible[day] = remaining
        active[day] = cohorts[: past + day + 1] @ staying[past + day :: -1]
    activated = np.cumsum(cohorts)[past : past + days]
    left = activated - active
    removed = np.maximum.accumulate(left - left[0])
    open_share = 1 if scenario.kind == "exponential" else susceptible / population
    return Outcome(
        active=active,
        new=new,
        exposed=np.maximum(sum(given) + np.cumsum(new) - new[0] - activated, 0),
        removed=removed,
        deaths=scenario.death_rate * removed,
        susceptible=susceptible,
        vaccinated=np.cumsum(vaccinated),
        rt=transmission * scenario.duration * open_share,
        capped=bool(scenario.kind == "exponential" and room <= 0),
        never_removed=_never_removed(scenario),
    )


def start_from(scenario: Scenario, new: Floats, total: float) -> Scenario:
    """The scenario, begun from a region's daily cases `new` and its `total` so far.

    Recent cases are the active cohorts and older ones are immune, on top of the scenario's own
    immune share. The probability is set so that the last two weeks' growth goes on.
    """
    if scenario.kind not in ("fixed", "gaussian"):
        raise ModelError("Only a model in which infections end can start from a region's present.")
    known = np.flatnonzero(~np.isnan(new))
    cases = np.maximum(new[: known[-1] + 1 if len(known) else 0], 0)
    weekly = trailing_sum(cases, 7) / 7
    if len(cases) < 14 or not min(weekly[-1], weekly[-8]) > 0 or np.isnan(weekly[-8]):
        raise ModelError("A start from the present needs cases in each of the last two weeks.")
    factor = float(weekly[-1] / weekly[-8]) ** (1 / 7)
    staying = _staying(scenario, scenario.duration + int(4 * scenario.duration_deviation))
    # Weekly means, moved on by their three days of lag, keep the weekday pattern out of the start.
    recent = np.nan_to_num(weekly[-len(staying) :]) * factor**3
    incubating = recent[-1] * factor ** np.arange(1, scenario.latent)
    if max(total, recent.sum()) + incubating.sum() >= scenario.population:
        raise ModelError("The region's cases exceed the population. Give a larger population.")
    immune = min(scenario.immune + max(total - recent.sum(), 0) / scenario.population, 1)
    open_share = 1 - immune - (recent.sum() + incubating.sum()) / scenario.population
    # The Euler–Lotka equation, solved for β.
    infectious_days = staying @ factor ** -(np.arange(len(staying)) + float(scenario.latent))
    reach = scenario.contacts * open_share * _season(scenario)[0] * infectious_days
    if not reach >= 1:
        raise ModelError(
            "The region's present growth cannot be reached with these contacts and this immunity. "
            "Raise the contacts, or lower the immune share."
        )
    return replace(
        scenario,
        probability=float(1 / reach),
        initial=float(recent[-1]),
        immune=float(immune),
        earlier=tuple(recent[:-1].tolist()),
        incubating=tuple(incubating.tolist()),
    )


def _require_transmission(contacts: float, probability: float) -> None:
    require_between("The contacts a day", contacts, 0, 1000)
    require_between("The probability of transmission", probability, 0, 1)


def _transmission(scenario: Scenario) -> Floats:
    """β on each day. A change starts from the values in force, and overrules earlier changes."""
    days = np.arange(scenario.days + 1)
    values = np.tile([float(scenario.contacts), scenario.probability], (len(days), 1))
    for change in sorted(scenario.changes, key=lambda change: change.day):
        if change.day < len(days):
            since = days[change.day :, None] - change.day
            done = np.minimum(since / change.over, 1) if change.over else 1
            target = np.array([change.contacts, change.probability])
            values[change.day :] = values[change.day] * (1 - done) + target * done
    return values.prod(axis=1) * _season(scenario)


def _season(scenario: Scenario) -> Floats:
    days = np.arange(scenario.days + 1)
    return 1 + scenario.seasonality * np.cos(2 * np.pi * (days - scenario.season_peak) / _YEAR)


def _vaccinated(scenario: Scenario) -> Floats:
    """The running total that the campaign would reach if susceptibles never ran out."""
    plan = scenario.vaccination or Vaccination(0, 0)
    days = np.arange(scenario.days + 1) - plan.start + 1
    return scenario.population * np.clip(plan.pace * days, 0, plan.coverage)


def _staying(scenario: Scenario, days: int) -> Floats:
    """The share of a cohort that is still active 0, 1, 2, … days after it became so."""
    age = np.arange(days)
    if scenario.kind in ("exponential", "logistic"):
        return np.ones(days)
    if scenario.kind == "fixed" or scenario.duration_deviation == 0:
        return (age < scenario.duration).astype(float)
    return ndtr((scenario.duration - age) / scenario.duration_deviation) + _never_removed(scenario)


def _never_removed(scenario: Scenario) -> float:
    if scenario.kind != "gaussian" or scenario.duration_deviation == 0:
        return 0.0
    return float(ndtr(-scenario.duration / scenario.duration_deviation))
