"""Is the epidemic growing, how sure is that, and what comes next? The command's numbers in Python.

import hitwatch

data = hitwatch.load("us-flu")  # a source, a path or a DataFrame
data.status(as_of="2024-12-22")
data.plot("Texas", "total_rate")
"""

from hitwatch.shadowing import check_not_hidden

check_not_hidden("models", "data_cache", "analysis")

from analysis.errors import InputError, UnknownRegionError  # noqa: E402
from data_cache.errors import DataError  # noqa: E402
from hitwatch.data import Data  # noqa: E402
from hitwatch.loading import FileOptions, load, serve, sources  # noqa: E402
from models.errors import ModelError  # noqa: E402

__all__ = [
    "Data",
    "DataError",
    "FileOptions",
    "InputError",
    "ModelError",
    "UnknownRegionError",
    "load",
    "serve",
    "sources",
]
