"""The names that need no download, and telling a name from a path."""

import difflib
from functools import cache as once
from pathlib import Path

from analysis.errors import InputError
from data_cache.catalogue import PUBLISHED, catalogue
from data_cache.catalogue.lookup import PANDEMIC_SOURCES
from data_cache.catalogue.simulated import SEASONAL_SAMPLE, build_seasonal_sample
from data_cache.dataset import Dataset
from data_cache.remotes import Source
from data_cache.sample import build_sample
from data_cache.settings import Settings
from models.hit import project

# What commands and routes use when no source is named, in order of preference.
DOWNLOADS: dict[Source, str] = {name: PUBLISHED[name].title for name in PANDEMIC_SOURCES}
SAMPLE, LOCAL, UPLOAD_PREFIX = "sample", "local", "upload-"


@once
def sample() -> Dataset:
    return build_sample(project)


@once
def seasonal_sample() -> Dataset:
    return build_seasonal_sample()


SAMPLES = {SEASONAL_SAMPLE: seasonal_sample, SAMPLE: sample}


def names_a_path(settings: Settings) -> bool:
    """Whether `settings.data` is a file or folder, and not the name of a source."""
    name = settings.data
    if not name or name in (*DOWNLOADS, SAMPLE):
        return False
    if name in (*PUBLISHED, *SAMPLES):
        return Path(name).exists()  # Somebody's folder `mpox` is not to be replaced silently.
    return not (settings.sources and Path(name).stem == name and name in catalogue(settings))


def refuse_a_near_miss(name: str, settings: Settings) -> None:
    if Path(name).suffix or Path(name).name != name or Path(name).expanduser().exists():
        return
    if near := difflib.get_close_matches(name.lower(), [*catalogue(settings), *SAMPLES], n=1):
        raise InputError(f"There is no source, file or folder {name}. Did you mean {near[0]}?")
