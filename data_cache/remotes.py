"""A source as a refresh sees it: its files, and how a folder of those is read."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from data_cache.catalogue import Declaration, declaration_of
from data_cache.catalogue.published import JHU_URL, OWID_URL
from data_cache.dataset import Dataset
from data_cache.fingerprint import fingerprinted
from data_cache.settings import Settings

__all__ = ["JHU_URL", "OWID_URL", "Remote", "Source", "remote"]

# A name in the catalogue.
Source = str


@dataclass(frozen=True)
class Remote:
    """`urls` are by file name; `max_bytes` holds for each file, after decompression.

    `described` brings a stored copy in line with the declaration, and `declared` is a digest of all
    in it that shapes a copy. `again` builds it anew in another process. The other
    fields are those of `Declaration`.
    """

    urls: dict[str, str]
    max_bytes: int
    read: Callable[[Path], Dataset]
    path: Path | None = None
    optional: tuple[str, ...] = ()
    recipe: str = ""
    declared: str = ""
    described: Callable[[Dataset], Dataset] = lambda dataset: dataset
    again: Callable[[], "Remote"] | None = None

    @property
    def attempt(self) -> str:
        """A digest of all that could make a failed refresh go otherwise."""
        return hashlib.sha256(repr((self.urls, self.declared)).encode()).hexdigest()


def remote(source: Source | Declaration, settings: Settings) -> Remote:
    given = declaration_of(source, settings)

    def read(folder: Path) -> Dataset:
        return fingerprinted(given.described(given.read(folder)))

    said = (given.subject, given.declared, given.options, given.aliases, given.path)
    # A published source is the same from any mirror; the operator's is whatever its address gives.
    declared = hashlib.sha256(repr((said, given.is_own and given.urls)).encode()).hexdigest()
    return Remote(
        dict(given.urls),
        given.max_bytes,
        read,
        given.path,
        given.optional,
        given.recipe,
        declared,
        given.described,
        partial(remote, given.name, settings),
    )
