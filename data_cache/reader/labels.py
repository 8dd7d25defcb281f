"""What the options are called on a page, where there are controls instead of flags."""

import re

LABELS = {
    "sheet": "Sheet",
    "date_column": "Date column",
    "region_column": "Region column",
    "cases_column": "Cases column",
    "counts": "Counts",
    "date_format": "Date format",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "population": "Population",
    "where": "Only rows",
    "year": "Year",
    "incomplete_days": "Incomplete days",
}

_FLAGS = "|".join(name.replace("_", "-") for name in LABELS)
# A quotation is the user's own text, and is matched only to be passed over.
_QUOTATION_OR_FLAG = re.compile(rf"“[^”]*”|--({_FLAGS})\b(?: (daily|cumulative|rows|rate)\b)?")


def without_flags(message: str) -> str:
    """One of the reader's messages, with each flag replaced by the label of its control."""

    def reworded(found: re.Match[str]) -> str:
        flag, value = found.groups()
        if flag is None:
            return found[0]
        return f"“{LABELS[flag.replace('-', '_')]}”" + (f" set to {value}" if value else "")

    return _QUOTATION_OR_FLAG.sub(reworded, message)
