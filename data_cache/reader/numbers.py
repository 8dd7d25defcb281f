"""The numbers of a whole column, whose cells together decide the decimal mark."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from data_cache.dataset import Counts
from data_cache.reader import limits
from data_cache.reader.options import Mark, ReadError
from data_cache.reader.table import Column, Mask
from data_cache.reader.text import is_missing, plain, quoted
from data_cache.reader.withheld import is_mark, stand_in

MAX_COUNT = 1e12
MAX_RATE = 1e18

_MOST_MARKS = 8
_GROUPS = r"[1-9]\d{{0,2}}(?:(?:{0}\d\d)*|(?:{0}\d{{3}})*){0}\d{{3}}"
_SPELLED: dict[Mark, re.Pattern[str]] = {
    ".": re.compile(rf"[-+]?(?:\d+|{_GROUPS.format(',')}|(?=\.\d))(?:\.\d*)?(?:e[-+]?\d+)?"),
    ",": re.compile(rf"[-+]?(?:\d+|{_GROUPS.format('[.]')}|(?=,\d))(?:,\d*)?(?:e[-+]?\d+)?"),
}
_BLOCK_CELLS = 500_000
_SPACED_GROUP = re.compile(r"(?<=\d)[ '’_](?=\d{3}(?!\d))")
_FOOTNOTE = re.compile(r" ?(?:[*†‡]+|\[\w{1,2}\]|\([a-z]\))$")


@dataclass(frozen=True)
class Numbers:
    """A row for each row of the table and a column for each column read. NaN is no number.

    `ranges` has the value that stands in for each cell such as `<5`, which `bounded` marks.
    `withheld` marks the cells that hold a sign or a word.
    """

    values: Counts
    unreadable: Mask
    mark: Mark | None
    bounded: Mask = field(default_factory=lambda: np.zeros((1, 1), bool))
    withheld: Mask = field(default_factory=lambda: np.zeros((1, 1), bool))
    ranges: dict[str, float] = field(default_factory=dict)


def parse_numbers(
    columns: Sequence[Column],
    mark: Mark | None,
    neighbours: Callable[[], Iterable[str]],
    rates: bool = False,
) -> Numbers:
    """`neighbours` gives cells of other columns, for when these do not show their decimal mark."""
    cells = pa.chunked_array([c for column in columns for c in column.cells.chunks], pa.string())
    bare = pc.and_(pc.ascii_is_decimal(cells), pc.less(pc.binary_length(cells), 13))
    values: Counts = np.full(len(cells), np.nan)
    is_bare = bare.to_numpy()
    for first in range(0, len(cells), _BLOCK_CELLS):
        block = slice(first, first + _BLOCK_CELLS)
        digits = cells[block].filter(bare[block])
        values[block][is_bare[block]] = pc.cast(digits, pa.float64()).to_numpy()
    unreadable, bounded, withheld = np.zeros((3, len(cells)), bool)
    ranges: dict[str, float] = {}

    if not is_bare.all():
        rest = pc.dictionary_encode(cells.filter(pc.invert(bare))).combine_chunks()
        simple = pc.match_substring_regex(rest.dictionary, r"^-?\d{1,12}\.0$")
        is_simple = simple.to_numpy(zero_copy_only=False)
        limits.SPELLINGS.check(int((~is_simple).sum()) // 5)
        spelled = [plain(cell) for cell in rest.dictionary.filter(pc.invert(simple)).to_pylist()]
        texts = [_normal(cell.removesuffix("%") if rates else cell) for cell in spelled]
        if mark is None:
            small = bool((values < 1000).any()) or any(re.fullmatch(r"\d{1,3}", t) for t in texts)
            evidence = ["0.0", *texts] if is_simple.any() else texts
            mark = _decimal_mark(evidence, columns[0].name, small, neighbours, rates)
        parsed = np.empty(len(is_simple))
        parsed[is_simple] = pc.cast(rest.dictionary.filter(simple), pa.float64()).to_numpy()
        most = MAX_RATE if rates else MAX_COUNT
        others = np.array([_value(text, mark or ".", most) for text in texts])
        odd = [spelled[at] for at in np.flatnonzero(~np.isfinite(others))]
        ranges = {cell: value for cell in odd if (value := stand_in(cell, not rates)) is not None}
        marks = set(filter(is_mark, odd))
        # Many different words are a column of text, not a few signs among numbers.
        marks = marks if len(marks) <= _MOST_MARKS else set(filter(is_missing, marks))
        parsed[~is_simple] = [
            math.nan if cell in marks else ranges.get(cell, value)
            for cell, value in zip(spelled, others, strict=True)
        ]
        at = rest.indices.to_numpy()
        values[~is_bare] = parsed[at]
        for found, among in ((bounded, ranges), (withheld, marks)):
            if among:
                distinct = np.zeros(len(parsed), bool)
                distinct[~is_simple] = [cell in among for cell in spelled]
                found[~is_bare] = distinct[at]
        unreadable = np.isinf(values)
        values[unreadable] = np.nan
    if len(cells) > _BLOCK_CELLS:
        pa.default_memory_pool().release_unused()  # The reader's peak is still to come.
    shape = (len(columns), -1)
    unreadable, bounded, withheld = (m.reshape(shape).T for m in (unreadable, bounded, withheld))
    # Row by row, as the reports will stand, so that they need no copy.
    values = np.ascontiguousarray(values.reshape(shape).T)
    return Numbers(values, unreadable, mark, bounded, withheld, ranges)


def _normal(cell: str) -> str:
    text = plain(cell).lower()
    if is_missing(text):
        return ""
    text = _SPACED_GROUP.sub("", _FOOTNOTE.sub("", text)).replace("−", "-").replace("–", "-")
    return re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)


def _value(text: str, mark: Mark, most: float) -> float:
    """NaN for a blank, and infinity for what is not a number."""
    if not text:
        return math.nan
    if not _SPELLED[mark].fullmatch(text):
        return math.inf
    value = float(text.replace("," if mark == "." else ".", "").replace(",", "."))
    return value if abs(value) <= most else math.inf


def _proofs(texts: Iterable[str]) -> dict[Mark, list[str]]:
    """The cells that are numbers under one decimal mark only."""
    proofs: dict[Mark, list[str]] = {".": [], ",": []}
    for text in texts:
        fitting = [mark for mark, pattern in _SPELLED.items() if pattern.fullmatch(text)]
        if len(fitting) == 1:
            proofs[fitting[0]].append(text)
    return {mark: cells for mark, cells in proofs.items() if cells}


def _decimal_mark(
    texts: list[str],
    name: str,
    has_small: bool,
    neighbours: Callable[[], Iterable[str]],
    rates: bool,
) -> Mark | None:
    proofs = _proofs(texts)
    unclear = [text for text in texts if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", text)]
    if len(proofs) == 1:
        return next(iter(proofs))
    if not proofs and not unclear:
        return None
    if not proofs and len(signs := {text[-4] for text in unclear}) == 1:
        if_grouped: Mark = "," if signs == {"."} else "."
        around = _proofs(map(_normal, neighbours())).keys()
        # Rates have fractions, so only other columns can show that 1.234 is a thousand and more.
        if rates and len(around) == 1:
            return next(iter(around))
        if rates and signs == {"."}:
            return "."
        # Counts are whole, so 1.234 beside 987 is a thousand and more; 1.000 and 2.000 need not be.
        round_only = all(text.endswith("000") for text in unclear)
        usual = (has_small or if_grouped == ".") and not round_only
        if around == {if_grouped} or (usual and not rates and (not around or has_small)):
            return if_grouped
    examples = " and ".join(quoted(cells[0]) for cells in proofs.values()) or quoted(unclear[0])
    raise ReadError(
        f"The decimal mark in {quoted(name)} is ambiguous, as in {examples}. Set --decimal to , "
        "if points group thousands, or to . if commas do.",
        "decimal",
    )
