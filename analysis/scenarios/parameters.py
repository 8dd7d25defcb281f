"""The parameters of one scenario. The defaults are those of Homem's fixed-duration example."""

from typing import Any

from analysis.parameter_kinds import Choice, Number, Parameter, Whole
from models.limits import MOST_CASES
from models.viral import MOST_DAYS


def _share(name: str, label: str, help: str, default: float, step: float) -> Number[float]:
    return Number(name=name, label=label, help=help, default=default, low=0, high=1, step=step)


def _day(name: str, label: str, help: str, last: int = MOST_DAYS) -> Whole[int]:
    return Whole(name=name, label=label, help=help, default=0, low=0, high=last)


CONTACTS = Number[float](
    name="contacts",
    symbol="h",
    label="Contacts a day",
    help="People that an active case meets each day.",
    default=3.9,
    low=0,
    high=1000,
    step=0.1,
)
PROBABILITY = Number[float](
    name="probability",
    symbol="p",
    label="Probability of transmission",
    help="For each contact: 0.05 is 5%.",
    default=0.0347,
    low=0,
    high=1,
    step=0.0001,
)
DURATION = Whole[int](
    name="duration",
    symbol="T",
    label="Infectious period",
    help="Days for which a case is active.",
    default=10,
    low=1,
    high=365,
)
POPULATION = Whole[int](
    name="population",
    symbol="M",
    label="Population",
    help="People who all mix alike.",
    default=10_000_000,
    low=1,
    high=MOST_CASES,
)
INITIAL = Number[float](
    name="initial",
    label="Initial cases",
    help="Active cases on day 0.",
    default=100,
    low=0,
    high=MOST_CASES,
    step=1,
)
DAYS = Whole[int](
    name="days", label="Days", help="The last day simulated.", default=365, low=1, high=MOST_DAYS
)
MODEL = Choice(
    name="model",
    label="Model",
    help="Infection ends after a fixed or a Gaussian time; in the other two models it never does.",
    default="fixed",
    choices=(
        ("fixed", "Fixed"),
        ("gaussian", "Gaussian"),
        ("logistic", "Logistic"),
        ("exponential", "Exponential"),
    ),
)
DURATION_SD = Number[float](
    name="duration_sd",
    symbol="L",
    label="Spread of the period",
    help="The infectious period's standard deviation in the Gaussian model, at most that period.",
    default=3,
    low=0,
    high=365,
    step=0.1,
)
LATENT = Whole[int](
    name="latent",
    label="Latent period",
    help="Days until a new case is active; 1 means no wait.",
    default=1,
    low=1,
    high=365,
)
IMMUNE = _share("immune", "Immune at the start", "A share of the population: 0.3 is 30%.", 0, 0.01)
VACCINATION_PACE = _share(
    "vaccination_pace", "Vaccinated a day", "A share of the population: 0.005 is 0.5%.", 0, 0.0005
)
VACCINATION_START = _day("vaccination_start", "Vaccination starts", "The campaign's first day.")
VACCINATION_COVERAGE = _share(
    "vaccination_coverage", "Coverage", "The share at which vaccination ends.", 1, 0.01
)
DEATH_RATE = _share("death_rate", "Death rate", "The share of cases that die.", 0.0005, 0.0001)
SEASONALITY = _share(
    "seasonality", "Seasonal swing", "Transmission swings by this share over a year.", 0, 0.01
)
SEASON_PEAK = _day("season_peak", "Seasonal peak", "The day of highest transmission.", last=366)

PARAMETERS: tuple[Parameter[Any], ...] = (
    CONTACTS,
    PROBABILITY,
    DURATION,
    POPULATION,
    INITIAL,
    MODEL,
    DURATION_SD,
    LATENT,
    IMMUNE,
    VACCINATION_PACE,
    VACCINATION_START,
    VACCINATION_COVERAGE,
    DEATH_RATE,
    SEASONALITY,
    SEASON_PEAK,
)
