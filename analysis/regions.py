"""Finding regions by what people call them, and grouping those that may be ranked together."""

import difflib
import unicodedata
from dataclasses import dataclass

import numpy as np

from analysis.errors import UnknownRegionError
from analysis.memo import memoised
from data_cache.dataset import Dataset, Region
from data_cache.place_parts import whole_of

# Between the names in a list. Inside a name it counts as a space.
SEPARATOR = "|"
GROUPS = {
    "country": "Countries",
    "area": "Regions",
    "province": "Provinces",
    "simulated": "Simulated",
    "aggregate": "Totals",
    "other": "Ships and events",
    "whole": "Overall",
}


@dataclass(frozen=True)
class _RegionList:
    """Memoised by its dataset's lineage, so that one index serves every as-of date."""

    identity: str
    regions: tuple[Region, ...]


def find(dataset: Dataset, name: str) -> int:
    """The row of the region with this name, code or alias, in any letter case."""
    index = _index(_RegionList(dataset.lineage, dataset.regions))
    for spelling in (name, _fold(name)):
        if spelling in index:
            return index[spelling]
    wanted = _fold(name[:80])
    near = [key for key in index if len(wanted) > 2 and wanted in key]
    near = difflib.get_close_matches(wanted, list(index), n=5, cutoff=0.7) + near
    suggestions = tuple(dict.fromkeys(dataset.regions[index[key]].name for key in near))[:4]
    hint = f" Did you mean {' or '.join(suggestions)}?" if suggestions else ""
    raise UnknownRegionError(f"{dataset.title} has no region “{name[:80]}”.{hint}", suggestions)


def reporting(dataset: Dataset) -> list[int]:
    """Rows with any report. A region that first appears after the as-of date is not yet known."""
    return np.flatnonzero(~np.isnan(dataset.totals).all(axis=1)).tolist()


def groups(dataset: Dataset) -> dict[str, list[int]]:
    """Rows by their key in `GROUPS`: the largest group first, and totals last.

    Simulated regions stand apart, and so does a total of other totals, such as World.
    """
    found: dict[str, list[int]] = {}
    for row, region in enumerate(dataset.regions):
        is_apart = region.simulated and region.kind != "aggregate"
        found.setdefault("simulated" if is_apart else region.kind, []).append(row)
    if len(found.get("aggregate", ())) > 1 and (top := whole_of(dataset.regions)) is not None:
        found["aggregate"].remove(top)
        found["whole"] = [top]
    return dict(
        sorted(
            found.items(), key=lambda group: (group[0] in ("aggregate", "whole"), -len(group[1]))
        )
    )


def whole(dataset: Dataset) -> int | None:
    """The row that stands for the whole source: its total, or else its only region."""
    return 0 if len(dataset.regions) == 1 else whole_of(dataset.regions)


@memoised(8)
def _index(listed: _RegionList) -> dict[str, int]:
    index: dict[str, int] = {}
    regions = list(enumerate(listed.regions))
    # A name outranks another region's code, and that an alias.
    for spellings in (
        [(region.name, row) for row, region in regions],
        [(_fold(region.name), row) for row, region in regions],
        [(_fold(region.source_name), row) for row, region in regions],
        [(_fold(region.code), row) for row, region in regions if region.code],
        [(_fold(alias), row) for row, region in regions for alias in region.aliases],
    ):
        for spelling, row in spellings:
            index.setdefault(spelling, row)
    return index


def _fold(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name.replace("_", " ").replace(SEPARATOR, " ").casefold())
    return " ".join("".join(c for c in plain if not unicodedata.combining(c)).split())
