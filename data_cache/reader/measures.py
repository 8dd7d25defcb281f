"""What a name says is counted."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal

from data_cache.reader import vocabulary as terms
from data_cache.reader.options import Counting
from data_cache.reader.text import words

Measure = Literal["cases", "deaths", "recovered"]

# Current cases are active ones, but the current week is only a date.
_THIS_PERIOD = re.compile(r"(?i)current(?=[ _]?(mmwr[ _]?)?(week|year))")
_HOSPITAL = terms.Terms("hospital")
_INTENSIVE = terms.Terms("icu* *patients")
_EXPECTED = (
    *(terms.CASES, terms.POSITIVES, terms.DEATHS, terms.RECOVERED, terms.CUMULATIVE),
    *(terms.TOTALLED, terms.NEW, terms.AMOUNTS, terms.FILLERS),
)


def measure_of(name: str) -> Measure | None:
    """None also for rates, averages and other measures, such as active cases."""
    if is_other_measure(name) or terms.BOUNDS.within(name):
        return None
    if terms.DEATHS.within(name):
        return "deaths"
    if terms.RECOVERED.within(name):
        return "recovered"
    if terms.CODES.within(name) or words(name) in (["case", "no"], ["case", "nr"]):
        return None
    return "cases" if terms.CASES.within(name) or terms.POSITIVES.within(name) else None


def is_other_measure(name: str) -> bool:
    name = _THIS_PERIOD.sub("", name)
    if terms.POSITIVES.within(name) and terms.TESTS.within(name):
        return terms.NOT_COUNTS.within(name)
    return any(t.within(name) for t in (terms.NOT_COUNTS, terms.OTHER_MEASURES, terms.TESTS))


def is_rate(name: str) -> bool:
    return terms.NOT_COUNTS.within(name) and not terms.BOUNDS.within(name)


def is_admissions(name: str) -> bool:
    """Admissions to hospital: not those to intensive care, nor the patients who are there."""
    rest = " ".join(terms.other_words(name, terms.ADMISSIONS, _HOSPITAL))
    plain = not (is_other_measure(rest) or terms.DEATHS.within(name) or _INTENSIVE.within(name))
    return terms.ADMISSIONS.within(name) and plain


def diseases_in(name: str) -> set[str]:
    """The presets that a name mentions."""
    return {key for key, names in terms.DISEASE_NAMES.items() if names.within(name)}


def is_amount(name: str) -> bool:
    """Whether the name says that something is counted, but not what: `value`, `weekly_count`."""
    telling = (terms.AMOUNTS, terms.CUMULATIVE, terms.TOTALLED, terms.NEW)
    return (
        any(t.within(name) for t in telling)
        and not qualifiers(name)
        and not measure_of(name)
        and not is_other_measure(name)
    )


def is_unknown(name: str) -> bool:
    """Whether the name says nothing of what it holds, so that it may be cases or a region."""
    bound = terms.BOUNDS.within(name) and not terms.other_words(name, terms.BOUNDS, terms.CASES)
    return not (measure_of(name) or is_other_measure(name) or bound)


def qualifiers(name: str) -> list[str]:
    """The words that narrow a measure down, such as `probable`, `female` or `Guinea`."""
    return terms.other_words(name, *_EXPECTED)


def stated_counting(name: str) -> Counting | None:
    if terms.CUMULATIVE.within(name):
        return "cumulative"
    return "daily" if terms.NEW.within(name) else None


def likeliest(names: Sequence[str], filled: Mapping[str, int]) -> list[str]:
    """The best names for one measure, in the file's order; several if nothing tells them apart.

    Totals go before new counts, because they hold the cases from before the first row.
    """
    fullest = max((filled[name] for name in names), default=0)

    def rank(name: str) -> tuple[int, ...]:
        counting = stated_counting(name)
        return (
            len(qualifiers(name)),
            filled[name] < fullest / 2,
            # "Confirmed" marks the best column of cases, but only a part of the deaths.
            terms.CASES.within(name) == terms.DEATHS.within(name),
            counting != "cumulative",
            counting == "daily",
            not terms.TOTALLED.within(name),
        )

    best = min(map(rank, names), default=None)
    return [name for name in names if rank(name) == best]
