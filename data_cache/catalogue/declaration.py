"""All that is known of a source before any of it is downloaded."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path

from data_cache.catalogue.aliases import joined
from data_cache.dataset import Dataset
from data_cache.place_parts import with_parents
from data_cache.reader import ReadOptions
from data_cache.subject import Subject


@dataclass(frozen=True, kw_only=True, eq=False)
class Declaration:
    """A source's address, how to read it, and what it counts."""

    name: str
    title: str
    subject: Subject
    # The fields of `subject` that hold whatever the file says.
    declared: tuple[str, ...] = tuple(part.name for part in fields(Subject))
    # What its regions make up, such as "Europe".
    area: str = ""
    # A sentence or two for a reader: what is counted, and what to beware of.
    about: str = ""
    credit: str = ""
    licence: str = ""

    # Addresses by file name, or else the path of one file. The first file holds the counts.
    urls: Mapping[str, str] = field(default_factory=dict, repr=False)
    path: Path | None = None
    # Files without which the counts can still be read.
    optional: tuple[str, ...] = ()
    # The usual size, by which downloads are ordered, and the limit for each file.
    megabytes: float = 1
    max_bytes: int = 50_000_000
    # How often the publisher renews it, where that is rarer than its cadence.
    renewed_days: int = 0

    # From a folder that holds the files.
    read: Callable[[Path], Dataset] = field(repr=False)
    # What decides which numbers `read` takes. Copies made by another recipe are not comparable.
    recipe: str = ""
    options: ReadOptions | None = None
    # The names under which renamed regions are joined, by their other names.
    aliases: Mapping[str, str] = field(default_factory=dict)
    is_own: bool = False

    @property
    def main_address(self) -> str:
        return next(iter(self.urls.values()), "")

    def described(self, dataset: Dataset) -> Dataset:
        """`dataset` as declared today, though it may have been stored under an earlier one."""
        declared = {name: getattr(self.subject, name) for name in self.declared}
        dataset = joined(dataset.about(replace(dataset.subject, **declared)), self.aliases)
        regions = with_parents(dataset.regions)
        return replace(dataset, title=self.title, credit=self.credit, regions=regions)
