"""One reader for users' own case files, whatever their container, layout and spelling."""

from data_cache.reader.limits import MAX_BYTES
from data_cache.reader.options import ReadError, ReadOptions, RowChoice
from data_cache.reader.read import ReadUpload, read_cases, read_file, read_frame, read_upload
from data_cache.reader.report import LeftOut, Reading
from data_cache.reader.template import TEMPLATE_CSV

__all__ = [
    "MAX_BYTES",
    "TEMPLATE_CSV",
    "LeftOut",
    "ReadError",
    "ReadOptions",
    "ReadUpload",
    "Reading",
    "RowChoice",
    "read_cases",
    "read_file",
    "read_frame",
    "read_upload",
]
