"""The cells of a table that hold one measure."""

from dataclasses import dataclass

from data_cache.reader.table import Column, Mask


@dataclass(frozen=True)
class Source:
    """One measure: its `columns`, in the `rows` that an indicator column gives to it.

    `title` is all that the file says of it, and `regions` name the columns if they are regions.
    """

    columns: tuple[Column, ...]
    title: str
    regions: tuple[str, ...] = ()
    rows: Mask | None = None
