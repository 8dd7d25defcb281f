"""The operator's sources, from the TOML file that HITWATCH_SOURCES names."""

import difflib
import logging
import re
import tomllib
from dataclasses import fields
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import urlsplit

from data_cache.catalogue.declaration import Declaration
from data_cache.catalogue.published import PUBLISHED
from data_cache.catalogue.simulated import SEASONAL_SAMPLE
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.local import read_local
from data_cache.reader import MAX_BYTES, ReadError, ReadOptions
from data_cache.settings import is_web_address
from data_cache.subject import MEASURES, Subject
from data_cache.subject.diseases import DISEASES

_NAME = re.compile(r"(?!upload-)[a-z0-9][a-z0-9_-]{0,39}")
_TAKEN = (*PUBLISHED, SEASONAL_SAMPLE, "sample", "local")
_LONGEST_TEXT = 2000
_TEXTS = ("title", "url", "path", "disease", "measure", "area", "about", "credit", "licence")
# The ranges of the parameters of the same names.
_DAYS = {"delta": (1, 60), "serial_mean": (1.1, 60), "serial_sd": (0.1, 30)}
_OPTIONS = tuple(option.name for option in fields(ReadOptions))
KEYS = (*_TEXTS, *_DAYS, "aliases", *_OPTIONS)

log = logging.getLogger(__name__)


class _MistakeError(Exception):
    """The rest of a sentence that starts with the file's and the source's names."""


def own_sources(file: Path) -> dict[str, Declaration]:
    """The file's declarations by name. It is parsed again only when its text has changed."""
    try:
        return dict(_parsed(file.absolute(), file.read_text(encoding="utf-8-sig")))
    except OSError as error:
        raise DataError(f"Cannot read {file}: {error.strerror}. Check HITWATCH_SOURCES.") from error
    except UnicodeError as error:
        raise DataError(f"{file} is not in UTF-8. Save it in that encoding.") from error


@lru_cache(4)
def _parsed(file: Path, text: str) -> dict[str, Declaration]:
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise DataError(
            f"{file} is not valid TOML: {error}. Put text in quotes, and give each source and "
            "each of its keys once."
        ) from error
    sources = {}
    for name, table in tables.items():
        if not isinstance(table, dict):
            raise DataError(
                f"{file}: {name} is not a source. Start each source with its name in single "
                "brackets, such as [cholera-north], and put its keys below."
            )
        try:
            sources[name] = _declared(name, table, file)
        except _MistakeError as mistake:
            raise DataError(f"{file}, [{name}]: {mistake}") from mistake
    return sources


def _declared(name: str, table: dict[str, Any], file: Path) -> Declaration:
    _check_name_and_keys(name, table)
    try:
        options = ReadOptions(**{key: table[key] for key in _OPTIONS if key in table})
    except ReadError as error:
        raise _MistakeError(_with_keys(error)) from error
    subject, declared = _subject(table)
    if caution := _caution(subject):
        log.warning("%s, [%s]: %s Add delta, or serial_mean and serial_sd.", file, name, caution)

    if ("url" in table) == ("path" in table):
        raise _MistakeError("give either url (a web address) or path (a file), and not both.")
    url, path = table.get("url"), None
    if url and not is_web_address(url):
        raise _MistakeError("url must start with http:// or https://. For a file, use path.")
    if not url:
        path = file.parent / Path(table["path"]).expanduser()
    # The reader takes hints from a file's name, but the rest of an address can be a secret.
    given = PurePosixPath(urlsplit(url).path).name if url else Path(table["path"]).name
    file_name = given if re.fullmatch(r"\w[\w .-]{0,80}\.[a-zA-Z]{2,7}", given) else f"{name}.csv"

    return Declaration(
        name=name,
        title=table.get("title", name),
        subject=subject,
        declared=declared,
        **{key: table[key] for key in ("area", "credit", "licence") if key in table},
        about=f"{table.get('about', '')} {caution}".strip(),
        urls={file_name: url or ""},
        path=path,
        megabytes=0,
        max_bytes=MAX_BYTES,
        read=partial(_read, file_name, options, f"[{name}] of {file.name}"),
        recipe=_recipe(table),
        options=options,
        aliases=_aliases(table.get("aliases", {})),
        is_own=True,
    )


