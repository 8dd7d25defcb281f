"""The sources that can be downloaded: their files, and how a folder of those is read."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from data_cache import jhu
from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.owid import read_owid
from data_cache.settings import Settings

Source = Literal["jhu", "owid"]

JHU_URL = "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data"
OWID_URL = "https://catalog.ourworldindata.org/garden/covid/latest/compact/compact.csv"


@dataclass(frozen=True)
class Remote:
    """`urls` are by file name; `max_bytes` holds for each file, after decompression."""

    urls: dict[str, str]
    max_bytes: int
    read: Callable[[Path], Dataset]


def remote(source: Source, settings: Settings) -> Remote:
    if source == "jhu":
        mirror = (settings.jhu_url or "").rstrip("/")
        series = mirror or f"{JHU_URL}/csse_covid_19_time_series"
        urls = {name: f"{series}/{name}" for name in (jhu.CONFIRMED, jhu.DEATHS, jhu.RECOVERED)}
        urls[jhu.LOOKUP] = f"{mirror or JHU_URL}/{jhu.LOOKUP}"
        return Remote(urls, 20_000_000, jhu.read_jhu)
    if source == "owid":
        urls = {"compact.csv": settings.owid_url or OWID_URL}
        return Remote(urls, 600_000_000, lambda folder: read_owid(folder / "compact.csv"))
    raise DataError(f"There is no source {source!r} to download. Choose jhu or owid.")
