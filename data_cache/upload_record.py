"""What is known of an upload, and its form on disk."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import orjson

from data_cache.errors import DataError
from data_cache.reader import LeftOut, Reading, ReadOptions

FORMAT = 1


@dataclass(frozen=True)
class Refusal:
    """Why the file was not read, the option that settles it, and the choices for the controls."""

    message: str
    option: str | None
    columns: tuple[str, ...]
    sheets: tuple[str, ...]
    sheet: str | None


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


@dataclass(frozen=True)
class Record:
    secret_hash: str
    description: Description


def encode(record: Record) -> bytes:
    return orjson.dumps({"format": FORMAT, **vars(record)}, option=orjson.OPT_APPEND_NEWLINE)


def decode(text: bytes) -> Record | None:
    """None if the record is damaged."""
    try:
        saved = orjson.loads(text)
        if saved["format"] <= FORMAT:
            return Record(saved["secret_hash"], _description(saved["description"]))
    except (ValueError, KeyError, TypeError, AttributeError):
        return None
    raise DataError(
        f"This upload is in format {saved['format']}, and this release reads up to {FORMAT}. "
        "Upgrade hitwatch."
    )


def _description(saved: dict[str, Any]) -> Description:
    return Description(
        file_name=saved["file_name"],
        size=saved["size"],
        uploaded_at=datetime.fromisoformat(saved["uploaded_at"]),
        expires_at=datetime.fromisoformat(saved["expires_at"]),
        options=ReadOptions(**saved["options"]),
        reading=saved["reading"] and _reading(saved["reading"]),
        refusal=saved["refusal"] and Refusal(**_with_tuples(saved["refusal"])),
    )


def _reading(saved: dict[str, Any]) -> Reading:
    typed: dict[str, Any] = {name: date.fromisoformat(saved[name]) for name in ("start", "end")}
    typed["left_out"] = tuple(LeftOut(**_with_tuples(rows)) for rows in saved["left_out"])
    return Reading(**_with_tuples(saved) | typed)


def _with_tuples(saved: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(v) if isinstance(v, list) else v for name, v in saved.items()}
