"""The form in which one table of an upload is kept, when the file itself may not be."""

from dataclasses import asdict, dataclass, replace

import numpy as np
import orjson
import pyarrow as pa
import pyarrow.parquet as pq

from data_cache.reader.options import ReadError
from data_cache.reader.report import LeftOut
from data_cache.reader.table import Table
from data_cache.reader.text import tidy

_KEY = b"hitwatch.table"
_FORMAT = 1
_MOST_ENTRIES = 12_000


@dataclass(frozen=True)
class Found:
    """A table with what its file showed. `dropped` names the columns that a tally left behind."""

    table: Table
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    notes: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    dropped: tuple[str, ...] = ()
    # False if the file has other tables, which have not been looked at.
    alone: bool = True
    restored: bool = False


def stored(found: Found) -> bytes:
    """Parquet, with each row's line and weight in two last columns."""
    table = found.table
    about = {
        name: getattr(found, name)
        for name in ("sheet", "encoding", "separator", "notes", "dropped")
    }
    about |= {"format": _FORMAT, "left_out": list(map(asdict, found.left_out))}
    about |= {"names": table.names, "tally": table.weights is not None}
    weights = np.ones(len(table.lines), np.int64) if table.weights is None else table.weights
    cells = [*(column.cells for column in table.columns), table.lines, weights]
    arrow = pa.table(
        cells, [f"c{at}" for at in range(len(cells))], metadata={_KEY: orjson.dumps(about)}
    )
    pq.write_table(
        arrow, sink := pa.BufferOutputStream(), compression="zstd", write_statistics=False
    )
    return bytes(sink.getvalue())


def restored(table: Table, metadata: dict[bytes, bytes]) -> Found:
    """What `stored` was given, or any other Parquet file's table. Nothing in it is trusted."""
    if _KEY not in metadata:
        return Found(table)
    try:
        about = orjson.loads(metadata[_KEY])
        *columns, lines, weights = table.columns
        numbers, uses = (
            c.cells.cast(pa.int32()).to_numpy().astype(np.int64) for c in (lines, weights)
        )
        if about["format"] != _FORMAT or uses.min() < 1:
            raise ValueError(about["format"])
        if about["tally"] and len(np.unique(numbers)) < len(numbers):
            raise ValueError(numbers)
        if len(about["names"]) != len(columns):
            raise ValueError(about["names"])
        names = Table.of(about["names"], [lines.cells] * len(columns), numbers).names
        own = Table(tuple(replace(c, name=n) for c, n in zip(columns, names, strict=True)), numbers)
        return Found(
            replace(own, weights=uses if about["tally"] else None),
            sheet=tidy(about["sheet"] or "") or None,
            encoding=tidy(about["encoding"] or "") or None,
            separator=tidy(about["separator"] or "") or None,
            notes=tuple(map(tidy, about["notes"][:10])),
            left_out=tuple(
                LeftOut(
                    tidy(rows["reason"]), int(rows["count"]), tuple(map(int, rows["lines"][:5]))
                )
                for rows in about["left_out"][:10]
            ),
            dropped=tuple(map(tidy, about["dropped"][:_MOST_ENTRIES])),
            restored=True,
        )
    except (ValueError, KeyError, TypeError, AttributeError, pa.ArrowException) as error:
        raise ReadError("The counts kept of this file are damaged. Upload it again.") from error
