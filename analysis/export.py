"""Tables and records as CSV and JSON. An undefined value is empty, or null."""

from typing import Any

import numpy as np
import orjson
import pandas as pd

_FORMULA = r"^([=+\-@\t\r])"


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    table = table.replace([np.inf, -np.inf], np.nan)
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].astype("str").str.replace(_FORMULA, r"'\1", regex=True)
    # `simulated` keeps the capitals that it was released with.
    for name in table.select_dtypes("bool").columns.difference(["simulated"]):
        table[name] = np.where(table[name], "true", "false")
    return table.to_csv(index=False, float_format="%.12g", lineterminator="\n")


def to_json(result: pd.DataFrame | dict[str, Any]) -> str:
    """A table becomes a list of records, and a single record is indented for reading."""
    if isinstance(result, pd.DataFrame):
        return orjson.dumps(result.to_dict("records")).decode()
    return orjson.dumps(result, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_INDENT_2).decode()
