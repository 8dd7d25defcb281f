"""Named columns of a publisher's file. Nothing is guessed, so a changed layout is refused."""

import csv
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from data_cache.errors import DataError

Dating = Literal["day", "iso-week", "week-start"]

MAX_ROWS = 20_000_000
_LONGEST_HEADER = 20_000
_BLANKS = ("", "NA", "nan", "NaN")


def changed_layout(path: Path, what: str) -> DataError:
    return DataError(
        f"{path.name} {what}. Its publisher may have changed the layout: try again later, or "
        "upgrade hitwatch."
    )


def read_columns(
    path: Path,
    wanted: Mapping[str, Sequence[str]],
    where: Mapping[str, str],
    optional: Sequence[str] = (),
) -> pd.DataFrame:
    """Text columns under the keys of `wanted`, each from the first of its names that is there.

    Only rows with the values of `where` are ever held in memory. The keys in `optional` may
    be missing.
    """
    import pyarrow as pa
    import pyarrow.compute

    try:
        header = _header(path)
        wanted = {k: v for k, v in wanted.items() if k not in optional or set(v) & set(header)}
        names = {key: _first_present(path, header, given) for key, given in wanted.items()}
        filters = [_first_present(path, header, [column]) for column in where]
        kept = []
        for batch in _batches(path, list(dict.fromkeys([*names.values(), *filters]))):
            for column, value in where.items():
                batch = batch.filter(pyarrow.compute.equal(batch[column].cast("string"), value))
            text = {key: batch[name].cast("string").fill_null("") for key, name in names.items()}
            kept.append(pa.table(text))
    except (pa.ArrowException, OSError, UnicodeError, csv.Error) as error:
        cause = (str(error).splitlines() or [""])[0].replace(str(path), path.name)[:120]
        raise DataError(f"{path.name} is cut off or damaged ({cause}). Try again later.") from error
    if not sum(map(len, kept)):
        values = " and ".join(f"{column} “{value}”" for column, value in where.items())
        raise changed_layout(path, f"has no rows with {values}" if where else "has no rows")
    frame: pd.DataFrame = pa.concat_tables(kept).to_pandas()
    return frame


def as_numbers(path: Path, text: "pd.Series[str]") -> "pd.Series[float]":
    """NaN for a blank."""
    positions, values = pd.factorize(text)
    numbers = pd.to_numeric(values.to_series(), errors="coerce").to_numpy(float)
    wrong = ~np.isfinite(numbers) & ~values.isin(_BLANKS)
    if wrong.any():
        raise changed_layout(path, f"has “{values[wrong][0][:40]}” in place of a number")
    return pd.Series(numbers[positions], text.index)


def as_days(path: Path, text: "pd.Series[str]", dating: Dating = "day") -> "pd.Series[int]":
    """The ordinal of each day, or of the last day of each week."""

    def ordinal(value: str) -> int:
        try:
            if dating == "iso-week":
                return date.fromisoformat(f"{value}-7").toordinal()
            return date.fromisoformat(value[:10]).toordinal() + 6 * (dating == "week-start")
        except ValueError:
            like = "a week like 2025-W07" if dating == "iso-week" else "a date like 2025-02-16"
            raise changed_layout(path, f"has “{value[:40]}” in place of {like}") from None

    positions, values = pd.factorize(text)
    return pd.Series(np.array([ordinal(value) for value in values])[positions], text.index)


def _first_present(path: Path, header: list[str], names: Sequence[str]) -> str:
    for name in names:
        if name in header:
            return name
    raise changed_layout(path, f"has no column {' or '.join(names)}")


def _header(path: Path) -> list[str]:
    if path.suffix == ".parquet":
        import pyarrow.parquet

        return list(pyarrow.parquet.read_schema(path).names)
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return next(csv.reader([file.readline(_LONGEST_HEADER)], delimiter=_separator(path)))


def _separator(path: Path) -> str:
    return "\t" if path.suffix == ".tsv" else ","


def _batches(path: Path, columns: list[str]) -> Any:
    import pyarrow as pa

    if path.suffix == ".parquet":
        import pyarrow.parquet

        with pyarrow.parquet.ParquetFile(path) as table:
            # A few megabytes of Parquet can unpack to gigabytes.
            if table.metadata.num_rows > MAX_ROWS:
                raise changed_layout(path, f"has more than {MAX_ROWS:,} rows")
            yield from table.iter_batches(columns=columns, use_threads=False)
        return
    import pyarrow.csv

    with pa.OSFile(str(path)) as file:
        yield from pyarrow.csv.open_csv(
            file,
            pyarrow.csv.ReadOptions(use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=_separator(path), newlines_in_values=True),
            pyarrow.csv.ConvertOptions(
                include_columns=columns, column_types=dict.fromkeys(columns, pa.string())
            ),
        )
