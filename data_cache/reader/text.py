"""Users' text, made safe to show and easy to compare."""

import re
import unicodedata
from collections.abc import Sequence

MAX_NAME_LENGTH = 120

_MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "nan", "nat", "<na>", "null", "none", "nil", "nd", "n/d"}
    | {"n.d.", "k.a.", "#n/a", "#nv", "\\n", "missing", "-", "--", "–", "—", ".", "..", "...", "…"}
    | {":", "?"}
)
_INVISIBLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
)
_BARE = re.compile(r"[-+.,:/0-9A-Za-z]*")
_UNWRITABLE = re.compile("[\ud800-\udfff\ufffe\uffff]")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_STRAIGHT = str.maketrans("’‘`´“”–—‐_", "''''\"\"--- ")
_FORMULA_TEXT = re.compile(r'="([^"]*)"')
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


def tidy(text: str) -> str:
    """One line of bounded length without control characters. Markup stays, as text."""
    if len(text) <= MAX_NAME_LENGTH and _BARE.fullmatch(text):
        return text
    text = " ".join(text[: 10 * MAX_NAME_LENGTH].split())
    text = _UNWRITABLE.sub("", _INVISIBLE.sub("", _COLOUR.sub("", text)))
    return unicodedata.normalize("NFC", text).strip()[:MAX_NAME_LENGTH].rstrip()


def plain(cell: str) -> str:
    """A date or number without wide digits, or the wrapping that keeps it text in a spreadsheet."""
    if len(cell) <= MAX_NAME_LENGTH and _BARE.fullmatch(cell):
        return cell
    cell = unicodedata.normalize("NFKC", re.sub("[¹²³⁴-⁹⁰]", "*", tidy(cell)))
    if wrapped := _FORMULA_TEXT.fullmatch(cell):
        return wrapped[1]
    return cell.strip("'\" ")


def is_missing(cell: str) -> bool:
    return cell.strip().casefold() in _MISSING


def folded(name: str) -> str:
    """The same for names that differ only in letter case or in the style of their punctuation."""
    return unicodedata.normalize("NFKC", name.translate(_STRAIGHT)).casefold().rstrip(".")


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(name: str) -> list[str]:
    """`casosAcumulado`, `CASOS_ACUMULADO` and `Casos acumulado` have the same words."""
    return re.findall(r"[^\W\d_]+|\d+|%", unaccented(_CAMEL_CASE.sub(" ", name)))


def quoted(text: object) -> str:
    return f"“{tidy(str(text))}”"


def listed(names: Sequence[str], most: int = 12) -> str:
    shown = ", ".join(map(quoted, names[:most]))
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
