"""Presets: the days between generations of each disease, with their sources."""

import math
from dataclasses import dataclass, replace

from data_cache.subject.record import Subject

_LONGEST_DELTA = 60
_LONGEST_LATENT = 21


@dataclass(frozen=True)
class Disease:
    """`name` is as it stands in mid-sentence. `delta` is Δ and `latent` is q. All are in days.

    A holder infects evenly over Δ days, so generations are about (Δ + 1) / 2 days apart.
    """

    name: str
    delta: int
    serial_mean: float
    serial_sd: float
    citation: str
    latent: int = 7

    @property
    def defaults(self) -> dict[str, float]:
        """The values that it gives to parameters, by their names."""
        return {
            "delta": self.delta,
            "serial_mean": self.serial_mean,
            "serial_sd": self.serial_sd,
            "q": self.latent,
            "duration": self.delta,
        }


def _from_serial_interval(name: str, mean: float, deviation: float, citation: str) -> Disease:
    """Δ gives generations of this mean, and the latent period takes two thirds of one."""
    delta = min(max(round(2 * mean - 1), 1), _LONGEST_DELTA)
    latent = min(max(round(2 * mean / 3), 1), _LONGEST_LATENT)
    return Disease(name, delta, mean, deviation, citation, latent)


_VINK = "Vink 2014, 10.1093/aje/kwu209"
DISEASES = {
    "covid-19": Disease(
        "COVID-19", 10, 4.8, 2.3, "Δ as in Nesterov 2020; near Nishiura 2020's 4.7 ± 2.9 days"
    ),
    "omicron": _from_serial_interval("COVID-19", 2.9, 1.6, "Park 2023, 10.1073/pnas.2221887120"),
    "influenza": _from_serial_interval(
        "influenza", 2.6, 1.5, "Ferguson 2005, as in EpiEstim's Flu2009"
    ),
    "rsv": _from_serial_interval("RSV", 7.5, 2.1, _VINK),
    "measles": _from_serial_interval("measles", 11.7, 2.0, _VINK),
    "pertussis": _from_serial_interval("pertussis", 22.8, 6.5, _VINK),
    "mpox": _from_serial_interval("mpox", 8.5, 5.0, "Madewell 2022, 10.1101/2022.10.26.22281516"),
    "ebola": _from_serial_interval(
        "Ebola", 14.2, 9.6, "WHO Ebola Response Team 2015, 10.1056/NEJMc1414992"
    ),
    "dengue": _from_serial_interval(
        "dengue", 16, 5.0, "Aldstadt 2012, 10.1111/j.1365-3156.2012.03040.x"
    ),
}


def disease_of(subject: Subject) -> Disease:
    """The subject's preset with its own overrides.

    Without a preset, Δ and the serial interval follow from whichever is given, and the papers'
    values stand if neither is.
    """
    name = subject.disease or ""
    if name in DISEASES:
        preset = DISEASES[name]
    elif subject.serial_mean or subject.delta:
        mean = subject.serial_mean or max(((subject.delta or 0) + 1) / 2, 1.1)
        # The deviation of infections that are spread evenly over Δ days.
        preset = _from_serial_interval(name, mean, round((2 * mean - 1) / math.sqrt(12), 1), "")
    else:
        preset = replace(DISEASES["covid-19"], name=name, citation="")
    return replace(
        preset,
        delta=subject.delta or preset.delta,
        serial_mean=subject.serial_mean or preset.serial_mean,
        serial_sd=subject.serial_sd or preset.serial_sd,
    )
