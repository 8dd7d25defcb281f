"""Reading an upload, and deciding what of it may be stored."""

import logging
import traceback
from dataclasses import dataclass, replace

from data_cache.dataset import Dataset
from data_cache.reader import read_upload
from data_cache.upload_record import Description, Kept, Refusal

_FAULT = "The file could not be read, through a fault that has been logged. Try it as plain CSV."

log = logging.getLogger("hitwatch")


@dataclass(frozen=True)
class ReadContent:
    """`to_keep` is the file, a line list's counts, or None where nothing may be stored."""

    description: Description
    dataset: Dataset | None
    to_keep: bytes | None


def read_content(content: bytes, unread: Description) -> ReadContent:
    """Read with the description's options. Whatever goes wrong becomes its refusal."""
    try:
        read = read_upload(content, unread.file_name, unread.options)
    except Exception as error:
        # The exception's own message may quote a cell, so only its kind and place are logged.
        place = "".join(traceback.format_tb(error.__traceback__))
        log.error("Could not read an upload: %s\n%s", type(error).__name__, place)
        fault = Refusal(_FAULT, None, (), (), None)
        return ReadContent(replace(unread, reading=None, refusal=fault, kept="nothing"), None, None)

    refusal = None
    if why := read.refusal:
        refusal = Refusal(str(why), why.option, why.columns, why.sheets, why.sheet, why.choices)
    kept: Kept = "counts" if read.line_list else "file" if read.keep == content else "table"
    kept = "nothing" if read.keep is None else kept
    description = replace(unread, reading=read.reading, refusal=refusal, kept=kept)
    dataset = read.dataset and unread.topic.applied_to(read.dataset)
    return ReadContent(description, dataset, read.keep)
