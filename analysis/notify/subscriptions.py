"""The operator's file of subscriptions. Its addresses hold secrets, so no error repeats one."""

import difflib
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analysis import parameters as p
from analysis.errors import InputError

_PARAMETERS = (p.MEASURE, p.DISEASE, p.DELTA, p.THRESHOLD)
_KEYS = ("to", "data", "regions", *(parameter.name for parameter in _PARAMETERS))


@dataclass(frozen=True)
class Subscription:
    """Who is told about which regions. `number` is its place in the file, from 1.

    `data` is a source's name or a file's path, and None stands for the default source. No
    `regions` stands for all. `query` holds the parameters that the subscription sets.
    """

    number: int
    addresses: tuple[str, ...] = field(repr=False)
    data: str | None
    regions: tuple[str, ...]
    query: dict[str, str]


def read_subscriptions(path: Path) -> list[Subscription]:
    """Raises InputError, naming the file, the key and the remedy."""
    try:
        document = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Check HITWATCH_SUBSCRIPTIONS."
        ) from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}. Correct that line.") from None
    tables = document.pop("subscription", [])
    if document or not isinstance(tables, list) or not all(isinstance(t, dict) for t in tables):
        raise InputError(f"{path} must start each subscription with the line [[subscription]].")
    subscriptions = []
    for number, table in enumerate(tables, 1):
        try:
            subscriptions.append(_subscription(number, table, path.parent))
        except InputError as error:
            raise InputError(f"{path}, subscription {number}: {error}") from None
    return subscriptions


def _subscription(number: int, table: dict[str, Any], folder: Path) -> Subscription:
    for key in table.keys() - _KEYS:
        near = difflib.get_close_matches(key, _KEYS, n=1)
        remedy = f"Did you mean “{near[0]}”?" if near else f"The keys are {', '.join(_KEYS)}."
        raise InputError(f"There is no key “{'…' if '://' in key else key[:40]}”. {remedy}")
    addresses = _texts(table, "to")
    if not addresses:
        raise InputError('“to” needs an address, such as to = ["ntfy://ntfy.example.org/topic"].')
    data = table.get("data")
    if data is not None and not (isinstance(data, str) and data and "://" not in data):
        raise InputError('“data” must name a source or a file, such as data = "us-flu".')
    if data and Path(data).suffix:
        data = str(folder / Path(data).expanduser())
    query = {each.name: str(table[each.name]) for each in _PARAMETERS if each.name in table}
    for parameter in _PARAMETERS:
        parameter.read(query)
    return Subscription(number, addresses, data, _texts(table, "regions"), query)


def _texts(table: dict[str, Any], key: str) -> tuple[str, ...]:
    given = table.get(key, [])
    texts = [given] if isinstance(given, str) else given
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise InputError(f'“{key}” must be a list of texts in quotes, such as {key} = ["…", "…"].')
    return tuple(dict.fromkeys(text.strip() for text in texts))
