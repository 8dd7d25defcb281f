"""Bytes of any encoding, as UTF-8."""

import codecs
import re

from data_cache.reader import vocabulary
from data_cache.reader.options import ReadError
from data_cache.reader.text import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Code pages, the commonest first, with the letters that their languages use.
_WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ’–"
_LATIN_PAGES = {
    "cp1252": _WESTERN,
    "cp1250": "áäâăąćčďéěęíîĺľłńňóôöőřśşšţťúůüűýżž’–",
    "cp1254": "âçğıi̇îöşûü’–",
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_PAGES = ("cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1256", "koi8_r")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][\x40-\xff]{0,200}")
_SAMPLE_BYTES = 2_000_000
_NOT_TEXT = "The file is not text. Save it as CSV or xlsx."


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str, bool]:
    """The text with LF line ends, the name of its encoding, and whether that is a guess."""
    guessed, is_ascii = False, content.isascii()
    if not encoding and not (encoding := _evident(content, is_ascii)):
        if content[:4096].count(b"\0") > 2:
            raise ReadError(_NOT_TEXT, "encoding")
        guessed = True
        if mended := _with_stray_bytes_mended(content):
            content, encoding = mended, "utf-8"
        else:
            encoding = _guess(content)
    try:
        if codecs.lookup(encoding).name in ("punycode", "idna"):
            raise LookupError(encoding)
        if not (encoding == "utf-8" and is_ascii):
            content[:4].decode(encoding, "ignore")  # Refuses codecs that are not for text.
            # Decoding as a stream forgives a last character that was cut in half.
            content = codecs.getincrementaldecoder(encoding)().decode(content).encode()
    except UnicodeError as error:
        raise ReadError(
            f"The file is not in the encoding {quoted(encoding)}. Name its encoding with "
            "--encoding, or save it as UTF-8.",
            "encoding",
        ) from error
    except (LookupError, ValueError) as error:
        raise ReadError(
            f"--encoding {quoted(encoding)} is not known. Try utf-8, cp1252 or shift_jis.",
            "encoding",
        ) from error
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    if content[:4096].count(b"\0") > 2:
        raise ReadError(_NOT_TEXT, "encoding")
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content, encoding, guessed


def _evident(content: bytes, is_ascii: bool) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        if not is_ascii:
            codecs.getincrementaldecoder("utf-8")().decode(content)
    except UnicodeError:
        return None
    return "utf-8"


def _with_stray_bytes_mended(content: bytes) -> bytes | None:
    """UTF-8 with a few letters pasted in from Windows, or None if it is mostly not UTF-8."""
    text = content.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) < 3 * strays:
        return None
    windows = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return content.decode("utf-8", "surrogateescape").translate(windows).encode()


def _guess(content: bytes) -> str:
    """Judge by the words with non-ASCII letters alone: digits and commas say nothing."""
    first = re.search(rb"[\x80-\xff]", content)
    start = max(0, first.start() - 30) if first else 0
    found = list(dict.fromkeys(_FOREIGN_WORD.findall(content[start : start + _SAMPLE_BYTES])))[:500]
    sample = b"\n".join(found) + b"\n"
    foreign, letters = (len(re.findall(kind, sample)) for kind in (rb"[\x80-\xff]", rb"[A-Za-z]"))
    latin = min(_LATIN_PAGES, key=lambda page: _oddities(sample, page))
    if foreign <= letters + 2 and _oddities(sample, latin) <= 2 + foreign / 4:
        return latin

    known = (vocabulary.DATES, vocabulary.CASES, vocabulary.STATES, vocabulary.REGIONS)
    for page in _OTHER_PAGES:
        names = sample.decode(page, "replace").split()[:20]
        if any(terms.within(name) for terms in known for name in names):
            return page
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_OTHER_PAGES)).best()
    return best.encoding if best else latin


def _oddities(sample: bytes, page: str) -> int:
    text = sample.decode(page, "replace")
    usual = _LATIN_PAGES[page] + "\xa0°"
    strange = sum(not letter.isascii() and letter.lower() not in usual for letter in text)
    capitals = sum(
        before.isalpha()
        and letter.isupper()
        and not letter.isascii()
        and (before.islower() or after.islower())
        for before, letter, after in zip(text, text[1:], text[2:], strict=False)
    )
    return strange + capitals + 100 * text.count("\ufffd")
