"""A source as pages get it: its data, its age and its state."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime

from analysis.sources.names import SAMPLES
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.remotes import Source
from data_cache.subject import Subject
from data_cache.upkeep.losses import last_report
from models.status import stale_after


def stale_after_days(subject: Subject, renewed_days: int = 0) -> int:
    """The age at which a source has missed a publication, however rarely it is renewed."""
    return stale_after(max(subject.period_days, renewed_days))


class NotDownloadedError(DataError):
    def __init__(self, message: str, source: Source) -> None:
        super().__init__(message)
        self.source = source


@dataclass(frozen=True)
class Served:
    """A dataset under its name in URLs. `stand_in` says why the sample replaces real data."""

    name: str
    dataset: Dataset
    stand_in: str | None = None
    failure: str | None = None
    checked_at: datetime | None = None
    renewed_days: int = 0
    licence: str = ""

    @property
    def last_day(self) -> date:
        """The last day with a count, which a later release may follow."""
        return last_report(self.dataset)

    @property
    def age_days(self) -> int:
        return (datetime.now(UTC).date() - self.last_day).days

    @property
    def is_stale(self) -> bool:
        return self.age_days > stale_after_days(self.dataset.subject, self.renewed_days)

    @property
    def is_sample(self) -> bool:
        return self.name in SAMPLES


@dataclass(frozen=True)
class SourceState:
    """A source as declared, and as it stands. Times are in UTC.

    `dataset` is None for one that has not been downloaded. `downloading` includes waiting its turn.
    One that is not `automatic` waits to be asked for, and one that is not `permitted` needs the
    operator. `is_own` marks the operator's sources and files.
    """

    name: str
    title: str
    dataset: Dataset | None
    failure: str | None
    downloading: bool = False
    fetched_at: datetime | None = None
    checked_at: datetime | None = None
    failed_at: datetime | None = None
    subject: Subject = field(default_factory=Subject)
    area: str = ""
    about: str = ""
    credit: str = ""
    licence: str = ""
    is_own: bool = False
    automatic: bool = False
    permitted: bool = True
    renewed_days: int = 0

    @property
    def is_sample(self) -> bool:
        return self.name in SAMPLES

    @property
    def served(self) -> Served | None:
        """With the data's last day, age and staleness."""
        if self.dataset is None:
            return None
        return Served(
            self.name,
            self.dataset,
            None,
            self.failure,
            self.checked_at,
            self.renewed_days,
            self.licence,
        )
