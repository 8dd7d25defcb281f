"""The one door behind `--data PATH`."""

from contextlib import suppress
from pathlib import Path

from data_cache.dataset import Dataset
from data_cache.errors import DataError
from data_cache.jhu import CONFIRMED, is_jhu_global, read_jhu
from data_cache.owid import is_owid, read_owid
from data_cache.reader import Reading, ReadOptions, read_file
from data_cache.reader.containers import DATA_SUFFIXES
from data_cache.reader.text import listed

# Smaller copies go to the general reader, which forgives more and reports what it did.
FULL_OWID_BYTES = 20_000_000

_NO_OPTIONS = ReadOptions()


def read_local(path: Path, options: ReadOptions = _NO_OPTIONS) -> tuple[Dataset, Reading | None]:
    """Read a file or a folder. JHU's and OWID's own layouts need no guess, and have no report."""
    try:
        if path.is_dir():
            if (path / CONFIRMED).is_file():
                if options != _NO_OPTIONS:
                    raise DataError(
                        f"{path} holds JHU's files, which take no options on how to read them. "
                        "Drop those options, or name one file."
                    )
                return read_jhu(path), None
            path = _only_file(path)
        size = path.stat().st_size
    except FileNotFoundError as error:
        raise DataError(
            f"There is no file or folder {path}. Set --data to a path, or to a name that "
            "“hitwatch sources” lists."
        ) from error
    except OSError as error:
        raise DataError(f"Cannot read {path}: {error.strerror}. Check the path.") from error

    if options == _NO_OPTIONS and path.is_file():
        # An edited copy that the strict readers refuse may still be a good table.
        with suppress(DataError):
            if is_jhu_global(path):
                return read_jhu(path), None
            if size >= FULL_OWID_BYTES and is_owid(path):
                return read_owid(path), None
    return read_file(path, options)


def _only_file(folder: Path) -> Path:
    files = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in DATA_SUFFIXES
        and not path.name.lower().startswith((".", "~$", "readme", "license"))
        and path.is_file()
    )
    if not files:
        raise DataError(
            f"The folder {folder} has no CSV or other data file. Name a file with --data."
        )
    if len(files) > 1:
        raise DataError(
            f"The folder {folder} holds {listed([path.name for path in files], 6)}, and no "
            f"{CONFIRMED}. Name one file with --data."
        )
    return files[0]
