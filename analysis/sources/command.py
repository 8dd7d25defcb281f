"""The data of a command, which can wait for a download."""

from collections.abc import Callable
from pathlib import Path

from analysis.errors import InputError
from analysis.sources.names import DOWNLOADS, SAMPLES, names_a_path, refuse_a_near_miss, sample
from data_cache import cache
from data_cache.catalogue import Declaration, declaration_of
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.local import read_local
from data_cache.reader import ReadOptions
from data_cache.remotes import Source
from data_cache.settings import Settings
from data_cache.upkeep.schedule import is_outdated


def open_data(
    settings: Settings,
    options: ReadOptions,
    download: Callable[[Source], Dataset],
    tell: Callable[[str], object],
) -> Dataset:
    """The data of `settings` for a command, which may wait for a download."""
    name = settings.data
    if name and names_a_path(settings):
        refuse_a_near_miss(name, settings)
        dataset, reading = read_local(Path(name).expanduser(), options)
        for sentence in reading.sentences() if reading else ():
            tell(sentence)
        return dataset
    if options != ReadOptions():
        raise InputError("Options on how to read a file need a file: give one with --data.")
    if name in SAMPLES:
        return SAMPLES[name]()
    if name:
        return _current_copy(declaration_of(name, settings), settings, download, tell)
    for source in DOWNLOADS:
        if dataset_in_cache := cache.cached(source, settings):
            return dataset_in_cache
    try:
        return download("jhu")
    except DataError as error:
        tell(
            f"{error}\nUsing the built-in sample. For real data, run `hitwatch fetch` when online."
        )
        return sample()


def _current_copy(
    source: Declaration,
    settings: Settings,
    download: Callable[[Source], Dataset],
    tell: Callable[[str], object],
) -> Dataset:
    if (copy := cache.cached(source, settings)) is None:
        return download(source.name)
    if source.is_own and is_outdated(source, settings):
        try:
            return download(source.name)
        except DataError as error:
            tell(f"{error}\nUsing the last good copy.")
    elif failure := cache.state(source, settings).failure:
        tell(f"The last refresh failed, so this is the last good copy. {failure}")
    return copy
