"""Presets: the days between generations of each disease, with their sources."""

from dataclasses import dataclass, replace

from data_cache.subject.record import Subject


@dataclass(frozen=True)
class Disease:
    """`name` is as it stands in mid-sentence. `delta` is Δ; all figures are in days.

    A holder infects evenly over Δ days, so generations are about (Δ + 1) / 2 days apart.
    """

    name: str
    delta: int
    serial_mean: float
    serial_sd: float
    citation: str


_VINK = "Vink 2014, 10.1093/aje/kwu209"
DISEASES = {
    "covid-19": Disease(
        "COVID-19", 10, 4.8, 2.3, "Δ as in Nesterov 2020; near Nishiura 2020's 4.7 ± 2.9 days"
    ),
    "omicron": Disease("COVID-19", 5, 2.9, 1.6, "Park 2023, 10.1073/pnas.2221887120"),
    "influenza": Disease("influenza", 4, 2.6, 1.5, "Ferguson 2005, as in EpiEstim's Flu2009"),
    "rsv": Disease("RSV", 14, 7.5, 2.1, _VINK),
    "measles": Disease("measles", 22, 11.7, 2.0, _VINK),
    "pertussis": Disease("pertussis", 45, 22.8, 6.5, _VINK),
    "mpox": Disease("mpox", 16, 8.5, 5.0, "Madewell 2022, 10.1101/2022.10.26.22281516"),
    "ebola": Disease("Ebola", 27, 14.2, 9.6, "WHO Ebola Response Team 2015, 10.1056/NEJMc1414992"),
    "dengue": Disease("dengue", 31, 16, 5.0, "Aldstadt 2012, 10.1111/j.1365-3156.2012.03040.x"),
}


def disease_of(subject: Subject) -> Disease:
    """The subject's preset with its own overrides. Without a preset, the papers' values stand."""
    unlisted = replace(DISEASES["covid-19"], name=subject.disease or "", citation="")
    preset = DISEASES.get(subject.disease or "", unlisted)
    return replace(
        preset,
        delta=subject.delta or preset.delta,
        serial_mean=subject.serial_mean or preset.serial_mean,
        serial_sd=subject.serial_sd or preset.serial_sd,
    )
