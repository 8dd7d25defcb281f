"""The state of every public source, whether or not it has data."""

from dataclasses import dataclass
from datetime import datetime

from analysis.sources import DOWNLOADS, NotDownloadedError, Sources
from data_cache import cache
from data_cache.dataset import Dataset


@dataclass(frozen=True)
class SourceState:
    """`dataset` is None for a source that has not been downloaded. Times are in UTC."""

    name: str
    title: str
    dataset: Dataset | None
    failure: str | None
    downloading: bool = False
    fetched_at: datetime | None = None
    checked_at: datetime | None = None
    failed_at: datetime | None = None


def source_states(sources: Sources) -> list[SourceState]:
    return [_state(sources, name, title) for name, title in sources.choices().items()]


def _state(sources: Sources, name: str, title: str) -> SourceState:
    source = next((source for source in DOWNLOADS if source == name), None)
    if source is None:
        served = sources.open(name)
        return SourceState(name, title, served.dataset, served.failure)
    try:
        dataset = sources.open(name).dataset
    except NotDownloadedError:
        dataset = None
    state = cache.state(source, sources.settings)
    return SourceState(
        name,
        title,
        dataset,
        state.failure,
        sources.is_downloading(source),
        state.fetched_at,
        state.checked_at,
        state.failed_at,
    )
