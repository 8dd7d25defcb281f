"""A dataset under the measure and disease that a query asks for."""

from dataclasses import replace
from typing import Any, cast

from analysis.errors import InputError
from analysis.parameter_kinds import Parameter, Query
from analysis.parameters import DISEASE, MEASURE
from data_cache.dataset import Dataset
from data_cache.subject import Measure, Subject
from data_cache.subject.diseases import disease_of


def measures(dataset: Dataset) -> tuple[Measure, ...]:
    """The measures that a dataset holds, its own first."""
    own = dataset.subject.measure
    return (own,) if dataset.deaths is None or own == "deaths" else (own, "deaths")


def viewed(dataset: Dataset, query: Query) -> Dataset:
    """`dataset` as the query's `measure` and `disease` have it.

    Where nothing says what a file counts, `measure` names it. A source that does say is never
    shown under another noun.
    """
    subject = dataset.subject
    if measure := cast(Measure, MEASURE.read(query)):
        undeclared = subject.measure == "cases" and subject.disease is None
        if measure not in measures(dataset) and not undeclared:
            raise InputError(
                f"{dataset.title} has no {measure}. Measure (measure) must be "
                f"{' or '.join(measures(dataset))}."
            )
        subject = replace(subject, measure=measure)
    if (disease := DISEASE.read(query)) and disease != subject.disease:
        subject = replace(subject, disease=disease, delta=None, serial_mean=None, serial_sd=None)
    return dataset.about(subject)


def follows_disease(parameter: Parameter[Any]) -> bool:
    """Whether its default is the disease's, and its own holds only where none is known."""
    return parameter.name in disease_of(Subject()).defaults


def with_defaults(dataset: Dataset, query: Query) -> dict[str, str]:
    """`query`, with the disease's Δ, serial interval and periods wherever it sets none."""
    defaults = disease_of(dataset.subject).defaults.items()
    unset = {name: f"{value:g}" for name, value in defaults if not query.get(name, "").strip()}
    return {**query, **unset}
