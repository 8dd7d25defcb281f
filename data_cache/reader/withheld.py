"""Counts that a publisher withholds: `<5`, `*`, or a code such as -99."""

import re
from collections import Counter

import numpy as np

from data_cache.dataset import Counts
from data_cache.reader.text import is_missing

_BELOW = re.compile(r"(?:(<=|=<|≤)|<|less than|under|fewer than) ?(\d{1,9}(?:[.,]\d+)?)")
_BETWEEN = re.compile(r"\[?(\d{1,4}) ?(?:-|–|to|\.\.) ?(\d{1,4})\]?")
_REPEATED_DIGIT = re.compile(r"([789])\1+")
_LONGEST_MARK = 30
_FEWEST_USES = 3
_LARGE_COUNT = 10


def stand_in(cell: str, whole: bool = True) -> float | None:
    """The middle of the range that a cell states, or None. Counts below a bound start at 1."""
    text = cell.strip().lower()
    if between := _BETWEEN.fullmatch(text):
        low, high = map(int, between.groups())
        return ((low + high) // 2 if whole else (low + high) / 2) if low < high else None
    if not (below := _BELOW.fullmatch(text)):
        return None
    bound = float(below[2].replace(",", "."))
    if not (whole and bound.is_integer()):
        return bound / 2
    return (bound + bool(below[1])) // 2


def is_mark(cell: str) -> bool:
    """A sign or a word in place of a number, such as `*`, `ND` or `suppressed`."""
    text = cell.strip().lower()
    blank = text in ("", "na", "nan", "null", "none", "<na>", "n/a", "#n/a")
    numeric = any(map(str.isdigit, text)) or text.lstrip("+-") in ("inf", "infinity")
    return not (blank or numeric) and (is_missing(text) or len(text) <= _LONGEST_MARK)


def codes_for_unknown(values: Counts, cumulative: bool) -> list[float]:
    """The values, such as -99, that are codes and not revisions.

    Revisions vary in size, and are small beside the counts. A code repeats, or dwarfs them.
    """
    negative = Counter(values[values < 0].tolist())
    largest = float(np.fmax.reduce(values, axis=None, initial=0))
    codes = []
    if (
        re.fullmatch("9{5,}", f"{largest:.0f}")
        and 0 < 20 * values[values < largest].max(initial=0) < largest
    ):
        codes.append(largest)
    if not negative:
        return codes
    positive = values[values > 0]
    usual = float(np.median(positive)) if len(positive) else 0
    patterned = {v for v in negative if v.is_integer() and _REPEATED_DIGIT.fullmatch(f"{-v:.0f}")}
    revisions = sum(uses for value, uses in negative.items() if value not in patterned)
    for value, uses in negative.items():
        if value in patterned:
            dwarfs = -value > (largest if revisions else usual)
            is_code = cumulative or dwarfs or uses > max(1, revisions)
        else:
            alone = uses >= _FEWEST_USES and len(negative) == len(patterned) + 1
            is_code = value in (-1, -9) and alone and usual >= _LARGE_COUNT
        if is_code:
            codes.append(value)
    return codes
