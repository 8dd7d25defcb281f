"""What is known of an upload, and its form on disk."""

from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date, datetime
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import orjson

from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.reader import Reading, ReadOptions, RowChoice
from data_cache.subject import MEASURES, Measure
from data_cache.subject.diseases import DISEASES

FORMAT = 2

# What is stored of a file: all of it; a line list's counts alone; the one table that was read,
# where another may be a line list; or nothing.
Kept = Literal["file", "counts", "table", "nothing"]


@dataclass(frozen=True)
class Topic:
    """What the uploader says the file is about. None leaves that to the file."""

    disease: str | None = None
    measure: Measure | None = None

    def __post_init__(self) -> None:
        for name, allowed in (("disease", tuple(DISEASES)), ("measure", MEASURES)):
            if getattr(self, name) not in (None, *allowed):
                raise DataError(f"The {name} must be one of {', '.join(allowed)}.")

    def applied_to(self, dataset: Dataset) -> Dataset:
        own = dataset.subject
        return dataset.about(
            replace(own, disease=self.disease or own.disease, measure=self.measure or own.measure)
        )


@dataclass(frozen=True)
class Refusal:
    """Why the file was not read, the option that settles it, and the choices for the controls."""

    message: str
    option: str | None
    columns: tuple[str, ...]
    sheets: tuple[str, ...]
    sheet: str | None
    choices: tuple[RowChoice, ...] = ()


@dataclass(frozen=True)
class Description:
    """All that a viewer may know. A stored upload has either a `reading` or a `refusal`."""

    file_name: str
    size: int
    uploaded_at: datetime
    expires_at: datetime
    options: ReadOptions
    reading: Reading | None = None
    refusal: Refusal | None = None
    topic: Topic = Topic()
    kept: Kept = "file"


@dataclass(frozen=True)
class Record:
    secret_hash: str
    description: Description


def encode(record: Record) -> bytes:
    return orjson.dumps({"format": FORMAT, **vars(record)}, option=orjson.OPT_APPEND_NEWLINE)


def decode(text: bytes) -> Record | None:
    """The record, or None if it is damaged. A field that format 1 lacks takes its default."""
    try:
        saved = orjson.loads(text)
        if saved["format"] <= FORMAT:
            record: Record = _restored(Record, saved)
            return record
    except (ValueError, KeyError, TypeError, AttributeError):
        return None
    raise DataError(
        f"This upload is in format {saved['format']}, and this release reads up to {FORMAT}. "
        "Upgrade hitwatch."
    )


def _restored(kind: Any, saved: Any) -> Any:
    """A value from JSON, as the type that its field is annotated with."""
    if saved is None:
        return None
    if get_origin(kind) in (Union, UnionType):
        return _restored(next(each for each in get_args(kind) if each is not NoneType), saved)
    if get_origin(kind) is tuple:
        return tuple(_restored(get_args(kind)[0], each) for each in saved)
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        names = [field.name for field in fields(kind) if field.name in saved]
        return kind(**{name: _restored(hints[name], saved[name]) for name in names})
    return kind.fromisoformat(saved) if kind in (date, datetime) else saved
