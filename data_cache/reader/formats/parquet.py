"""A Parquet file, as a table."""

from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow as pa
import pyarrow.parquet as pq

from data_cache.reader import limits
from data_cache.reader.formats.typed import text_table
from data_cache.reader.options import ReadError
from data_cache.reader.table import Table

_BATCH_ROWS = 65_536


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1")


def read_parquet(content: bytes) -> tuple[Table, dict[bytes, bytes]]:
    """The table and the file's metadata. Its stated sizes are checked before it is unpacked."""
    with _undamaged():
        about = pq.read_metadata(pa.BufferReader(content))
        limits.ROWS.check(about.num_rows)
        limits.COLUMNS.check(about.num_columns)
        leaves = [about.schema.column(at) for at in range(about.num_columns)]
        limits.NESTING.check(max((leaf.max_definition_level for leaf in leaves), default=0))
        groups = [about.row_group(at) for at in range(about.num_row_groups)]
        chunks = [group.column(at) for group in groups for at in range(len(leaves))]
        limits.CELLS.check(sum(chunk.num_values for chunk in chunks))
        limits.BYTES.check(sum(chunk.total_uncompressed_size for chunk in chunks))
        limits.BYTES.check(about.num_rows * sum(max(leaf.length, 0) for leaf in leaves))
        texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
        file = pq.ParquetFile(pa.BufferReader(content), metadata=about, read_dictionary=texts)
        table = text_table(file.iter_batches(_BATCH_ROWS, use_threads=False))
    # pandas saves the row numbers of a filtered frame as a column.
    numbering = [
        c for c in table.columns if c.name.startswith("__index_level_") and c.kind == "number"
    ]
    return table.without(numbering), about.metadata or {}


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except ReadError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, OverflowError) as error:
        raise ReadError(
            "The Parquet file is damaged, cut off or encrypted. Download or save it again."
        ) from error
