"""A dataset as one file.

Format 1 is a line `hitwatch-dataset 1 <SHA-256 of the rest>`, then one zlib stream that holds a
line of JSON and each table of counts as little-endian 64-bit floats, row by row.
"""

import hashlib
import re
import zlib
from datetime import date, datetime
from pathlib import Path

import numpy as np
import orjson

from data_cache.atomic import write_atomically
from data_cache.dataset import Dataset, Region
from data_cache.errors import DataError

FORMAT = 1

_TABLES = ("totals", "deaths", "recovered")
_FIRST_LINE = re.compile(rb"hitwatch-dataset (\d{1,9}) (.*)")


def write_dataset(path: Path, dataset: Dataset) -> None:
    tables = {name: counts for name in _TABLES if (counts := getattr(dataset, name)) is not None}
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
    }
    parts = [orjson.dumps(description, option=orjson.OPT_SERIALIZE_NUMPY), b"\n"]
    parts += [np.asarray(counts, "<f8").tobytes() for counts in tables.values()]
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
    regions = tuple(
        Region(**region | {"aliases": tuple(region["aliases"])}) for region in saved["regions"]
    )
    shape = (len(saved["tables"]), len(regions), saved["days"])
    tables = dict(zip(saved["tables"], np.frombuffer(numbers, "<f8").reshape(shape), strict=True))
    return Dataset(
        key=saved["key"],
        start=date.fromisoformat(saved["start"]),
        title=saved["title"],
        regions=regions,
        totals=tables["totals"],
        deaths=tables.get("deaths"),
        recovered=tables.get("recovered"),
        summed=saved["summed"],
        fetched_at=saved["fetched_at"] and datetime.fromisoformat(saved["fetched_at"]),
        credit=saved["credit"],
    )
