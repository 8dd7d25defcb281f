"""What a file plainly says of its series: the disease, the measure, the unit and the dates."""

import re
from dataclasses import replace

from data_cache import owid
from data_cache.reader import vocabulary as terms
from data_cache.reader.measures import diseases_in, is_admissions, measure_of
from data_cache.reader.plan import Plan
from data_cache.reader.table import Column
from data_cache.reader.text import is_missing
from data_cache.subject import DatedBy, Measure, Subject

_UNITS = {
    r"%|\b(percent\w*|pct|perc)\b": "%",
    r"\b100[ ,.]?(000|k)\b|100k": "per 100,000",
    r"million|\b1m\b": "per million",
    r"\b10[ ,.]?000\b": "per 10,000",
    r"\b1[ ,.]?000\b|thousand": "per 1,000",
}
_DATED_BY: dict[DatedBy, terms.Terms] = {
    "onset": terms.ONSET,
    "specimen": terms.SPECIMEN,
    "admission": terms.ADMISSION,
}
_MAX_UNIT_LENGTH = 40
# A copy of OWID's COVID-19 file has zeros where there was no report, as the download does.
_OWID_COLUMNS = frozenset({"continent", "date", "total_cases", "new_cases", "population"})


def subject_of(plan: Plan) -> Subject:
    """All but the cadence and the incomplete days, which follow from the counts."""
    title = plan.layout.sources["cases"].title
    constants = {c.name: label for c in plan.spare_columns()[:60] if (label := _only_label(c))}
    said = [label for name, label in constants.items() if _describes_series(name, label, plan)]
    layout = owid.SUBJECT if set(plan.table.names) >= _OWID_COLUMNS else Subject()
    return replace(
        layout,
        disease=layout.disease or _disease([title, *said], constants),
        measure=_measure(title if plan.layout.indicator else " ".join([title, *said])),
        unit=_unit(title, constants) if plan.options.counts == "rate" else None,
        dated_by=dated_by(plan.timeline.name or ""),
    )


def dated_by(name: str) -> DatedBy:
    return next((kind for kind, words in _DATED_BY.items() if words.within(name)), "report")


def _only_label(column: Column) -> str | None:
    if column.kind != "text" or len(set(column.sample)) > 1 or len(column.distinct[0]) > 3:
        return None
    labels = [label for label in column.names if not is_missing(label)]
    return labels[0] if len(labels) == 1 else None


def _describes_series(name: str, label: str, plan: Plan) -> bool:
    picked = any(condition.startswith(f"{name}=") for condition in plan.options.where)
    disease = any(names.is_all_of(label) for names in terms.DISEASE_NAMES.values())
    return picked or disease or terms.DISEASES.within(name) or terms.INDICATORS.within(name)


def _disease(names: list[str], constants: dict[str, str]) -> str | None:
    if presets := set().union(*map(diseases_in, names)):
        return presets.pop() if len(presets) == 1 else None
    return next(
        (label for name, label in constants.items() if terms.DISEASES.is_all_of(name)), None
    )


def _measure(title: str) -> Measure:
    if measure_of(title) == "deaths":
        return "deaths"
    if is_admissions(title):
        return "admissions"
    return "detections" if terms.DETECTIONS.within(title) else "cases"


def _unit(title: str, constants: dict[str, str]) -> str:
    for name, label in constants.items():
        if name.casefold() in ("unit", "units"):
            return label[:_MAX_UNIT_LENGTH]
    spaced = title.replace("_", " ")
    known = (unit for pattern, unit in _UNITS.items() if re.search(pattern, spaced, re.IGNORECASE))
    own = " ".join(word for word in spaced.split() if not terms.AMOUNTS.is_all_of(word))
    return next(known, own if 0 < len(own) <= _MAX_UNIT_LENGTH else "index")
