"""What a source's name for a place stands for. Matches are exact: a near miss stays an area."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from data_cache import place_names
from data_cache.centroids import CENTROIDS
from data_cache.dataset import Kind, Region

# Half of the US states' postal codes are also countries' codes, so a majority is too little.
KNOWN_SHARE = 2 / 3


@dataclass(frozen=True)
class _Country:
    code: str
    codes: tuple[str, ...]
    names: tuple[str, ...]


def identify(name: str, code: str | None = None) -> Region:
    """The region that a source calls `name`, and perhaps `code`.

    A two-letter code alone proves nothing (CA is also California), and a code that contradicts
    the name leaves an area (Georgia with GA is the state). The source's code is kept.
    """
    code = (code or "").strip() or None
    shown = " ".join(name.replace("_", " ").split())
    if kind := _kind_of_non_country(shown):
        return Region(shown, name, code, kind)

    by_name, by_code = _countries()
    named = by_name.get(spelling(name)) or by_code.get(name.strip())
    coded = by_code.get(code.upper()) if code else None
    if named and coded in (None, named):
        country, shown = named, named.names[0]
    elif coded and not named and len(code or "") > 2:
        country = coded
    else:
        return Region(name.strip(), name, code)

    latitude, longitude = CENTROIDS.get(country.code, (None, None))
    aliases = tuple(alias for alias in (*country.codes, *country.names) if alias != shown)
    return Region(shown, name, code or country.code, "country", None, latitude, longitude, aliases)


def identify_all(names: Sequence[str], codes: Sequence[str | None] | None = None) -> list[Region]:
    """The regions of one file, each judged in the company of the others.

    Among mostly unknown places, Georgia or Luxembourg is a state or a province. Names that would
    stand for one and the same place are left as they are, so that distinct names stay distinct.
    """
    codes = codes or [None] * len(names)
    regions = [identify(name, code) for name, code in zip(names, codes, strict=True)]
    of_countries = sum(region.kind != "area" for region in regions) >= KNOWN_SHARE * len(regions)
    places = [r.aliases[0] if r.kind == "country" else r.name for r in regions]
    claims = Counter(places)
    return [
        Region(region.source_name, region.source_name, code or None)
        if claims[place] > 1 or (region.kind == "country" and not of_countries)
        else region
        for region, place, code in zip(regions, places, codes, strict=True)
    ]


def _kind_of_non_country(name: str) -> Kind | None:
    name = name.casefold()
    if name in map(str.casefold, place_names.AGGREGATES):
        return "aggregate"
    if re.search(place_names.AGGREGATE_PATTERN, name):
        return "aggregate"
    return "other" if re.search(place_names.OTHER_PATTERN, name) else None


def spelling(name: str) -> str:
    """A name without case, accents, punctuation, footnote marks or a leading article."""
    name = re.sub(r"\[\d+\]|^\s*the[ _]|\(the\)", "", name.casefold()).replace("&", "and")
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name)))


@cache
def _countries() -> tuple[dict[str, _Country], dict[str, _Country]]:
    """Countries by the spelling of each of their names, and by each of their codes."""
    import pycountry

    entries = [dict(entry) for entry in pycountry.countries]
    entries.append({"alpha_2": "XK", "alpha_3": "XKX", "name": "Kosovo"})
    by_name: dict[str, _Country] = {}
    by_code: dict[str, _Country] = {}
    for entry in entries:
        code = entry["alpha_3"]
        iso_names = [entry[key] for key in ("common_name", "name", "official_name") if key in entry]
        codes = (code, entry["alpha_2"], *place_names.OTHER_CODES.get(code, ()))
        names = dict.fromkeys([*place_names.COUNTRY_NAMES.get(code, ()), *iso_names])
        country = _Country(code, codes, tuple(names))
        by_name |= dict.fromkeys(map(spelling, names), country)
        by_code |= dict.fromkeys(codes, country)
    return by_name, by_code
