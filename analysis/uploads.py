"""What a page may show of uploads: the terms on which they are taken, and how one was read."""

from dataclasses import dataclass

import numpy as np

from analysis.parameter_kinds import Parameter
from analysis.series import Series
from analysis.sources import UPLOAD_PREFIX, Sources
from data_cache import uploads
from data_cache.dataset import Dataset
from data_cache.reader import Reading, RowChoice, limits
from data_cache.reader.labels import LABELS, without_flags
from data_cache.upload_rate import READINGS_A_MINUTE
from data_cache.upload_record import Description

__all__ = [
    "LABELS",
    "PREVIEW",
    "Description",
    "Reading",
    "RowChoice",
    "Terms",
    "Upload",
    "find_upload",
    "previewed",
    "terms_of",
    "without_flags",
]

PREVIEW = Parameter[str](
    name="preview",
    label="Region to check",
    help="Compare its figures with your file.",
    default="",
)


@dataclass(frozen=True)
class Terms:
    days: float
    quota_mb: float
    most_bytes: int = uploads.MAX_UPLOAD_BYTES
    too_large: str = uploads.TOO_LARGE
    most_unpacked_bytes: int = limits.BYTES.most
    most_rows: int = limits.ROWS.most
    most_regions: int = limits.REGIONS.most
    most_days: int = limits.DAYS.most
    readings_a_minute: int = READINGS_A_MINUTE


@dataclass(frozen=True)
class Upload:
    """`dataset` is None if the file was refused."""

    token: str
    description: Description
    dataset: Dataset | None

    @property
    def source(self) -> str:
        return UPLOAD_PREFIX + self.token


def terms_of(sources: Sources) -> Terms | None:
    """None if uploads are off."""
    settings = sources.settings
    return Terms(settings.upload_days, settings.upload_quota_mb) if settings.uploads else None


def find_upload(sources: Sources, name: str) -> Upload | None:
    """The upload that a source's name stands for, or None if it is another kind of source."""
    if not name.startswith(UPLOAD_PREFIX):
        return None
    token = name.removeprefix(UPLOAD_PREFIX)
    description = uploads.describe(token, sources.settings)
    return Upload(token, description, sources.open(name).dataset if description.reading else None)


def previewed(dataset: Dataset, name: str = "") -> Series:
    """The region of this name, or else the one with the most cases that is no sum of others."""
    names = [region.name for region in dataset.regions]
    if name in names:
        return Series(dataset, names.index(name))
    most = np.nan_to_num(np.fmax.reduce(dataset.totals, axis=1))
    sums = [region.kind == "aggregate" for region in dataset.regions]
    return Series(dataset, int(np.where(sums, -1, most).argmax()))
