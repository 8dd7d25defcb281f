"""Tables with a column for each region."""

import re
from collections import Counter

import numpy as np

from data_cache.places import identify
from data_cache.reader.indicators import MEASURES
from data_cache.reader.measures import (
    Measure,
    is_amount,
    is_unknown,
    likeliest,
    measure_of,
    qualifiers,
)
from data_cache.reader.numbers import parse_numbers
from data_cache.reader.options import ReadError
from data_cache.reader.source import Source
from data_cache.reader.table import Column
from data_cache.reader.text import words

_CODE = re.compile(r"(?<![^\W_])[A-Z]{2}(?![^\W_])")


def by_region(numeric: list[Column]) -> dict[Measure, Source]:
    """Regions as columns: `Guinea, Liberia`, or `Cases_Guinea, Cases_Liberia, Deaths_Guinea`."""
    if sources := _with_measure_in_name(numeric):
        return sources
    of_cases = [column for column in numeric if measure_of(column.name) == "cases"]
    places = [
        column
        for column in numeric
        if re.fullmatch("[A-Z]{2}", column.name)
        or (is_unknown(column.name) and not is_amount(column.name))
    ]
    totals = of_cases or [column for column in numeric if is_amount(column.name)]
    total = next((c for c in totals if len(places) > 1 and _adds_up(places, c)), None)
    countries = sum(identify(column.name).kind == "country" for column in places[:50])
    if len(places) < 2 or (totals and not total and len(places) < 8 and countries < 2):
        return {}
    if of_cases and not total and countries < len(places[:50]) / 2:
        return {}
    columns = [*places, *([total] if total else [])]
    names = ["Total" if column is total else column.name for column in columns]
    return {"cases": Source(tuple(columns), total.name if total else "", tuple(names))}


def _with_measure_in_name(numeric: list[Column]) -> dict[Measure, Source]:
    sources: dict[Measure, Source] = {}
    split = {column: _title_and_place(column.name) for column in _coded_or_counting(numeric)}
    for measure in MEASURES:
        # The same words must surround every region, so new and total counts are never mixed.
        families: dict[str, dict[str, Column]] = {}
        for column, (title, place) in split.items():
            if measure_of(title) != measure:
                continue
            if not place and measure == "cases":
                return {}
            # A header typed by hand may say `Case` for one region and `Cases` for the rest.
            title = next((t for t in families if t.rstrip("s") == title.rstrip("s")), title)
            if place:
                families.setdefault(title, {})[place] = column
        _adopt_strays(families)
        sizes = {title: len(family) for title, family in families.items() if len(family) > 1}
        for title in likeliest(list(sizes), sizes)[:1]:
            sources[measure] = Source(tuple(families[title].values()), title, (*families[title],))
    return sources if "cases" in sources else {}


def _coded_or_counting(numeric: list[Column]) -> list[Column]:
    """In `TX_cases` beside `FL_cases`, two capitals are a place, whatever else they can mean."""
    patterns = Counter(_CODE.sub("@", column.name, count=1) for column in numeric)
    return [
        column
        for column in numeric
        if measure_of(column.name) or patterns[_CODE.sub("@", column.name, count=1)] > 1
    ]


def _title_and_place(name: str) -> tuple[str, str]:
    if code := _CODE.search(name):
        rest = name[: code.start()] + name[code.end() :]
        if measure_of(rest) and not qualifiers(rest):
            return " ".join(words(rest)), code[0]
    own = qualifiers(name)
    pieces = [piece for piece in re.findall(r"[^\W_]+", name) if set(words(piece)) & set(own)]
    return " ".join(word for word in words(name) if word not in own), " ".join(pieces)


def _adopt_strays(families: dict[str, dict[str, Column]]) -> None:
    """`Cases_New_York` belongs with `Cases_Ohio`, unless there is a `Cases_York` too."""
    for title in sorted(families, key=len):
        family = families.get(title, {})
        for longer in [other for other in families if set(title.split()) < set(other.split())]:
            if family and not families[longer].keys() & family.keys():
                for column in families.pop(longer).values():
                    pieces = re.findall(r"[^\W_]+", column.name)
                    place = [
                        piece for piece in pieces if not set(words(piece)) <= set(title.split())
                    ]
                    family[" ".join(place)] = column


def _adds_up(parts: list[Column], total: Column) -> bool:
    try:
        values = np.nan_to_num(parse_numbers([total, *parts], None, tuple).values)
    except ReadError:
        return False
    whole, summed = values[:, 0], values[:, 1:].sum(axis=1)
    close = np.abs(whole - summed)[whole > 0] <= 0.05 * whole[whole > 0]
    return len(close) > 0 and close.mean() >= 0.8
