"""A dataset as one file.

Format 2 is a line `hitwatch-dataset 2 <SHA-256 of the rest>`, then one zlib stream that holds a
line of JSON, each table of counts as little-endian 64-bit floats, row by row, and then the columns
of each table's releases, whose lengths the JSON gives. Format 1 has neither releases nor a subject:
it opens as cases, with the cadence that its reports show.
"""

import hashlib
import re
import zlib
from datetime import date, datetime
from math import prod
from pathlib import Path
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray

from data_cache.atomic import write_atomically
from data_cache.dataset import Dataset, Region
from data_cache.errors import DataError
from data_cache.releases.archive import Releases
from data_cache.subject import Subject
from data_cache.subject.cadence import with_cadence

FORMAT = 2

_TABLES = ("totals", "deaths", "recovered")
_RELEASES = ("releases", "death_releases")
_RELEASE_COLUMNS = {
    "row": "<i4",
    "day": "<i4",
    "released": "<i4",
    "count": "<f8",
    "published": "<i4",
}
_FIRST_LINE = re.compile(rb"hitwatch-dataset (\d{1,9}) (.*)")


def write_dataset(path: Path, dataset: Dataset) -> None:
    tables = {name: counts for name in _TABLES if (counts := getattr(dataset, name)) is not None}
    releases = {name: vars(held) for name in _RELEASES if (held := getattr(dataset, name))}
    description = {
        "key": dataset.key,
        "start": dataset.start,
        "days": dataset.days,
        "title": dataset.title,
        "credit": dataset.credit,
        "summed": dataset.summed,
        "fetched_at": dataset.fetched_at,
        "regions": dataset.regions,
        "tables": list(tables),
        "subject": dataset.subject,
        "releases": {
            name: {column: len(held[column]) for column in _RELEASE_COLUMNS}
            for name, held in releases.items()
        },
    }
    parts = [orjson.dumps(description, option=orjson.OPT_SERIALIZE_NUMPY), b"\n"]
    parts += [np.asarray(counts, "<f8").tobytes() for counts in tables.values()]
    for held in releases.values():
        parts += [np.asarray(held[name], kind).tobytes() for name, kind in _RELEASE_COLUMNS.items()]
    body = zlib.compress(b"".join(parts), level=1)
    first_line = f"hitwatch-dataset {FORMAT} {hashlib.sha256(body).hexdigest()}\n"
    try:
        write_atomically(path, first_line.encode() + body)
    except OSError as error:
        raise DataError(
            f"Cannot save the data: {error.strerror}. The cache folder must be writable and have "
            "free space."
        ) from error


def read_dataset(path: Path) -> Dataset:
    try:
        first_line, _, body = path.read_bytes().partition(b"\n")
    except OSError as error:
        raise DataError(f"Cannot read the saved data in {path.name}: {error.strerror}.") from error
    heading = _FIRST_LINE.fullmatch(first_line)
    if heading and int(heading[1]) > FORMAT:
        raise DataError(
            f"{path.name} is in format {int(heading[1])}, and this release reads up to {FORMAT}. "
            "Upgrade hitwatch."
        )
    damaged = DataError(f"The saved data in {path.name} is damaged. Fetch or upload it again.")
    if not heading or heading[2].decode("latin-1") != hashlib.sha256(body).hexdigest():
        raise damaged
    try:
        return _decode(body)
    except (zlib.error, ValueError, KeyError, TypeError) as error:
        raise damaged from error


def _decode(body: bytes) -> Dataset:
    text, _, numbers = zlib.decompress(body).partition(b"\n")
    saved = orjson.loads(text)
    regions = tuple(Region(**_with_tuples(region)) for region in saved["regions"])
    start, unread = date.fromisoformat(saved["start"]), memoryview(numbers)

    def take(kind: str, length: int) -> NDArray[Any]:
        nonlocal unread
        values = np.frombuffer(unread, kind, length)
        unread = unread[values.nbytes :]
        return values

    shape = (len(saved["tables"]), len(regions), saved["days"])
    tables = dict(zip(saved["tables"], take("<f8", prod(shape)).reshape(shape), strict=True))
    releases = {
        name: Releases(**{part: take(kind, sizes[part]) for part, kind in _RELEASE_COLUMNS.items()})
        for name, sizes in saved.get("releases", {}).items()
    }
    if "subject" in saved:
        subject = Subject(**_with_tuples(saved["subject"]))
    else:
        subject = with_cadence(Subject(), tables["totals"], start)
    return Dataset(
        key=saved["key"],
        start=start,
        title=saved["title"],
        regions=regions,
        totals=tables["totals"],
        deaths=tables.get("deaths"),
        recovered=tables.get("recovered"),
        summed=saved["summed"],
        fetched_at=saved["fetched_at"] and datetime.fromisoformat(saved["fetched_at"]),
        credit=saved["credit"],
        subject=subject,
        releases=releases.get("releases"),
        death_releases=releases.get("death_releases"),
    )


def _with_tuples(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(v) if isinstance(v, list) else v for name, v in fields.items()}
