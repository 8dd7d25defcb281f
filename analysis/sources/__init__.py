"""Which data a name stands for: a download, the operator's files, an upload or a sample."""

from analysis.sources.command import open_data
from analysis.sources.names import (
    DOWNLOADS,
    LOCAL,
    SAMPLE,
    SAMPLES,
    UPLOAD_PREFIX,
    sample,
    seasonal_sample,
)
from analysis.sources.served import NotDownloadedError, Served, SourceState, stale_after_days
from analysis.sources.server import RETRY_SECONDS, Sources
from data_cache.catalogue.simulated import SEASONAL_SAMPLE

__all__ = [
    "DOWNLOADS",
    "LOCAL",
    "RETRY_SECONDS",
    "SAMPLE",
    "SAMPLES",
    "SEASONAL_SAMPLE",
    "UPLOAD_PREFIX",
    "NotDownloadedError",
    "Served",
    "SourceState",
    "Sources",
    "open_data",
    "sample",
    "seasonal_sample",
    "stale_after_days",
]