def _check_name_and_keys(name: str, table: dict[str, Any]) -> None:
    if name in _TAKEN:
        raise _MistakeError("a built-in source has this name. Choose another.")
    if not _NAME.fullmatch(name):
        raise _MistakeError(
            "a name has up to 40 small letters, digits, hyphens and underscores, and does not "
            "start with upload-. Rename it, and put the wording for readers in title."
        )
    for key, value in table.items():
        if key not in KEYS:
            near = difflib.get_close_matches(key.lower(), KEYS, n=1)
            remedy = f"Did you mean {near[0]}?" if near else f"The keys are {', '.join(KEYS)}."
            raise _MistakeError(f"there is no key {key}. {remedy}")
        if key in _TEXTS and not (
            isinstance(value, str) and 0 < len(value.strip()) <= _LONGEST_TEXT
        ):
            raise _MistakeError(
                f"{key} must be text in quotes, of 1 to {_LONGEST_TEXT} characters."
            )


def _subject(table: dict[str, Any]) -> tuple[Subject, tuple[str, ...]]:
    """What the table says of the series, and the fields that this settles."""
    said: dict[str, Any] = {}
    for key, (low, high) in _DAYS.items():
        kinds, number = ((int,), "whole number") if key == "delta" else ((int, float), "number")
        if key in table and not (type(table[key]) in kinds and low <= table[key] <= high):
            raise _MistakeError(f"{key} must be a {number} of days from {low} to {high}.")
        said[key] = table.get(key)
    if "measure" in table:
        if table["measure"] not in MEASURES:
            raise _MistakeError(f"measure must be one of {', '.join(MEASURES)}.")
        said["measure"] = table["measure"]
    if "incomplete_days" in table:
        said["incomplete_days"] = table["incomplete_days"]
    if disease := table.get("disease", "").strip():
        said["disease"] = disease.lower() if disease.lower() in DISEASES else disease
    return Subject(**said), tuple(said)


def _caution(subject: Subject) -> str:
    """For a disease that has neither a preset nor figures of its own."""
    if not subject.disease or subject.disease in DISEASES or subject.delta or subject.serial_mean:
        return ""
    if near := difflib.get_close_matches(subject.disease.lower(), DISEASES, n=1, cutoff=0.7):
        raise _MistakeError(
            f"disease “{subject.disease}” has no preset. Did you mean {near[0]}? If not, add delta "
            "or serial_mean."
        )
    return (
        f"The days between generations of {subject.disease} are not set, so COVID-19's stand in: "
        "the size of Γ and Rt may be wrong."
    )


def _aliases(given: object) -> dict[str, str]:
    """Each old name with its newest one, through any renamings in between."""
    if not isinstance(given, dict) or not all(
        isinstance(new, str) and new.strip() for new in given.values()
    ):
        raise _MistakeError('aliases must be like { "Old spelling" = "New spelling" }.')
    newest = {}
    for old in given:
        names = [old]
        while (new := given.get(names[-1], names[-1])) != names[-1]:
            if new in names:
                raise _MistakeError(f"aliases lead from “{new}” back to itself. Remove one.")
            names.append(new)
        newest[old] = names[-1].strip()
    return newest


def _recipe(table: dict[str, Any]) -> str:
    choosing = ("date_column", "region_column", "cases_column", "counts", "where", "sheet")
    parsing = ("measure", "date_format", "decimal", "year")
    return repr([(key, table[key]) for key in (*choosing, *parsing) if key in table])


def _read(file_name: str, options: ReadOptions, declared_in: str, folder: Path) -> Dataset:
    try:
        return read_local(folder / file_name, options)[0]
    except ReadError as error:
        keys = f" Its keys are under {declared_in}."
        raise DataError(f"Cannot read {file_name}. {_with_keys(error)}{keys}") from error


def _with_keys(error: ReadError) -> str:
    """The reader names flags, which in this file are keys."""
    return re.sub(r"(?<![\w-])--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), str(error))
