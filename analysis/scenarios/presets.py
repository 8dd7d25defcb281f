"""Ready-made sets of scenarios. Each scenario after the first lists only how it differs."""

from collections.abc import Mapping
from dataclasses import dataclass

Values = Mapping[str, object]


@dataclass(frozen=True)
class Preset:
    title: str
    about: str
    days: int
    scenarios: tuple[Values, ...]


def _stages(*stages: tuple[int, float, float, int]) -> dict[str, object]:
    """From the day, the percentages of contacts and probability, and the days to phase in."""
    values: dict[str, object] = {"changes": len(stages)}
    for number, stage in enumerate(stages, 1):
        for name, value in zip(("day", "contacts", "probability", "over"), stage, strict=True):
            values[f"change{number}_{name}"] = value
    return values


_OUTBREAK = {"contacts": 5, "probability": 0.034, "initial": 2000, "death_rate": 0.005}
_HOMEM = {
    "model": "gaussian",
    "contacts": 4.1,
    "probability": 0.1,
    "duration": 15,
    "duration_sd": 3,
    "population": 10_276_617,
    "initial": 4,
    "death_rate": 0.03,
}

PRESETS = {
    "responses": Preset(
        "Three responses",
        "No action, fewer contacts from the fourth week, or vaccinating half of the people.",
        240,
        (
            {"name": "No action", **_OUTBREAK},
            {"name": "Distancing", **_stages((21, 70, 100, 7))},
            {
                "name": "Vaccination",
                "vaccination_pace": 0.005,
                "vaccination_start": 7,
                "vaccination_coverage": 0.5,
            },
        ),
    ),
    "reopening": Preset(
        "Lockdown and reopening",
        "A lockdown postpones the wave unless some caution outlasts it.",
        365,
        (
            {"name": "No action", **_OUTBREAK},
            {"name": "Full reopening", **_stages((45, 40, 100, 0), (105, 100, 100, 0))},
            {"name": "Careful reopening", **_stages((45, 40, 100, 0), (105, 90, 80, 60))},
        ),
    ),
    "containment": Preset(
        "Paper: containment",
        "Homem's Gaussian example: left free, or cut to 2 contacts at 2% from day 24. "
        "The log scale shows both.",
        119,
        (
            {"name": "Free epidemic", **_HOMEM},
            {"name": "Containment", **_stages((24, 100 * 2 / 4.1, 100 * 0.02 / 0.1, 0))},
        ),
    ),
    "fixed": Preset(
        "Paper: fixed duration",
        "Homem's mild epidemic, which infects nearly half of ten million people in a year.",
        365,
        ({"name": "Fixed duration"},),
    ),
    "models": Preset(
        "Paper: four models",
        "The same parameters in each model. They agree until immunity and recoveries set in.",
        119,
        (
            {"name": "Gaussian duration", **_HOMEM},
            {"name": "Fixed duration", "model": "fixed"},
            {"name": "Logistic", "model": "logistic"},
            {"name": "Exponential", "model": "exponential"},
        ),
    ),
}
