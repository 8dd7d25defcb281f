"""Which of a file's regions are states, and which one is the total of the others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from data_cache.dataset import Counts, Region
from data_cache.place_states import FEDERATIONS, UNITED_STATES, Federation, State
from data_cache.places import KNOWN_SHARE, identify, spelling

_WORLD = ("world", "global")
# Numbered districts look like FIPS codes, but these skip 03, 07, 14, 43 and 52.
_LEAST_BARE_NUMBERS = 45
# Fewer regions, of which one happens to equal the rest, are too likely a coincidence.
_LEAST_PARTS_OF_A_SUM = 5
_SUM_TOLERANCE = 0.03


def placed(regions: Sequence[Region], totals: Counts | None = None) -> tuple[Region, ...]:
    """`regions` with US and German states described, and a total marked as its parts' parent.

    The file's own codes, populations and positions stay. A total is known by its name, or, given
    the regions' `totals`, by being the sum of all the others.
    """
    for federation in FEDERATIONS:
        if _are_states(regions, federation):
            regions = as_states(regions, federation)
            break
    if not any(region.kind == "aggregate" for region in regions):
        row = _country_among_its_parts(regions)
        if row is None and totals is not None:
            row = _sum_of_the_others(regions, totals)
        regions = [replace(r, kind="aggregate") if i == row else r for i, r in enumerate(regions)]
    return with_parents(regions)


def as_states(regions: Sequence[Region], federation: Federation) -> list[Region]:
    """Regions that are known to be the federation's states, or its total."""

    def described(region: Region) -> Region:
        if state := _state(region, federation):
            return _as_state(region, state, federation)
        return _as_total(region, federation) if _is_total(region, federation) else region

    found = [described(region) for region in regions]
    claims = Counter(region.name for region in found)
    # Two spellings of one state stay two regions.
    return [new if claims[new.name] == 1 else old for old, new in zip(regions, found, strict=True)]


def with_parents(regions: Sequence[Region]) -> tuple[Region, ...]:
    """Each region that has no parent gets the total of the whole file, if there is one."""
    row = whole_of(regions)
    if row is None:
        return tuple(regions)
    whole = regions[row]
    return tuple(r if r.parent or r is whole else replace(r, parent=whole.name) for r in regions)


def whole_of(regions: Sequence[Region]) -> int | None:
    """The row of the total that covers all the others, such as World among continents."""
    rows = [row for row, r in enumerate(regions) if r.kind == "aggregate" and not r.parent]
    if len(rows) > 1:
        rows = [row for row in rows if regions[row].name.casefold() in _WORLD]
    return rows[0] if len(rows) == 1 else None


def _are_states(regions: Sequence[Region], federation: Federation) -> bool:
    has_total = any(_is_total(region, federation) for region in regions)
    parts = [r for r in regions if r.kind != "aggregate" and not _is_total(r, federation)]
    states = [region for region in parts if _state(region, federation)]
    if len(states) < max(2 - has_total, KNOWN_SHARE * len(parts)):
        return False
    if all(region.source_name.strip().isdecimal() for region in states):
        nearly_all = federation is UNITED_STATES and len(states) >= _LEAST_BARE_NUMBERS
        return len(states) == len(parts) and (has_total or nearly_all)
    # CA, DE, IN and Georgia are countries too.
    return len(states) > sum(identify(region.source_name).kind == "country" for region in parts)


def _state(region: Region, federation: Federation) -> State | None:
    return _states_by_spelling(federation.letters).get(spelling(region.source_name))


@cache
def _states_by_spelling(letters: str) -> dict[str, State]:
    (federation,) = (federation for federation in FEDERATIONS if federation.letters == letters)
    return {
        spelling(name): state
        for state in federation.states
        for name in (state.name, state.number.lstrip("0"), *_aliases(state, federation))
    }


def _aliases(state: State, federation: Federation) -> tuple[str, ...]:
    return state.number, state.letters, f"{federation.letters}-{state.letters}", *state.other_names


def _is_total(region: Region, federation: Federation) -> bool:
    return spelling(region.source_name) in _spellings_of_total(federation.letters)


@cache
def _spellings_of_total(letters: str) -> frozenset[str]:
    (federation,) = (federation for federation in FEDERATIONS if federation.letters == letters)
    country = identify(letters)
    return frozenset(map(spelling, (country.name, *country.aliases, *federation.own_names)))


def _as_state(region: Region, state: State, federation: Federation) -> Region:
    aliases = _aliases(state, federation)
    is_named = spelling(region.source_name) in map(spelling, (state.name, *state.other_names))
    own_code = region.source_code or (region.code if region.kind != "country" else None)
    own_code = own_code or (None if is_named else region.source_name.strip())
    has_position = region.latitude is not None and region.kind != "country"
    return replace(
        region,
        name=state.name,
        code=own_code or state.number,
        source_code=own_code,
        kind="area",
        population=region.population or state.thousands * 1000.0,
        latitude=region.latitude if has_position else state.latitude,
        longitude=region.longitude if has_position else state.longitude,
        aliases=aliases,
    )


def _as_total(region: Region, federation: Federation) -> Region:
    country = identify(federation.letters)
    own_code = region.source_code or (region.code if region.kind != "country" else None)
    if region.source_name.strip() in (federation.letters, country.code):
        own_code = own_code or region.source_name.strip()
    return replace(
        country,
        source_name=region.source_name,
        code=own_code or federation.letters,
        source_code=own_code,
        kind="aggregate",
        population=region.population or federation.thousands * 1000.0,
        aliases=(*country.aliases, federation.own_names[0]),
    )


def _country_among_its_parts(regions: Sequence[Region]) -> int | None:
    """The row of a country, if most other regions are its subdivisions in ISO 3166-2."""
    countries = {row: identify(region.source_name) for row, region in enumerate(regions[:500])}
    countries = {row: region for row, region in countries.items() if region.kind == "country"}
    if len(regions) < 3 or not 0 < len(countries) <= len(regions) / 3:
        return None
    import pycountry

    for row, country in countries.items():
        parts = pycountry.subdivisions.get(country_code=country.aliases[1]) or ()
        names = {spelling(name) for part in parts for name in (part.name.split("[")[0], part.code)}
        others = [region for other, region in enumerate(regions) if other != row]
        if sum(spelling(region.source_name) in names for region in others) > len(others) / 2:
            return row
    return None


def _sum_of_the_others(regions: Sequence[Region], totals: Counts) -> int | None:
    """The row whose count is that of all others together, on nine in ten of its days."""
    if len(regions) <= _LEAST_PARTS_OF_A_SUM:
        return None
    row = int(np.nan_to_num(np.fmax.reduce(totals, axis=1)).argmax())
    days = np.flatnonzero(totals[row] > 0)
    days = days[:: max(1, len(days) // 50)]
    whole = totals[row, days]
    others = np.nansum(totals[:, days], axis=0) - whole
    agrees = np.abs(others - whole) <= _SUM_TOLERANCE * whole
    return row if len(days) >= 3 and agrees.mean() >= 0.9 else None
