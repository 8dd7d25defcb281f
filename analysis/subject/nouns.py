"""The words for what a series counts, and how often."""

from dataclasses import dataclass

from data_cache.subject import Subject
from data_cache.subject.diseases import disease_of

_PERIODS = {"daily": "day", "weekly": "week", "monthly": "month", "yearly": "year"}


@dataclass(frozen=True)
class Words:
    """Each as it stands in mid-sentence: influenza, admissions, admission, weekly, week.

    `disease` is empty where it is not known. A rate's noun is "values", and `unit` is its own;
    the unit of counts is their noun.
    """

    disease: str
    noun: str
    singular: str
    unit: str
    cadence: str
    period: str

    @property
    def topic(self) -> str:
        """Such as "influenza admissions"."""
        return f"{self.disease} {self.noun}".strip()

    def noun_for(self, amount: float) -> str:
        """The noun after `amount`, once that is rounded to a whole number."""
        return self.singular if round(amount) == 1 else self.noun


def words(subject: Subject) -> Words:
    noun = "values" if subject.is_rate else subject.measure
    return Words(
        disease=disease_of(subject).name,
        noun=noun,
        singular=noun.removesuffix("s"),
        unit=subject.unit or noun,
        cadence=subject.cadence,
        period=_PERIODS[subject.cadence],
    )
